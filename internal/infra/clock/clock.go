// Package clock tells the time in a way that tests can move.
package clock

import (
	"sync/atomic"
	"time"
	_ "time/tzdata" // organizations' zones must resolve on hosts that ship none
)

// Clock follows real time, plus an offset. The zero value is the real time.
type Clock struct{ offset atomic.Int64 }

// Now is in UTC, at the precision that both databases store.
func (c *Clock) Now() time.Time {
	return time.Now().Add(time.Duration(c.offset.Load())).UTC().Truncate(time.Microsecond)
}

// Advance moves the clock by d, which may be negative.
func (c *Clock) Advance(d time.Duration) { c.offset.Add(int64(d)) }

// Set moves the clock to t, from which it runs on.
func (c *Clock) Set(t time.Time) { c.offset.Store(int64(time.Until(t))) }
