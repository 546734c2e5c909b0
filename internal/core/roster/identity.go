package roster

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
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
	// ContactsWithheld keeps all but the name and photo off the record that this becomes.
	ContactsWithheld bool
}

// follow copies to the record only what changed in a profile, so that a leader's other edits are kept.
func (r *record) follow(before, after Identity) error {
	if after.Name != before.Name && after.Name != r.name() {
		r.FirstName, r.LastName = SplitName(after.Name)
	}
	r.AccountID = db.Nullable(after.AccountID)
	r.Photo = after.Photo
	if r.ContactsWithheld {
		return nil
	}
	if after.Email != before.Email || after.EmailVerified != before.EmailVerified {
		r.Email, r.EmailVerified = after.Email, after.EmailVerified
	}
	r.Phone = changed(r.Phone, before.Phone, after.Phone)
	d, err := r.details()
	if err != nil {
		return err
	}
	was, now := before.Details, after.Details
	d.HomePhone = changed(d.HomePhone, was.HomePhone, now.HomePhone)
	d.Address = changed(d.Address, was.Address, now.Address)
	d.Partner = changed(d.Partner, was.Partner, now.Partner)
	d.Volunteer = changed(d.Volunteer, was.Volunteer, now.Volunteer)
	if was.EmergencyName != now.EmergencyName || was.EmergencyRelation != now.EmergencyRelation ||
		was.EmergencyPhone != now.EmergencyPhone {
		d.EmergencyName = now.EmergencyName
		d.EmergencyRelation = now.EmergencyRelation
		d.EmergencyPhone = now.EmergencyPhone
	}
	r.Details = db.ToJSON(d)
	return nil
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

// FollowProfile copies a changed profile to each of the account's memberships.
func FollowProfile(ctx context.Context, tx *db.Tx, before, after Identity) error {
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
