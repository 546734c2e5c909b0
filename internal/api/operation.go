package api

import (
	"context"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/infra/input"
	"muster/internal/infra/paging"
)

// op describes one operation. It needs a token unless it is public.
type op struct {
	route   string
	summary string
	status  int
	public  bool
	// maxBody replaces maxBodyBytes.
	maxBody int64
}

// none is the input of an operation that takes nothing.
type none struct{}

// body is the input of an operation that takes only a JSON body.
type body[T any] struct{ Body T }

// InOrg is embedded by the input of every operation on one tenant.
type InOrg struct {
	Slug string `path:"slug"`
}

// ByID is embedded by the input of an operation on one record.
type ByID struct {
	RawID string `path:"id"`
}

// OrgRecord names one record of one tenant.
type OrgRecord struct {
	InOrg
	ByID
}

type idBody[T any] struct {
	ByID
	Body T
}

type orgList struct {
	InOrg
	paging.Query
}

type orgBody[T any] struct {
	InOrg
	Body T
}

type recordBody[T any] struct {
	OrgRecord
	Body T
}

func (in ByID) id() uuid.UUID { return input.ID(in.RawID) }

// answer registers an operation that replies with JSON.
func answer[I, O any](api *API, o op, run func(context.Context, access.Actor, *I) (O, error)) {
	register(api, o, func(ctx context.Context, a access.Actor, in *I) (*body[O], error) {
		out, err := run(ctx, a, in)
		return &body[O]{out}, err
	})
}

// list registers an operation whose short list is always one page.
func list[I, O any](api *API, o op, run func(context.Context, access.Actor, *I) ([]O, error)) {
	answer(api, o, func(ctx context.Context, a access.Actor, in *I) (paging.Page[O], error) {
		items, err := run(ctx, a, in)
		return paging.Whole(items), err
	})
}

// act registers an operation that replies 204.
func act[I any](api *API, o op, run func(context.Context, access.Actor, *I) error) {
	o.status = http.StatusNoContent
	register(api, o, func(ctx context.Context, a access.Actor, in *I) (*none, error) { return &none{}, run(ctx, a, in) })
}

func register[I, O any](api *API, o op, run func(context.Context, access.Actor, *I) (*O, error)) {
	method, path, _ := strings.Cut(o.route, " ")
	operation := huma.Operation{
		OperationID: huma.GenerateOperationID(method, strings.TrimPrefix(path, "/api"), none{}),
		Method:      method, Path: path, Summary: o.summary, Tags: []string{api.tag},
		DefaultStatus: o.status, MaxBodyBytes: max(o.maxBody, maxBodyBytes), BodyReadTimeout: -1,
	}
	if !o.public {
		operation.Security = []map[string][]string{{"bearer": {}}}
	}
	api.routes = append(api.routes, o.route)
	huma.Register(api.huma, operation, func(ctx context.Context, in *I) (*O, error) {
		out, err := run(ctx, actorOf(ctx), in)
		if err != nil {
			return nil, newProblem(api.Explain(ctx, o.route, err))
		}
		return out, nil
	})
}

// orZero reads an optional body.
func orZero[T any](p *T) T {
	if p == nil {
		return *new(T)
	}
	return *p
}

// upload is the input of an operation whose body is a file.
type upload struct {
	RawBody []byte `contentType:"application/octet-stream"`
}

type file struct {
	ContentType string `header:"Content-Type"`
	Body        []byte
}

// picture registers an operation that replies with a JPEG.
func picture[I any](api *API, o op, run func(context.Context, access.Actor, *I) ([]byte, error)) {
	register(api, o, func(ctx context.Context, a access.Actor, in *I) (*file, error) {
		jpeg, err := run(ctx, a, in)
		return &file{"image/jpeg", jpeg}, err
	})
}
