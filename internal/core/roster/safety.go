package roster

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
)

// MinorsBirthdate is that of an account whose owner is under 18 today, and otherwise empty.
func MinorsBirthdate(ctx context.Context, tx *db.Tx, account uuid.UUID, today string) (birthdate string, err error) {
	err = tx.Within(ctx, db.Scope{Account: account}, func() (err error) {
		birthdate, err = rosterdb.New(tx).MinorsBirthdate(ctx, account)
		return db.OrMissing(err, nil)
	})
	if !clock.IsChild(birthdate, false, today) {
		return "", err
	}
	return birthdate, err
}

// settleLink follows a record's gaining an account, or another record's roles and clearances.
func (r record) settleLink(ctx context.Context, tx *db.Tx, place access.Place) error {
	if err := access.RefuseMinorLeader(ctx, tx, place, r.ID); err != nil {
		return err
	}
	return rosterdb.New(tx).ClaimClearances(ctx, rosterdb.ClaimClearancesParams{OrgID: place.ID, PersonID: r.ID, AccountID: r.AccountID})
}

// MaySignIn reports whether a child may have a student sign-in today. It always takes a guardian who
// could end it, and their consent under 13, or at any age once it has been withdrawn.
func MaySignIn(ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID) (bool, error) {
	r, err := load(ctx, tx, place.ID, id)
	today := place.Today(tx.Now())
	if err != nil || !r.isChild(today) {
		return false, err
	}
	if guardians, err := GuardiansOf(ctx, tx, place, id); err != nil || len(guardians) == 0 {
		return false, err
	}
	consents, err := rosterdb.New(tx).SignInConsents(ctx, rosterdb.SignInConsentsParams{OrgID: place.ID, ChildID: id})
	return consents.Standing > 0 || (consents.Withdrawn == 0 && !clock.NeedsConsent(r.Birthdate, today)), err
}

// RequireUnveiled refuses a leader without their clearances anything to do with someone else's child.
func RequireUnveiled(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) error {
	if st.Cleared() {
		return nil
	}
	person, err := Former(ctx, tx, st.Org, id)
	if err != nil || !person.Child {
		return err
	}
	own, err := ChildrenOf(ctx, tx, st.Org, st.PersonID)
	if err != nil || Has(own, id) {
		return err
	}
	return st.RequireCleared()
}

// Unveiled leaves out the children, for a leader without their clearances.
func Unveiled(st access.Standing, people []Brief) []Brief {
	return slices.DeleteFunc(people, func(p Brief) bool { return p.Child && !st.Cleared() })
}

// One page may open a record several times.
const sameLook = time.Minute

// look logs, for their guardians, that the actor saw something of the children among these people.
func look(ctx context.Context, d *db.DB, st access.Standing, what string, people []uuid.UUID) error {
	role := access.RoleNames(st.Roles)
	if role == "" && len(st.Above) > 0 {
		role = access.RoleNames(st.Above[0].Roles) + " in " + st.Above[0].Org.Name
	} else if st.Actor.PlatformAdmin {
		role = cmp.Or(role, "Platform admin")
	}
	id := db.NewID()
	return d.Write(ctx, db.Scope{Org: st.Org.ID}, func(tx *db.Tx) error {
		return rosterdb.New(tx).Look(ctx, rosterdb.LookParams{
			OrgID: st.Org.ID, People: db.IDList(people), Self: st.PersonID, AdultsBornBy: AdultsBornBy(st.Org.Today(tx.Now())),
			ID: id, ViewerID: st.Actor.AccountID, ViewerName: st.Actor.Name, ViewerRole: role, What: what, Now: tx.Now(), Since: tx.Now().Add(-sameLook),
		})
	})
}

// Seen is what a read showed, for ReadLogged. What follows the viewer's name in the log.
type Seen struct {
	What   string
	People []uuid.UUID
}

// SeenOf is one person's, and nothing for an adult.
func SeenOf(what string, id uuid.UUID, child bool) Seen {
	if !child {
		return Seen{}
	}
	return Seen{what, []uuid.UUID{id}}
}

// ReadLogged is access.Read for a use case that shows a child's record, with the look logged before it returns.
func ReadLogged[T any](ctx context.Context, d *db.DB, a access.Actor, slug string, need access.Permission, fn func(*db.Tx, access.Standing) (T, Seen, error)) (T, error) {
	var seen Seen
	var viewer access.Standing
	value, err := access.Read(ctx, d, a, slug, need, func(tx *db.Tx, st access.Standing) (value T, err error) {
		value, seen, err = fn(tx, st)
		viewer = st
		return value, err
	})
	if err == nil && len(seen.People) > 0 {
		err = look(ctx, d, viewer, seen.What, seen.People)
	}
	if err != nil {
		return *new(T), err
	}
	return value, nil
}
