package joining

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/roster"
	"muster/internal/feature/form"
	"muster/internal/feature/joining/joiningdb"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// waitingRequest finds a person's request to this organization. It is zero if none is waiting.
func waitingRequest(ctx context.Context, tx *db.Tx, orgID uuid.UUID, person roster.Brief) (stored, error) {
	if !person.AccountID.Valid {
		return stored{}, nil
	}
	query := joiningdb.PendingHereParams{OrgID: orgID, AccountID: person.AccountID.UUID}
	row, err := joiningdb.New(tx).PendingHere(ctx, query)
	return stored(row), db.OrMissing(err, nil)
}

// settleRequest closes the waiting request of someone who has been given what it asks for in another way.
// One that names a child who is not yet theirs stays, as a member's request for that child.
func settleRequest(ctx context.Context, tx *db.Tx, by access.Standing, person roster.Brief) error {
	r, err := waitingRequest(ctx, tx, by.Org.ID, person)
	if err != nil || r.ID == uuid.Nil {
		return err
	}
	children, err := roster.ChildrenOf(ctx, tx, by.Org, person.ID)
	if err != nil {
		return err
	}
	for _, asked := range form.SplitChoices(r.Children) {
		if !slices.ContainsFunc(children, func(c roster.Brief) bool { return isCalled(c, asked) }) {
			return nil
		}
	}
	if err := r.close(ctx, tx, Approved, by.Actor.Party(), ""); err != nil {
		return err
	}
	return by.Record(ctx, tx, audit.Event{
		Action:  "join_request.settled",
		Summary: msg.New("{actor} settled the request from {subject} in another way"),
		Subject: r.party(),
	})
}

// isCalled reports whether a parent could have meant this child. A surname, if they typed one, must be the child's.
func isCalled(child roster.Brief, typed string) bool {
	_, typedSurname := roster.SplitName(typed)
	_, surname := roster.SplitName(child.Name)
	if typedSurname != "" && input.Fold(typedSurname) != input.Fold(surname) {
		return false
	}
	return roster.SameGivenName(typed, child.Name)
}

// withdrawOnLeaving takes back a leaver's request for children, as approving it would put them back on the roster.
func withdrawOnLeaving(ctx context.Context, tx *db.Tx, place access.Place, person roster.Brief) error {
	r, err := waitingRequest(ctx, tx, place.ID, person)
	if err != nil || r.ID == uuid.Nil {
		return err
	}
	return r.close(ctx, tx, Withdrawn, audit.Party{}, "")
}
