// Package panics keeps one piece of background work from taking the rest down with it.
package panics

import (
	"fmt"
	"runtime/debug"
)

// Catch runs fn, and returns a panic in it as an error that holds the stack.
func Catch(fn func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return fn()
}
