package service

import (
	"context"
	"net/http"
	"strings"

	"muster/internal/core/access"
	"muster/internal/infra/fault"
)

// Visitor is the actor of a request before any session is checked.
func (s *Set) Visitor(r *http.Request) access.Actor {
	return access.Visitor(s.Proxies.Network(r), describe(r))
}

func describe(r *http.Request) string {
	if strings.HasPrefix(r.URL.Path, "/api/") {
		return "API call " + r.Method + " " + r.URL.Path
	}
	return "Page " + r.URL.Path
}

// Explain returns what to tell the user about err, and logs it if it is our
// fault. route is a pattern, since a real path can hold a token.
func (s *Set) Explain(ctx context.Context, route string, err error) *fault.Error {
	problem := fault.From(err)
	if problem.Code == fault.Internal && ctx.Err() == nil {
		s.Log.ErrorContext(ctx, "request failed", "route", route, "error", err)
	}
	return problem
}
