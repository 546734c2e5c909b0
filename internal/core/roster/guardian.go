package roster

import (
	"context"
	"errors"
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

// ChildName returns the name of a child on the roster, or an error about field.
func ChildName(ctx context.Context, tx *db.Tx, place access.Place, field string, id uuid.UUID) (string, error) {
	r, err := loadOfAge(ctx, tx, place, field, id, true)
	return r.name(), err
}

func loadOfAge(ctx context.Context, tx *db.Tx, place access.Place, field string, id uuid.UUID, child bool) (record, error) {
	r, err := load(ctx, tx, place.ID, id)
	switch {
	case fault.Is(err, fault.NotFound):
		return r, fault.OnField(fault.NotFound, field, "%s", err)
	case err != nil, r.isChild(place.Today(tx.Now())) == child:
		return r, err
	case child:
		return r, fault.OnField(fault.Invalid, field, "%s is an adult, so cannot have a guardian.", r.name())
	}
	return r, fault.OnField(fault.Invalid, field, "%s is a child, so cannot be a guardian.", r.name())
}

// LinkGuardian makes an adult a child's guardian, and audits it as by's doing. Unless notifier is nil, the
// child's other guardians are told, as they are the likeliest to notice a stranger.
func LinkGuardian(ctx context.Context, tx *db.Tx, notifier *notify.Service, place access.Place, by audit.Party, childID, guardianID uuid.UUID) error {
	child, err := loadOfAge(ctx, tx, place, "child_id", childID, true)
	if err != nil {
		return err
	}
	guardian, err := loadOfAge(ctx, tx, place, "guardian_id", guardianID, false)
	if err != nil {
		return err
	}
	added, err := rosterdb.New(tx).InsertGuardianship(ctx, rosterdb.InsertGuardianshipParams{OrgID: place.ID, ChildID: childID, GuardianID: guardianID})
	if err != nil || added == 0 {
		return err
	}
	if err := audit.Record(ctx, tx, place.ID, by, GuardianLinked(child.party(), guardian.name())); err != nil || notifier == nil {
		return err
	}
	guardians, err := GuardiansOf(ctx, tx, place, childID)
	return errors.Join(err, notifier.Send(ctx, tx, notify.Notice{
		Org: place.ID, Topic: notify.Legal, Title: msg.Unconverted(guardian.name() + " is now a guardian of " + child.name()), Action: msg.New("Open My family"), Path: place.Path("/parent-portal"),
		Body: msg.Unconverted(by.Name + " linked them in " + place.Name + ", so they can see this child's record and documents. If that is wrong, tell a leader at once."),
	}, Accounts(slices.DeleteFunc(guardians, func(g Brief) bool { return g.ID == guardianID }))...))
}

// GuardianLinked is how the audit log words a new guardianship.
func GuardianLinked(child audit.Party, guardian string) audit.Event {
	return audit.Event{Action: "guardian.linked", Summary: msg.New("{actor} gave {subject} a guardian"), Subject: child, Detail: msg.Unconverted(guardian)}
}

// AddGuardian lets an adult see and edit a child.
func (s *Service) AddGuardian(ctx context.Context, a access.Actor, slug string, childID, guardianID uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.ManagePeople, func(tx *db.Tx, st access.Standing) error {
		if err := st.RequireCleared(); err != nil {
			return err
		}
		return LinkGuardian(ctx, tx, s.notify, st.Org, a.Party(), childID, guardianID)
	})
}

// RemoveGuardian undoes AddGuardian.
func (s *Service) RemoveGuardian(ctx context.Context, a access.Actor, slug string, childID, guardianID uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.ManagePeople, func(tx *db.Tx, st access.Standing) error {
		child, childErr := load(ctx, tx, st.Org.ID, childID)
		guardian, guardianErr := load(ctx, tx, st.Org.ID, guardianID)
		if err := fault.Join(st.RequireCleared(), childErr, guardianErr); err != nil {
			return err
		}
		removed, err := rosterdb.New(tx).DeleteGuardianship(ctx, rosterdb.DeleteGuardianshipParams{OrgID: st.Org.ID, ChildID: childID, GuardianID: guardianID})
		if err != nil {
			return err
		}
		if removed == 0 {
			return fault.New(fault.NotFound, "%s is not a guardian of %s.", guardian.name(), child.name())
		}
		return errors.Join(
			st.Record(ctx, tx, audit.Event{Action: "guardian.unlinked", Summary: msg.New("{actor} removed a guardian of {subject}"), Subject: child.party(), Detail: msg.Unconverted(guardian.name())}),
			s.tell(ctx, tx, st, guardian, notify.Notice{
				Title: msg.Unconverted("You are no longer linked to a child in " + st.Org.Name), Body: msg.New("A leader unlinked you. If that is wrong, ask them."), Action: msg.New("Open My family"), Path: st.Org.Path("/parent-portal"),
			}),
		)
	})
}
