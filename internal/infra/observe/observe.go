// Package observe gives each request an ID, and tells logs and metrics about
// it. They get the route's pattern and never the address, which can hold a token or a name.
package observe

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"runtime/debug"
	"strconv"
	"time"
)

// IDHeader carries a request's ID in its response. A client's own is never used, as it could hold anything.
const IDHeader = "X-Request-Id"

type idKey struct{}

// Request is all that logs and metrics are told about an answered request.
type Request struct {
	Route  string
	Status int
	Took   time.Duration
}

// Watcher is told of each request.
type Watcher func(context.Context, Request)

// Handler wraps a site. It also answers, and logs, a request that panics.
func Handler(next http.Handler, log *slog.Logger, watchers ...Watcher) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Setting the top bit makes every ID twelve hex digits long.
		id := strconv.FormatUint(rand.Uint64()>>16|1<<47, 16)
		w.Header()[IDHeader] = []string{id}
		r = r.WithContext(context.WithValue(r.Context(), idKey{}, id))
		reply := &recorder{ResponseWriter: w}
		began := time.Now()
		defer func() {
			failure := recover()
			err, _ := failure.(error)
			aborted := errors.Is(err, http.ErrAbortHandler)
			cutShort := aborted || failure != nil && reply.status != 0
			if failure != nil && !aborted {
				log.ErrorContext(r.Context(), "request panicked", "route", r.Pattern, "error",
					fmt.Sprint(failure), "stack", string(debug.Stack()))
			}
			if failure != nil && !cutShort {
				http.Error(reply,
					"Something went wrong on our side. Reference: "+id+".", http.StatusInternalServerError)
			}
			for _, watch := range watchers {
				watch(r.Context(), Request{
					Route:  routeOf(r),
					Status: max(reply.status, http.StatusOK),
					Took:   time.Since(began),
				})
			}
			if cutShort {
				panic(http.ErrAbortHandler)
			}
		}()
		next.ServeHTTP(reply, r)
	})
}

func routeOf(r *http.Request) string {
	if r.Pattern == "" {
		return "unmatched"
	}
	return r.Pattern
}

type recorder struct {
	http.ResponseWriter
	status int
}

func (r *recorder) WriteHeader(status int) {
	r.status = status
	r.ResponseWriter.WriteHeader(status)
}

func (r *recorder) Write(content []byte) (int, error) {
	r.status = max(r.status, http.StatusOK)
	return r.ResponseWriter.Write(content)
}

func (r *recorder) Unwrap() http.ResponseWriter { return r.ResponseWriter }
