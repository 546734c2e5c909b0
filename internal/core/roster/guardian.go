package roster

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// FindChild finds a child on the roster, or gives an error about field.
func FindChild(ctx context.Context, tx *db.Tx, place access.Place, field string, id uuid.UUID) (Brief, error) {
	child, err := Find(ctx, tx, place, id)
	switch {
	case fault.Is(err, fault.NotFound):
		return Brief{}, fault.Recode(fault.NotFound, err).About(field)
	case err != nil:
		return Brief{}, err
	case !child.Child:
		return Brief{}, errNotAChild(field, child.Name)
	}
	return child, nil
}

// AddGuardian lets an adult see and edit a child.
func (s *Service) AddGuardian(ctx context.Context, a access.Actor, slug string, link Guardianship) error {
	return access.Write(ctx, s.db, a, slug, access.MovePeople, func(tx *db.Tx, st access.Standing) error {
		return s.Link(ctx, tx, st, link)
	})
}

// RemoveGuardian undoes AddGuardian, and remembers that it did.
func (s *Service) RemoveGuardian(
	ctx context.Context,
	a access.Actor,
	slug string,
	childID, guardianID uuid.UUID,
) error {
	return access.Write(ctx, s.db, a, slug, access.MovePeople, func(tx *db.Tx, st access.Standing) error {
		child, err := Find(ctx, tx, st.Org, childID)
		if err != nil {
			return err
		}
		guardian, err := Find(ctx, tx, st.Org, guardianID)
		if err != nil {
			return err
		}
		wasLinked, err := s.unlink(ctx, tx, st, child, guardian)
		if err != nil {
			return err
		}
		if !wasLinked {
			return fault.New(fault.NotFound,
				"{guardian} is not a guardian of {child}.",
				msg.Text("guardian", guardian.Name),
				msg.Text("child", child.Name))
		}
		return s.recordRemoval(ctx, tx, st.Org, child, guardian)
	})
}

// unlink ends one guardianship, if there is one, and tells the guardian.
func (s *Service) unlink(ctx context.Context, tx *db.Tx, by access.Standing, child, guardian Brief) (bool, error) {
	if !guardian.Is(by.Actor) {
		if err := RefuseSeparatingOwnChild(ctx, tx, by, child); err != nil {
			return false, err
		}
	}
	link := rosterdb.DeleteGuardianshipParams{OrgID: by.Org.ID, ChildID: child.ID, GuardianID: guardian.ID}
	removed, err := rosterdb.New(tx).DeleteGuardianship(ctx, link)
	if err != nil || removed == 0 {
		return false, err
	}
	err = by.Record(ctx, tx, audit.Event{
		Action:  "guardian.unlinked",
		Summary: msg.New("{actor} removed a guardian of {subject}"),
		Subject: child.Party(),
		Detail:  msg.Just(msg.Person("guardian", guardian.Party())),
	})
	if err != nil {
		return false, err
	}
	return true, s.tell(ctx, tx, by, guardian, notify.Notice{
		Title:  msg.New("You are no longer linked to a child in {organization}", msg.Text("organization", by.Org.Name)),
		Body:   msg.New("A leader unlinked you. If that is wrong, ask them."),
		Action: msg.New("Open My family"),
		Path:   by.Org.Path("/parent-portal"),
	})
}

// RefuseSeparatingOwnChild stops a leader from separating their own child from the child's other guardian.
func RefuseSeparatingOwnChild(ctx context.Context, tx *db.Tx, by access.Standing, child Brief) error {
	guardians, err := GuardiansOf(ctx, tx, by.Org, child.ID)
	if err != nil {
		return err
	}
	return refuseSeparating(ctx, tx, by, child, guardians)
}

// refuseSeparating refuses a leader who is one of the child's several guardians. It makes an exception for an admin who
// has no other leader to ask. Anyone can found an organization and be its only admin, so the exception applies only if
// no other guardian has an account, or the admin also runs the site.
func refuseSeparating(ctx context.Context, tx *db.Tx, by access.Standing, child Brief, guardians []Brief) error {
	if len(guardians) < 2 || !Has(guardians, by.PersonID) {
		return nil
	}
	judges, err := ImpartialLeaders(ctx, tx, by.Org.ID, child.ID)
	if err != nil {
		return err
	}
	isAlone := len(judges) == 0 && by.SeesWhatGuardiansSee()
	if isAlone && (len(Accounts(guardians)) == 1 || by.Actor.PlatformAdmin) {
		return nil
	}
	return fault.New(fault.Forbidden,
		"You are a guardian of {child} yourself, and this would part them from another guardian. "+
			"Ask another leader, or the people who run this site.",
		msg.Text("child", child.Name))
}

// ImpartialLeaders lists the accounts that manage people, and have never been this child's guardian.
func ImpartialLeaders(ctx context.Context, tx *db.Tx, orgID, child uuid.UUID) ([]uuid.UUID, error) {
	leaders, err := access.AccountsAllowed(ctx, tx, orgID, access.MovePeople)
	if err != nil {
		return nil, err
	}
	guardians, err := EverGuardians(ctx, tx, orgID, child)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(leaders, func(leader uuid.UUID) bool { return slices.Contains(guardians, leader) }), nil
}

// EndGuardianships tidies away the links of someone who has turned 18, and returns who their guardians were.
func EndGuardianships(ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID) ([]Brief, error) {
	guardians, err := storedGuardians(ctx, tx, place.ID, id)
	if err != nil {
		return nil, err
	}
	for _, guardian := range guardians[id] {
		if err := dropLink(ctx, tx, place.ID, Guardianship{Child: id, Guardian: guardian.ID}); err != nil {
			return nil, err
		}
	}
	return guardians[id], nil
}

// dropLink deletes a stored link that gives no access, or that is about to go through Link again.
func dropLink(ctx context.Context, tx *db.Tx, orgID uuid.UUID, link Guardianship) error {
	row := rosterdb.DeleteGuardianshipParams{OrgID: orgID, ChildID: link.Child, GuardianID: link.Guardian}
	_, err := rosterdb.New(tx).DeleteGuardianship(ctx, row)
	return err
}
