package roster

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// EverGuardians lists the accounts that are or were guardians of some children, however each link ended.
func EverGuardians(ctx context.Context, tx *db.Tx, orgID uuid.UUID, children ...uuid.UUID) ([]uuid.UUID, error) {
	query := rosterdb.EverGuardiansParams{OrgID: orgID, Children: db.IDList(children)}
	return rosterdb.New(tx).EverGuardians(ctx, query)
}

// EverChildren lists the children whose guardian an account is or was.
func EverChildren(ctx context.Context, tx *db.Tx, orgID, account uuid.UUID) ([]uuid.UUID, error) {
	return rosterdb.New(tx).EverChildren(ctx, rosterdb.EverChildrenParams{OrgID: orgID, AccountID: account})
}

// FellowGuardians lists the other accounts that share, or once shared, a child with this one.
func FellowGuardians(ctx context.Context, tx *db.Tx, orgID, account uuid.UUID) ([]uuid.UUID, error) {
	children, err := EverChildren(ctx, tx, orgID, account)
	if err != nil || len(children) == 0 {
		return nil, err
	}
	guardians, err := EverGuardians(ctx, tx, orgID, children...)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(guardians, func(guardian uuid.UUID) bool { return guardian == account }), nil
}

// carryPastGuardians tells a child's new organization who their guardians were, so that it can
// hide each one's contact details from the others.
func carryPastGuardians(ctx context.Context, tx *db.Tx, a Arrival, arrived record) error {
	guardians, err := EverGuardians(ctx, tx, a.From.ID, a.ID)
	if err != nil {
		return err
	}
	for _, guardian := range guardians {
		row := rosterdb.AddPastGuardianParams{OrgID: arrived.OrgID, ChildID: arrived.ID, HolderID: guardian}
		if err := rosterdb.New(tx).AddPastGuardian(ctx, row); err != nil {
			return err
		}
	}
	return nil
}

// WithholdsContacts reports whether an account's contact details are kept from an organization. For someone who is not
// a member yet, they are if one of its leaders is, or was, another guardian of their child.
func WithholdsContacts(ctx context.Context, tx *db.Tx, orgID, account uuid.UUID) (bool, error) {
	r, err := recordOfAccount(ctx, tx, orgID, account)
	if err != nil {
		return false, err
	}
	if r.isMember() || r.ContactsWithheld {
		return r.ContactsWithheld, nil
	}
	fellows, err := FellowGuardians(ctx, tx, orgID, account)
	if err != nil {
		return false, err
	}
	return access.AnyLeads(ctx, tx, orgID, fellows)
}

// ShareContacts gives the organization the contact details that a member was keeping from it.
func ShareContacts(ctx context.Context, tx *db.Tx, member access.Standing, who Identity) error {
	r, err := load(ctx, tx, member.Org.ID, member.PersonID)
	if err != nil {
		return err
	}
	if !r.ContactsWithheld {
		return nil
	}
	r.ContactsWithheld = false
	if err := r.follow(Identity{Name: who.Name}, who); err != nil {
		return err
	}
	if err := r.update(ctx, tx); err != nil {
		return err
	}
	return member.Record(ctx, tx, audit.Event{
		Action:  "person.contacts_shared",
		Summary: msg.New("{actor} shared their contact details"),
		Subject: r.party(),
	})
}
