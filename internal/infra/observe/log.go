package observe

import (
	"context"
	"log"
	"log/slog"
	"regexp"
	"strings"
)

// WithIDs adds the request's ID to each line that is logged on its behalf.
func WithIDs(h slog.Handler) slog.Handler { return withIDs{Handler: h} }

type withIDs struct{ slog.Handler }

func (h withIDs) Handle(ctx context.Context, r slog.Record) error {
	if id, ok := ctx.Value(idKey{}).(string); ok {
		r = r.Clone()
		r.AddAttrs(slog.String("request", id))
	}
	return h.Handler.Handle(ctx, r)
}

func (h withIDs) WithAttrs(attrs []slog.Attr) slog.Handler {
	return withIDs{Handler: h.Handler.WithAttrs(attrs)}
}

func (h withIDs) WithGroup(name string) slog.Handler {
	return withIDs{Handler: h.Handler.WithGroup(name)}
}

// LogRequests writes a line for each request.
func LogRequests(log *slog.Logger) Watcher {
	return func(ctx context.Context, r Request) {
		log.LogAttrs(ctx, slog.LevelInfo, "request",
			slog.String("route", r.Route), slog.Int("status", r.Status), slog.Duration("took", r.Took))
	}
}

// ServerLog takes what net/http complains of, without the clients' addresses.
func ServerLog(to *slog.Logger) *log.Logger { return log.New(anonymous{log: to}, "", 0) }

var networkAddress = regexp.MustCompile(`(\d+(\.\d+){3}|\[[^\]\s]*:[^\]\s]*\]):\d+`)

type anonymous struct{ log *slog.Logger }

func (a anonymous) Write(line []byte) (int, error) {
	a.log.Warn(networkAddress.ReplaceAllString(strings.TrimSpace(string(line)), "ADDRESS"))
	return len(line), nil
}
