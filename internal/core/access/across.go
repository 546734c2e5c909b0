package access

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// Across runs a use case that concerns several organizations at once, such as a transfer or an affiliation. The fence
// is open, so fn must check the actor's permission in each one, with CanIn. Such writes run one at a time.
func Across[T any](ctx context.Context, d *db.DB, a Actor, writing bool, fn func(*db.Tx) (T, error)) (T, error) {
	if err := a.RequireAccount(); err != nil {
		return *new(T), err
	}
	return transactorFor[T](writing)(ctx, d, db.System().Exclusive(), fn)
}

// AcrossFrom is Across for an actor who must hold need in one organization. It checks that first, so that an outsider
// never takes the exclusive lock, and then again inside the transaction.
func AcrossFrom[T any](
	ctx context.Context,
	d *db.DB,
	a Actor,
	slug string,
	need Permission,
	writing bool,
	fn func(*db.Tx, Standing) (T, error),
) (T, error) {
	first, err := Check(ctx, d, a, slug, need)
	if err != nil {
		return *new(T), err
	}
	return Across(ctx, d, a, writing, func(tx *db.Tx) (T, error) {
		if err := tx.Lock(ctx, first.Org.ID); err != nil {
			return *new(T), err
		}
		s, err := admit(ctx, tx, a, first.Org.ID, need, writing)
		if err != nil {
			return *new(T), err
		}
		return fn(tx, s)
	})
}

// CanIn reports, inside Across, whether the actor could use need in another organization.
func CanIn(ctx context.Context, tx *db.Tx, a Actor, orgID uuid.UUID, need Permission) (bool, error) {
	if err := tx.Lock(ctx, orgID); err != nil {
		return false, err
	}
	_, err := admit(ctx, tx, a, orgID, need, true)
	if fault.Is(err, fault.Internal) {
		return false, err
	}
	return err == nil, nil
}

// ReadPlatform reads across every organization, for a platform admin. Use Read for what is inside one organization,
// because Read records the visit in its audit log.
func ReadPlatform[T any](ctx context.Context, d *db.DB, a Actor, fn func(*db.Tx) (T, error)) (T, error) {
	if err := a.RequirePlatformAdmin(); err != nil {
		return *new(T), err
	}
	return Across(ctx, d, a, false, fn)
}

// WritePlatformResult is ReadPlatform for a change.
func WritePlatformResult[T any](ctx context.Context, d *db.DB, a Actor, fn func(*db.Tx) (T, error)) (T, error) {
	if err := a.RequirePlatformAdmin(); err != nil {
		return *new(T), err
	}
	return Across(ctx, d, a, true, fn)
}

// WritePlatform is WritePlatformResult for a function that returns no value.
func WritePlatform(ctx context.Context, d *db.DB, a Actor, fn func(*db.Tx) error) error {
	_, err := WritePlatformResult(ctx, d, a, func(tx *db.Tx) (struct{}, error) { return struct{}{}, fn(tx) })
	return err
}
