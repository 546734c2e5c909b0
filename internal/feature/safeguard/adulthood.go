package safeguard

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/safeguard/safeguarddb"
	"muster/internal/feature/student"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// noticeDays is how long before an eighteenth birthday the family is told.
const noticeDays = 30

func (s *Service) comeOfAge(ctx context.Context, tx *db.Tx, place access.Place) error {
	soon := roster.AdultsBornBy(addDays(place.Today(tx.Now()), noticeDays))
	due, err := safeguarddb.New(tx).NearlyAdults(ctx, safeguarddb.NearlyAdultsParams{OrgID: place.ID, BornBy: soon})
	for i := 0; err == nil && i < len(due); i++ {
		var p roster.Brief
		if p, err = roster.Find(ctx, tx, place, due[i].ID); err == nil && p.Child {
			err = once(ctx, tx, place.ID, p.ID, "adulthood "+due[i].Birthdate, func() error { return s.giveNotice(ctx, tx, place, p) })
		} else if err == nil {
			err = s.handOver(ctx, tx, place, p)
		}
	}
	return err
}

func (s *Service) giveNotice(ctx context.Context, tx *db.Tx, place access.Place, p roster.Brief) error {
	guardians, err := roster.GuardiansOf(ctx, tx, place, p.ID)
	return errors.Join(err, s.notify.Send(ctx, tx, notify.Notice{
		Org: place.ID, Topic: notify.Legal, Title: msg.Unconverted(p.Name + " turns 18 soon"), Action: msg.Unconverted("Open " + place.Name), Path: place.Path("/"),
		Body: msg.Unconverted("On that day their guardians stop seeing their record, documents and payments in " + place.Name + ", and any student sign-in ends. " +
			"Put their own email address on their record before then, and we will invite them to take it over."),
	}, roster.Accounts(append(guardians, p))...))
}

// handOver tidies up after an eighteenth birthday, on which the guardians' access has already ended.
func (s *Service) handOver(ctx context.Context, tx *db.Tx, place access.Place, p roster.Brief) error {
	q := safeguarddb.New(tx)
	sharing, sharingErr := q.Sharing(ctx, place.ID)
	ended, endErr := q.EndGuardianships(ctx, safeguarddb.EndGuardianshipsParams{OrgID: place.ID, ChildID: p.ID})
	guardians, err := roster.Briefs(ctx, tx, place, ended)
	if !slices.Contains(sharing, p.ID) {
		// What was kept from other families must not appear just because a birthday came.
		err = errors.Join(err, q.HoldMemories(ctx, safeguarddb.HoldMemoriesParams{OrgID: place.ID, PersonID: p.ID}))
	}
	if err := errors.Join(sharingErr, endErr, err, student.End(ctx, tx, place.ID, p)); err != nil {
		return err
	}
	next, err := s.offerRecord(ctx, tx, place, p.ID)
	return errors.Join(err,
		audit.Record(ctx, tx, place.ID, audit.Party{Name: "Muster"}, audit.Event{Action: "guardian.came_of_age", Summary: msg.New("{actor} ended the guardianship of {subject}, who is 18"), Subject: audit.Party{ID: p.ID, Name: p.Name}}),
		s.notify.Send(ctx, tx, notify.Notice{
			Org: place.ID, Topic: notify.Legal, Title: msg.Unconverted(p.Name + " is now an adult in " + place.Name), Body: msg.Unconverted("You no longer see their record. " + next), Action: msg.New("Open My family"), Path: place.Path("/parent-portal"),
		}, roster.Accounts(guardians)...),
	)
}

// offerRecord invites the young adult, unless their address is one that someone else on the roster reads too.
func (s *Service) offerRecord(ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID) (outcome string, err error) {
	p, err := roster.Find(ctx, tx, place, id)
	if err != nil || p.AccountID.Valid {
		return "They carry on with their own account.", err
	}
	sharers, err := safeguarddb.New(tx).SharersOfContact(ctx, safeguarddb.SharersOfContactParams{OrgID: place.ID, ID: id, Pattern: "% " + p.Email + " %"})
	if err == nil && p.Email != "" && sharers == 0 && s.outbox.Delivers() {
		return "We have invited them to take it over.", s.onboarding.InviteOwner(ctx, tx, place, p)
	}
	leaders, leadersErr := access.AccountsAllowed(ctx, tx, place.ID, access.ReviewRequests)
	return "A leader can invite them to take it over, at an address of their own.", errors.Join(err, leadersErr, s.notify.Send(ctx, tx, notify.Notice{
		Org: place.ID, Topic: notify.Requests, Title: msg.Unconverted(p.Name + " is 18, and needs an invitation"), Body: msg.New("Their guardians no longer see their record. Invite them to it, at an address of their own."),
		Action: msg.New("Open their record"), Path: place.Path("/admin-portal/people/" + id.String()),
	}, leaders...))
}
