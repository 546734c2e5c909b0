package roster

import (
	"cmp"
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// Identity is what an account tells the organizations that it belongs to.
type Identity struct {
	AccountID     uuid.UUID
	Name          string
	Email         string
	EmailVerified bool
	Phone         string
	Details       Details
	Photo         string
}

// follow copies only what changed, so that the rest of a leader's edits stand.
func (r *record) follow(before, after Identity) error {
	if after.Name != before.Name && after.Name != r.name() {
		r.FirstName, r.LastName = SplitName(after.Name)
	}
	if after.Email != before.Email || after.EmailVerified != before.EmailVerified {
		r.Email, r.EmailVerified = after.Email, after.EmailVerified
	}
	r.AccountID, r.Phone, r.Photo = db.Nullable(after.AccountID), changed(r.Phone, before.Phone, after.Phone), after.Photo
	d, err := r.details()
	was, now := before.Details, after.Details
	d.HomePhone, d.Address = changed(d.HomePhone, was.HomePhone, now.HomePhone), changed(d.Address, was.Address, now.Address)
	d.Partner, d.Volunteer = changed(d.Partner, was.Partner, now.Partner), changed(d.Volunteer, was.Volunteer, now.Volunteer)
	if was.EmergencyName != now.EmergencyName || was.EmergencyRelation != now.EmergencyRelation || was.EmergencyPhone != now.EmergencyPhone {
		d.EmergencyName, d.EmergencyRelation, d.EmergencyPhone = now.EmergencyName, now.EmergencyRelation, now.EmergencyPhone
	}
	r.Details = db.ToJSON(d)
	return err
}

func changed[T comparable](own, before, after T) T {
	if before == after {
		return own
	}
	return after
}

func (r record) details() (Details, error) {
	if r.Details == "" {
		return Details{}, nil
	}
	return db.FromJSON[Details](r.Details)
}

// Follow copies a changed profile to each of the account's memberships.
func Follow(ctx context.Context, tx *db.Tx, before, after Identity) error {
	rows, err := rosterdb.New(tx).AllOfAccount(ctx, after.AccountID)
	if err != nil {
		return err
	}
	for _, row := range rows {
		r := record(row)
		if err := r.follow(before, after); err != nil {
			return err
		}
		if err := r.update(ctx, tx); err != nil {
			return err
		}
	}
	return nil
}

// Admit makes an account a member with the given roles. It becomes the person
// that a leader chose, if as is set; else its own earlier record, or a new one.
// Sharing an email address with a record never links to it.
func Admit(ctx context.Context, tx *db.Tx, place access.Place, who Identity, as uuid.UUID, roles []access.Role) (uuid.UUID, error) {
	row, err := rosterdb.New(tx).ByAccount(ctx, rosterdb.ByAccountParams{OrgID: place.ID, AccountID: who.AccountID})
	if err != nil && !db.IsMissing(err) {
		return uuid.Nil, err
	}
	r, save := record(row), record.update
	switch {
	case r.ID != uuid.Nil && !r.EndedAt.Valid:
		return r.ID, access.Grant(ctx, tx, place, r.ID, roles)
	case as != uuid.Nil:
		if r, err = takeOver(ctx, tx, place, r, as); err != nil {
			return uuid.Nil, err
		}
	case r.ID != uuid.Nil:
		save = record.rejoin
	default:
		r.OrgID, r.ID, save = place.ID, db.NewID(), record.insert
	}
	if err := r.follow(Identity{}, who); err != nil {
		return uuid.Nil, err
	}
	born, err := MinorsBirthdate(ctx, tx, who.AccountID, place.Today(tx.Now()))
	if r.Birthdate = cmp.Or(born, r.Birthdate); err == nil {
		err = save(r, ctx, tx)
	}
	if err == nil && as != uuid.Nil {
		err = r.settleLink(ctx, tx, place)
	}
	if err != nil {
		return uuid.Nil, err
	}
	return r.ID, access.Grant(ctx, tx, place, r.ID, roles)
}

// takeOver returns the chosen record, having freed the account from its former one.
func takeOver(ctx context.Context, tx *db.Tx, place access.Place, former record, as uuid.UUID) (record, error) {
	chosen, err := loadLinkable(ctx, tx, place, as)
	if err != nil || former.ID == uuid.Nil {
		return chosen, err
	}
	former.AccountID = uuid.NullUUID{}
	return chosen, former.update(ctx, tx)
}

func loadLinkable(ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID) (record, error) {
	r, err := load(ctx, tx, place.ID, id)
	switch {
	case fault.Is(err, fault.NotFound):
		err = fault.OnField(fault.Invalid, "person_id", "%s", err)
	case r.AccountID.Valid:
		err = fault.OnField(fault.Conflict, "person_id", "The record of %s already belongs to an account.", r.name())
	case r.isChild(place.Today(tx.Now())):
		err = fault.OnField(fault.Invalid, "person_id", "%s is a child. Choose an adult's record.", r.name())
	}
	return r, err
}

// CheckLinkable returns the name on a record that the actor may give to an
// account. Whoever gets it gets its roles too.
func CheckLinkable(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (string, error) {
	r, err := loadLinkable(ctx, tx, st.Org, id)
	if err != nil {
		return "", err
	}
	terms, err := access.TermsOf(ctx, tx, st.Org, id)
	if err != nil {
		return "", err
	}
	return r.name(), st.RequireCovers(access.RolesIn(terms))
}

// EndedSince reports whether the account's membership ended after a moment.
func EndedSince(ctx context.Context, tx *db.Tx, orgID, accountID uuid.UUID, moment time.Time) (bool, error) {
	row, err := rosterdb.New(tx).ByAccount(ctx, rosterdb.ByAccountParams{OrgID: orgID, AccountID: accountID})
	return row.EndedAt.Valid && row.EndedAt.Time.After(moment), db.OrMissing(err, nil)
}
