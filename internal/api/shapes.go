package api

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/infra/paging"
)

// These fit the commonest shapes of use case to their input.

func ofOrg[O any](
	run func(context.Context, access.Actor, string) (O, error),
) func(context.Context, access.Actor, *InOrg) (O, error) {
	return func(ctx context.Context, a access.Actor, in *InOrg) (O, error) { return run(ctx, a, in.Slug) }
}

func ofRecord[O any](
	run func(context.Context, access.Actor, string, uuid.UUID) (O, error),
) func(context.Context, access.Actor, *OrgRecord) (O, error) {
	return func(ctx context.Context, a access.Actor, in *OrgRecord) (O, error) {
		return run(ctx, a, in.Slug, in.id())
	}
}

func onRecord(
	run func(context.Context, access.Actor, string, uuid.UUID) error,
) func(context.Context, access.Actor, *OrgRecord) error {
	return func(ctx context.Context, a access.Actor, in *OrgRecord) error { return run(ctx, a, in.Slug, in.id()) }
}

func searching[O any](
	run func(context.Context, access.Actor, string, paging.Query) (O, error),
) func(context.Context, access.Actor, *orgList) (O, error) {
	return func(ctx context.Context, a access.Actor, in *orgList) (O, error) {
		return run(ctx, a, in.Slug, in.Query)
	}
}

func onOrg[B any](
	run func(context.Context, access.Actor, string, B) error,
) func(context.Context, access.Actor, *orgBody[B]) error {
	return func(ctx context.Context, a access.Actor, in *orgBody[B]) error { return run(ctx, a, in.Slug, in.Body) }
}

func withRecord[B any](
	run func(context.Context, access.Actor, string, uuid.UUID, B) error,
) func(context.Context, access.Actor, *recordBody[B]) error {
	return func(ctx context.Context, a access.Actor, in *recordBody[B]) error {
		return run(ctx, a, in.Slug, in.id(), in.Body)
	}
}

func ofPart[O any](
	run func(context.Context, access.Actor, string, uuid.UUID, uuid.UUID) (O, error),
) func(context.Context, access.Actor, *Nested) (O, error) {
	return func(ctx context.Context, a access.Actor, in *Nested) (O, error) {
		return run(ctx, a, in.Slug, in.id(), in.part())
	}
}

func onPart[B any](
	run func(context.Context, access.Actor, string, uuid.UUID, uuid.UUID, B) error,
) func(context.Context, access.Actor, *nestedBody[B]) error {
	return func(ctx context.Context, a access.Actor, in *nestedBody[B]) error {
		return run(ctx, a, in.Slug, in.id(), in.part(), in.Body)
	}
}
