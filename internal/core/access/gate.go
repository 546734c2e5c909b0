package access

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access/accessdb"
	"muster/internal/core/audit"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
)

// ErrOutsider answers alike for an organization that does not exist and one
// that the actor has no part in.
var ErrOutsider = fault.New(fault.NotFound, "That organization was not found among yours.")

// Place is the little that every use case needs to know of its organization.
type Place struct {
	ID   uuid.UUID
	Slug string
	Name string
	Kind string
	Zone *time.Location
	// Child and Children are what its kind calls them: "scout", "students".
	Child, Children string

	requiresSecondFactor bool
}

// Today is the day that it is there, as YYYY-MM-DD.
func (p Place) Today(now time.Time) string { return now.In(p.Zone).Format(time.DateOnly) }

// Path is the address of one of the organization's pages.
func (p Place) Path(rest string) string { return "/" + p.Slug + rest }

// LoadPlace reads an organization's public facts.
func LoadPlace(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (Place, error) {
	row, err := accessdb.New(tx).GetOrg(ctx, orgID)
	zone, _ := clock.Zone(row.TimeZone)
	return Place{
		ID: row.ID, Slug: row.Slug, Name: row.Name, Kind: row.Kind, Zone: zone,
		Child: row.ChildWord, Children: row.ChildrenWord, requiresSecondFactor: row.RequireSecondFactor,
	}, db.OrMissing(err, ErrOutsider)
}

// Standing is what one actor is in one organization, right now.
type Standing struct {
	Actor Actor
	Org   Place
	// PersonID is zero for a platform admin who is not a member.
	PersonID uuid.UUID
	Roles    []Role
}

// Can reports whether the actor holds a permission.
func (s Standing) Can(p Permission) bool {
	return (s.Actor.PlatformAdmin || s.holds(p)) && (p == Belong || !s.LacksSecondFactor())
}

// LacksSecondFactor reports whether the actor is an admin who counts as a plain
// member until they set one up.
func (s Standing) LacksSecondFactor() bool {
	return s.Org.requiresSecondFactor && !s.Actor.SecondFactor && (s.Actor.PlatformAdmin || IsAdmin(s.Roles))
}

func (s Standing) holds(p Permission) bool {
	return s.PersonID != uuid.Nil && (p == Belong || slices.ContainsFunc(s.Roles, func(r Role) bool { return r.Allows(p) }))
}

// Require refuses an actor who lacks a permission.
func (s Standing) Require(p Permission) error {
	if !s.Can(p) && s.LacksSecondFactor() {
		return fault.New(fault.NeedsFactor, "%s requires its admins to use two-step sign-in. Set up an authenticator app or a passkey to carry on.", s.Org.Name)
	}
	if !s.Can(p) {
		return fault.New(fault.Forbidden, "That is for people in %s whose role lets them %s. Ask one of its admins.", s.Org.Name, p.Wording())
	}
	return nil
}

// Record adds what the actor did to the organization's audit log.
func (s Standing) Record(ctx context.Context, tx *db.Tx, e audit.Event) error {
	return audit.Record(ctx, tx, s.Org.ID, s.Actor.Party(), e)
}

// Read runs fn, read-only, if the actor holds need in the organization.
func Read[T any](ctx context.Context, d *db.DB, a Actor, slug string, need Permission, fn func(*db.Tx, Standing) (T, error)) (T, error) {
	return enter(ctx, d, a, slug, need, db.Get[T], fn)
}

// Change runs fn, and commits it, if the actor holds need in the organization.
func Change[T any](ctx context.Context, d *db.DB, a Actor, slug string, need Permission, fn func(*db.Tx, Standing) (T, error)) (T, error) {
	return enter(ctx, d, a, slug, need, db.Change[T], fn)
}

// Write is Change for a function that returns no value.
func Write(ctx context.Context, d *db.DB, a Actor, slug string, need Permission, fn func(*db.Tx, Standing) error) error {
	_, err := Change(ctx, d, a, slug, need, func(tx *db.Tx, s Standing) (struct{}, error) { return struct{}{}, fn(tx, s) })
	return err
}

// Check returns the actor's standing, if it includes need.
func Check(ctx context.Context, d *db.DB, a Actor, slug string, need Permission) (Standing, error) {
	return Read(ctx, d, a, slug, need, func(_ *db.Tx, s Standing) (Standing, error) { return s, nil })
}

type transactor[T any] func(context.Context, *db.DB, db.Scope, func(*db.Tx) (T, error)) (T, error)

var errUnauditedLook = errors.New("a platform admin's look must be audited first")

func enter[T any](ctx context.Context, d *db.DB, a Actor, slug string, need Permission, run transactor[T], fn func(*db.Tx, Standing) (T, error)) (T, error) {
	var none T
	orgID, err := locate(ctx, d, a, slug)
	if err != nil {
		return none, err
	}
	guarded := func(tx *db.Tx) (T, error) {
		s, err := loadStanding(ctx, tx, a, orgID)
		if err != nil {
			return none, err
		}
		if err := s.Require(need); err != nil {
			return none, err
		}
		// Even a member's page may show more to a platform admin than their roles would.
		if a.PlatformAdmin && !IsAdmin(s.Roles) {
			if _, audited := a.looked.Load(orgID); !audited {
				return none, errUnauditedLook
			}
		}
		return fn(tx, s)
	}
	value, err := run(ctx, d, db.Scope{Org: orgID}, guarded)
	if !errors.Is(err, errUnauditedLook) {
		return value, err
	}
	if err := auditLook(ctx, d, a, orgID); err != nil {
		return none, err
	}
	return run(ctx, d, db.Scope{Org: orgID}, guarded)
}

// locate turns away outsiders, limbo included, before any scope is opened.
func locate(ctx context.Context, d *db.DB, a Actor, slug string) (uuid.UUID, error) {
	if err := a.RequireAccount(); err != nil {
		return uuid.Nil, err
	}
	if m, ok := a.Membership(slug); ok {
		return m.OrgID, nil
	}
	if !a.PlatformAdmin {
		return uuid.Nil, ErrOutsider
	}
	id, err := db.Get(ctx, d, db.Scope{}, func(tx *db.Tx) (uuid.UUID, error) {
		return accessdb.New(tx).OrgIDBySlug(ctx, input.Printable(slug))
	})
	return id, db.OrMissing(err, ErrOutsider)
}

func loadStanding(ctx context.Context, tx *db.Tx, a Actor, orgID uuid.UUID) (s Standing, err error) {
	s.Actor = a
	if s.Org, err = LoadPlace(ctx, tx, orgID); err != nil {
		return s, err
	}
	s.PersonID, err = accessdb.New(tx).PersonOfAccount(ctx, accessdb.PersonOfAccountParams{OrgID: orgID, AccountID: a.AccountID})
	if db.IsMissing(err) && a.PlatformAdmin {
		return s, nil
	}
	if err != nil {
		return s, db.OrMissing(err, ErrOutsider)
	}
	s.Roles, err = RolesOf(ctx, tx, orgID, s.PersonID)
	return s, err
}

// auditLook records, once in a request, that the platform flag opened a tenant.
func auditLook(ctx context.Context, d *db.DB, a Actor, orgID uuid.UUID) error {
	err := d.Write(ctx, db.Scope{Org: orgID}, func(tx *db.Tx) error {
		return audit.Record(ctx, tx, orgID, a.Party(), audit.Event{
			Action: "platform.looked", Phrase: "looked inside as platform admin", Detail: input.Printable(a.Request),
		})
	})
	if err == nil {
		a.looked.Store(orgID, true)
	}
	return err
}
