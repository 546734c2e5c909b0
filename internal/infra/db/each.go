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

// EachOrg runs work for each organization. It carries on past one that fails or panics, so that the others are not
// affected, and returns their OrgErrors joined. Only the end of ctx stops it.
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
