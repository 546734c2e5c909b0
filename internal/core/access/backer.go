package access

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access/accessdb"
	"muster/internal/infra/db"
)

// StandingOf loads the current standing of an account other than the one that is making the request. Anything that
// waits, such as an invitation, stores the account that authorized it and checks this before it takes effect. An
// account that is unknown, deleted or disabled holds nothing.
func StandingOf(ctx context.Context, tx *db.Tx, account, orgID uuid.UUID) (Standing, error) {
	type backerKey struct{ account, org uuid.UUID }
	return db.Once(tx, backerKey{account: account, org: orgID}, func() (Standing, error) {
		actor, err := loadActor(ctx, tx, account)
		if err != nil {
			return Standing{}, err
		}
		var st Standing
		err = tx.Within(ctx, db.Scope{Org: orgID}, func() error {
			st, err = LoadStanding(ctx, tx, actor, orgID)
			return err
		})
		return st, err
	})
}

// AnyLeads reports whether any of some accounts has authority over an organization's people.
func AnyLeads(ctx context.Context, tx *db.Tx, orgID uuid.UUID, accounts []uuid.UUID) (bool, error) {
	for _, account := range accounts {
		st, err := StandingOf(ctx, tx, account, orgID)
		if err != nil {
			return false, err
		}
		if st.Leads() {
			return true, nil
		}
	}
	return false, nil
}

// loadActor builds the actor that an account would be if it made a request. An unknown or
// disabled account gives a visitor.
func loadActor(ctx context.Context, tx *db.Tx, account uuid.UUID) (Actor, error) {
	var actor Actor
	if account == uuid.Nil {
		return actor, nil
	}
	err := tx.Within(ctx, db.Scope{Account: account}, func() error {
		row, err := accessdb.New(tx).AccountFlags(ctx, account)
		if err != nil {
			return db.OrMissing(err, nil)
		}
		if row.Disabled {
			return nil
		}
		actor = Actor{
			AccountID:     account,
			Name:          row.Name,
			Email:         row.Email,
			EmailVerified: row.EmailVerified,
			SecondFactor:  row.SecondFactor,
			PlatformAdmin: row.PlatformAdmin,
		}
		actor.Memberships, err = LoadMemberships(ctx, tx, account, uuid.Nil)
		return err
	})
	return actor, err
}

// OrganizationItself is the standing for a change that no leader makes, such as admitting the founder or inviting
// someone who has turned 18. It holds no permission, and belongs to no account.
func OrganizationItself(place Place) Standing {
	return Standing{Org: place, Actor: Actor{Name: "The leaders", organization: true}}
}

// IsOrganization reports whether the standing is OrganizationItself.
func (s Standing) IsOrganization() bool { return s.Actor.organization }

// workingAccounts leaves out disabled accounts. It uses the system scope, as an organization cannot read accounts.
func workingAccounts(ctx context.Context, tx *db.Tx, accounts []uuid.UUID) (working []uuid.UUID, err error) {
	err = tx.Within(ctx, db.System(), func() error {
		working, err = accessdb.New(tx).WorkingAccounts(ctx, db.IDList(accounts))
		return err
	})
	return working, err
}
