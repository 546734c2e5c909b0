package privacy

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// closingGracePeriod is how long an organization that its last member leaves can still be restored.
const closingGracePeriod = 30 * 24 * time.Hour

// DeletionPreview is what else would happen if an account were deleted.
type DeletionPreview struct {
	Orphans  []string `json:"children_left_without_guardian" nullable:"false"`
	Closes   []string `json:"organizations_closed" nullable:"false" doc:"Nobody else in these has an account. They are deleted after 30 days."`
	Obstacle string   `json:"obstacle" doc:"Why it cannot be deleted yet, if so."`
}

// departure is the leaving of one organization.
type departure struct {
	place             access.Place
	children, orphans []roster.Brief
	member, closes    bool
	obstacle          error
}

func planDeparture(s *script, at personInOrg) (d departure) {
	var err error
	d.place, err = access.LoadPlace(s.ctx, s.tx, at.org)
	s.keepError(err)
	d.member = len(
		s.ids(`SELECT id FROM people WHERE org_id = $1 AND id = $2 AND ended_at IS NULL`, at.org, at.person),
	) > 0
	if !d.member {
		return d
	}
	d.children, err = roster.ChildrenOf(s.ctx, s.tx, d.place, at.person)
	s.keepError(err)
	guardians, err := roster.GuardiansOfEach(s.ctx, s.tx, d.place.AsPlaces(), roster.IDs(d.children))
	s.keepError(err)
	d.orphans = slices.DeleteFunc(slices.Clone(d.children), func(child roster.Brief) bool {
		return len(guardians[child.ID]) > 1
	})
	d.obstacle = access.CheckCanLeave(s.ctx, s.tx, d.place, at.person)
	if fault.Is(d.obstacle, fault.Conflict) {
		others := s.ids(
			`SELECT id FROM people WHERE org_id = $1 AND id <> $2 AND account_id IS NOT NULL AND ended_at IS NULL
				UNION ALL SELECT id FROM organizations WHERE parent_id = $1 LIMIT 1`,
			at.org,
			at.person,
		)
		d.closes = len(others) == 0 || d.place.Status == access.Deleting
		if d.closes {
			d.obstacle = nil
		}
	}
	return d
}

func refuseLastPlatformAdmin(s *script, a access.Actor) error {
	if a.PlatformAdmin && len(s.ids(`SELECT id FROM accounts WHERE platform_admin AND NOT disabled`)) < 2 {
		return fault.New(fault.Conflict, "You are this site's only platform admin. First make someone else one.")
	}
	return nil
}

// PreviewDeletion previews DeleteAccount.
func (s *Service) PreviewDeletion(ctx context.Context, a access.Actor) (DeletionPreview, error) {
	return access.Across(ctx, s.db, a, false, func(tx *db.Tx) (DeletionPreview, error) {
		f := DeletionPreview{Orphans: []string{}, Closes: []string{}}
		run := &script{ctx: ctx, tx: tx}
		obstacle := refuseLastPlatformAdmin(run, a)
		for _, at := range recordsOf(run, a.AccountID) {
			d := planDeparture(run, at)
			for _, child := range d.orphans {
				f.Orphans = append(f.Orphans, child.Name+", in "+d.place.Name)
			}
			obstacle = fault.Join(obstacle, d.obstacle)
			if d.closes {
				f.Closes = append(f.Closes, d.place.Name)
			}
		}
		if fault.Is(obstacle, fault.Conflict) {
			f.Obstacle = fault.Explain(ctx, obstacle)
			obstacle = nil
		}
		return f, fault.Join(run.err, obstacle)
	})
}

// DeleteAccount erases the actor everywhere.
func (s *Service) DeleteAccount(ctx context.Context, a access.Actor, proof account.Proof) error {
	if err := s.accounts.ConfirmOwner(ctx, a, proof); err != nil {
		return err
	}
	// This is looked up before the write, because it reads every tenant's log and the write holds up everyone.
	named, err := access.Across(ctx, s.db, a, false, func(tx *db.Tx) ([]uuid.UUID, error) {
		run := &script{ctx: ctx, tx: tx}
		orgs := run.orgsNaming(a.AccountID)
		return orgs, run.err
	})
	if err != nil {
		return err
	}
	return s.erasing(ctx, func(run *script) error {
		run.keepError(refuseLastPlatformAdmin(run, a))
		if a.EmailVerified {
			run.forgetAddress(a.Email)
		}
		for _, at := range recordsOf(run, a.AccountID) {
			s.leave(run, a, at)
			named = slices.DeleteFunc(slices.Clone(named), func(org uuid.UUID) bool { return org == at.org })
		}
		applied := run.ids(`SELECT org_id FROM join_requests WHERE account_id = $1`, a.AccountID)
		for _, org := range slices.Concat(named, applied) {
			run.forgetNonMember(a, org)
		}
		s.dropAccount(run, a.AccountID)
		return nil
	})
}

// identifyLeaver is identify for an account that is being deleted, whose waiting request goes too.
func identifyLeaver(run *script, a access.Actor, at personInOrg) identity {
	who := identify(run, at.org, at.person, a.AccountID)
	waiting := run.ids(`SELECT id FROM join_requests WHERE org_id = $1 AND account_id = $2 AND status = 'pending'`,
		at.org, a.AccountID)
	who.own = append(who.own, waiting...)
	who.names = append(who.names, a.Name)
	who.contacts = append(who.contacts, a.Email)
	return who
}

func (s *Service) leave(run *script, a access.Actor, at personInOrg) {
	run.keepError(run.tx.Lock(run.ctx, at.org))
	d := planDeparture(run, at)
	run.keepError(d.obstacle)
	if d.closes {
		run.exec(`DELETE FROM public.grants WHERE org_id = $1 AND person_id = $2`, at.org, at.person)
		run.exec(`UPDATE public.organizations SET status = 'deleting', status_note = '', delete_at = $2
			WHERE id = $1 AND status <> 'deleting'`, at.org, run.tx.Now().Add(closingGracePeriod))
	}
	// Their signatures are theirs, and so is what they sent for a child who has nobody else. What they uploaded
	// for any other child is that family's, and stays without their name.
	s.dropDocuments(run, `org_id = $1 AND author_id = $2 AND state <> 'paper'
		AND (signed_name <> '' OR person_id `+among(3)+`)`, at.org, a.AccountID, db.IDList(roster.IDs(d.orphans)))
	for _, child := range d.orphans {
		run.dropNotesOn(at.org, child.ID)
	}
	s.erase(run, d.place, identifyLeaver(run, a, at))
	if run.err == nil && d.member {
		run.keepError(s.announceDeparture(run.ctx, run.tx, d))
	}
}

// announceDeparture audits it, and tells the leaders of each child who is left without a guardian.
func (s *Service) announceDeparture(ctx context.Context, tx *db.Tx, d departure) error {
	err := audit.Record(ctx, tx, d.place.ID, audit.Party{Name: gone}, audit.Event{
		Action: "person.erased", Summary: msg.New("{actor} deleted their account"),
	})
	if err != nil {
		return err
	}
	leaders, err := access.AccountsAllowed(ctx, tx, d.place.ID, access.MovePeople)
	if err != nil {
		return err
	}
	for _, child := range d.orphans {
		err := s.notify.Send(ctx, tx, notify.Notice{
			Org:   d.place.ID,
			Topic: notify.Legal,
			Title: msg.New("{child} has no guardian", msg.Person("child", child.Party())),
			Body: msg.Sentences(
				msg.New(
					"Their only guardian in {org} deleted their account, and with it the documents that they had sent.",
					msg.Text("org", d.place.Name),
				),
				msg.New("Link or invite another, or end the child's membership."),
			),
			Action: msg.New("Open their record"),
			Path:   d.place.Path("/admin-portal/people/" + child.ID.String()),
		}, leaders...)
		if err != nil {
			return err
		}
	}
	return nil
}

// forgetNonMember erases an account from an organization where it has no record, but applied or acted from above.
func (s *script) forgetNonMember(a access.Actor, org uuid.UUID) {
	s.keepError(s.tx.Lock(s.ctx, org))
	who := identifyLeaver(s, a, personInOrg{org: org})
	s.forgetAsContact(who)
	s.forgetIdentity(who)
	s.dropRecords(who)
}

func (s *Service) dropAccount(run *script, id uuid.UUID) {
	run.forgetInConsole(id)
	run.forgetInNotices([]uuid.UUID{id}, `org_id IS NULL`)
	run.exec(`DELETE FROM public.outbox WHERE `+mentions("mentions", 1), id)
	run.exec(`UPDATE public.saved_methods SET label = '' WHERE account_id = $1`, id)
	s.discard(run, run.texts(`SELECT photo FROM accounts WHERE id = $1
		UNION SELECT photo_source FROM accounts WHERE id = $1`, id))
	run.exec(`DELETE FROM public.accounts WHERE id = $1`, id)
}
