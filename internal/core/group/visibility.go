package group

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// Visibility says who something is for: anyone, one group, or else all members.
type Visibility struct {
	Public  bool      `json:"public" doc:"Whether visitors see it."`
	GroupID uuid.UUID `json:"group_id,omitzero" doc:"If given, only this group, its guardians and its stewards see it."`
}

// Check refuses a group that cannot be chosen.
func (v Visibility) Check(ctx context.Context, tx *db.Tx, st access.Standing) error {
	if v.Public && v.GroupID != uuid.Nil {
		return fault.OnField(fault.Invalid, "group_id", "It can be public or for one group, but not both.")
	}
	return CheckChoice(ctx, tx, st, v.GroupID)
}

// Viewer holds the facts about an actor that a Visibility is tested against.
type Viewer struct {
	member, editor bool
	places         []Placement
}

// ViewerOf loads the actor's Viewer. A guardian sees what is meant for their children's groups.
func ViewerOf(ctx context.Context, tx *db.Tx, st access.Standing) (Viewer, error) {
	v := Viewer{member: st.Can(access.Belong), editor: st.Can(access.ManageContent)}
	household, err := roster.Household(ctx, tx, st)
	if err != nil {
		return v, err
	}
	if len(household) > 0 {
		v.places, err = Placements(ctx, tx, st.Org, roster.IDs(household)...)
	}
	return v, err
}

// Sees is the one rule for who sees an event, a resource, a FAQ or a content block.
func (v Viewer) Sees(of Visibility) bool {
	return of.Public || v.editor || (v.member && of.GroupID == uuid.Nil) ||
		slices.ContainsFunc(v.places, func(p Placement) bool { return p.GroupID == of.GroupID })
}

// Choices lists the groups that content can be meant for.
func (s *Service) Choices(ctx context.Context, a access.Actor, slug string) ([]Group, error) {
	return access.Read(ctx, s.db, a, slug, access.ManageContent, func(tx *db.Tx, st access.Standing) ([]Group, error) {
		return All(ctx, tx, st)
	})
}
