package api

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/infra/paging"
)

// The functions in this file turn a use case into an operation's handler, by passing it the parts of the input.

// ofOrg fits a use case that takes a slug and returns a result.
func ofOrg[O any](
	run func(context.Context, access.Actor, string) (O, error),
) func(context.Context, access.Actor, *InOrg) (O, error) {
	return func(ctx context.Context, a access.Actor, in *InOrg) (O, error) { return run(ctx, a, in.Slug) }
}

// ofRecord fits a use case that takes a slug and an ID, and returns a result.
func ofRecord[O any](
	run func(context.Context, access.Actor, string, uuid.UUID) (O, error),
) func(context.Context, access.Actor, *OrgRecord) (O, error) {
	return func(ctx context.Context, a access.Actor, in *OrgRecord) (O, error) {
		return run(ctx, a, in.Slug, in.id())
	}
}

// onRecord fits a use case that takes a slug and an ID, and returns only an error.
func onRecord(
	run func(context.Context, access.Actor, string, uuid.UUID) error,
) func(context.Context, access.Actor, *OrgRecord) error {
	return func(ctx context.Context, a access.Actor, in *OrgRecord) error { return run(ctx, a, in.Slug, in.id()) }
}

// searching fits a use case that takes a slug and a list query, and returns a result.
func searching[O any](
	run func(context.Context, access.Actor, string, paging.Query) (O, error),
) func(context.Context, access.Actor, *orgList) (O, error) {
	return func(ctx context.Context, a access.Actor, in *orgList) (O, error) {
		return run(ctx, a, in.Slug, in.Query)
	}
}

// withOrgBody fits a use case that takes a slug and a body, and returns only an error.
func withOrgBody[B any](
	run func(context.Context, access.Actor, string, B) error,
) func(context.Context, access.Actor, *orgBody[B]) error {
	return func(ctx context.Context, a access.Actor, in *orgBody[B]) error { return run(ctx, a, in.Slug, in.Body) }
}

// withRecordBody fits a use case that takes a slug, an ID and a body, and returns only an error.
func withRecordBody[B any](
	run func(context.Context, access.Actor, string, uuid.UUID, B) error,
) func(context.Context, access.Actor, *recordBody[B]) error {
	return func(ctx context.Context, a access.Actor, in *recordBody[B]) error {
		return run(ctx, a, in.Slug, in.id(), in.Body)
	}
}

// ofPart fits a use case that takes a slug and two IDs, and returns a result.
func ofPart[O any](
	run func(context.Context, access.Actor, string, uuid.UUID, uuid.UUID) (O, error),
) func(context.Context, access.Actor, *Nested) (O, error) {
	return func(ctx context.Context, a access.Actor, in *Nested) (O, error) {
		return run(ctx, a, in.Slug, in.id(), in.part())
	}
}

// withPartBody fits a use case that takes a slug, two IDs and a body, and returns only an error.
func withPartBody[B any](
	run func(context.Context, access.Actor, string, uuid.UUID, uuid.UUID, B) error,
) func(context.Context, access.Actor, *nestedBody[B]) error {
	return func(ctx context.Context, a access.Actor, in *nestedBody[B]) error {
		return run(ctx, a, in.Slug, in.id(), in.part(), in.Body)
	}
}

// Created names a new record.
type Created struct {
	ID uuid.UUID `json:"id"`
}

func created(id uuid.UUID, err error) (Created, error) { return Created{ID: id}, err }
