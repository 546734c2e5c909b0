package db

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"muster/internal/infra/panics"
)

// OrgError is the failure of one organization's turn in EachOrg.
type OrgError struct {
	Org uuid.UUID
	Err error
}

func (e OrgError) Error() string { return "organization " + e.Org.String() + ": " + e.Err.Error() }

func (e OrgError) Unwrap() error { return e.Err }

// EachOrg gives each organization a turn, and carries on past one that fails or panics, so that its
// trouble is nobody else's. It returns an OrgError for each of those, joined. Only the end of ctx stops it.
func EachOrg(ctx context.Context, orgs []uuid.UUID, work func(org uuid.UUID) error) error {
	var failures []error
	for _, org := range orgs {
		if err := ctx.Err(); err != nil {
			return errors.Join(append(failures, err)...)
		}
		if err := panics.Catch(func() error { return work(org) }); err != nil {
			failures = append(failures, OrgError{Org: org, Err: err})
		}
	}
	return errors.Join(failures...)
}

// WriteEach is EachOrg where each turn is one write, in the scope of that organization.
func (d *DB) WriteEach(ctx context.Context, orgs []uuid.UUID, work func(tx *Tx, org uuid.UUID) error) error {
	return EachOrg(ctx, orgs, func(org uuid.UUID) error {
		return d.Write(ctx, Scope{Org: org}, func(tx *Tx) error { return work(tx, org) })
	})
}
