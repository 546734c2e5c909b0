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

// closingTakes is how long an organization that its last member leaves can still be restored.
const closingTakes = 30 * 24 * time.Hour

// Farewell is what deleting an account would do besides.
type Farewell struct {
	Orphans  []string `json:"children_left_without_guardian" nullable:"false"`
	Closes   []string `json:"organizations_closed" nullable:"false" doc:"Nobody else in these has an account. They are deleted after 30 days."`
	Obstacle string   `json:"obstacle" doc:"Why it cannot be deleted yet, if so."`
}

// departure is a Farewell from one organization.
type departure struct {
	place             access.Place
	children, orphans []roster.Brief
	member, closes    bool
	obstacle          error
}

func depart(s *script, at seat) (d departure) {
	var err error
	d.place, err = access.LoadPlace(s.ctx, s.tx, at.org)
	s.do(err)
	if d.member = len(s.ids(`SELECT id FROM people WHERE org_id = $1 AND id = $2 AND ended_at IS NULL`, at.org, at.person)) > 0; !d.member {
		return d
	}
	d.children, err = roster.ChildrenOf(s.ctx, s.tx, d.place, at.person)
	s.do(err)
	guardians, err := roster.GuardiansOfEach(s.ctx, s.tx, d.place.Alone(), roster.IDs(d.children))
	s.do(err)
	d.orphans = slices.DeleteFunc(slices.Clone(d.children), func(child roster.Brief) bool { return len(guardians[child.ID]) > 1 })
	if d.obstacle = access.CheckCanLeave(s.ctx, s.tx, d.place, at.person); fault.Is(d.obstacle, fault.Conflict) {
		others := s.ids(`SELECT id FROM people WHERE org_id = $1 AND id <> $2 AND account_id IS NOT NULL AND ended_at IS NULL UNION ALL SELECT id FROM organizations WHERE parent_id = $1 LIMIT 1`, at.org, at.person)
		if d.closes = len(others) == 0 || d.place.Status == access.Deleting; d.closes {
			d.obstacle = nil
		}
	}
	return d
}

func lastOperator(s *script, a access.Actor) error {
	if a.PlatformAdmin && len(s.ids(`SELECT id FROM accounts WHERE platform_admin AND NOT disabled`)) < 2 {
		return fault.New(fault.Conflict, "You are this site's only platform admin. First make someone else one.")
	}
	return nil
}

// Farewell previews DeleteAccount.
func (s *Service) Farewell(ctx context.Context, a access.Actor) (Farewell, error) {
	return access.Across(ctx, s.db, a, false, func(tx *db.Tx) (Farewell, error) {
		f, run := Farewell{Orphans: []string{}, Closes: []string{}}, &script{ctx: ctx, tx: tx}
		obstacle := lastOperator(run, a)
		for _, at := range places(run, a.AccountID) {
			d := depart(run, at)
			for _, child := range d.orphans {
				f.Orphans = append(f.Orphans, child.Name+", in "+d.place.Name)
			}
			if obstacle = fault.Join(obstacle, d.obstacle); d.closes {
				f.Closes = append(f.Closes, d.place.Name)
			}
		}
		if fault.Is(obstacle, fault.Conflict) {
			f.Obstacle, obstacle = obstacle.Error(), nil
		}
		return f, fault.Join(run.err, obstacle)
	})
}

// DeleteAccount erases the actor everywhere.
func (s *Service) DeleteAccount(ctx context.Context, a access.Actor, proof account.Proof) error {
	if err := s.accounts.ConfirmOwner(ctx, a, proof); err != nil {
		return err
	}
	// Looked up first, as it reads every tenant's log and the write holds up everyone.
	acted, err := access.Across(ctx, s.db, a, false, func(tx *db.Tx) ([]uuid.UUID, error) {
		run := &script{ctx: ctx, tx: tx}
		return run.ids(`SELECT org_id FROM audit_entries WHERE actor_id = $1 UNION SELECT org_id FROM looks WHERE viewer_id = $1`, a.AccountID), run.err
	})
	if err != nil {
		return err
	}
	return s.erasing(ctx, func(run *script) error {
		run.do(lastOperator(run, a))
		for _, at := range places(run, a.AccountID) {
			s.leave(run, a, at)
		}
		for _, org := range append(acted, run.ids(`SELECT org_id FROM join_requests WHERE account_id = $1`, a.AccountID)...) {
			s.leaveNoTrace(run, a, org)
		}
		s.dropAccount(run, a)
		return nil
	})
}

func (s *Service) leave(run *script, a access.Actor, at seat) {
	run.do(run.tx.Lock(run.ctx, at.org))
	d := depart(run, at)
	if run.do(d.obstacle); d.closes {
		run.exec(`DELETE FROM public.grants WHERE org_id = $1 AND person_id = $2`, at.org, at.person)
		run.exec(`UPDATE public.organizations SET status = 'deleting', status_note = '', delete_at = $2 WHERE id = $1 AND status <> 'deleting'`, at.org, run.tx.Now().Add(closingTakes))
	}
	// What they sent for their own family is theirs. What they did as a leader for others stays, without their name.
	family := db.IDList(roster.IDs(d.children))
	s.dropDocuments(run, `org_id = $1 AND author_id = $2 AND state <> 'paper' AND (signed_name <> '' OR NOT $4::boolean OR person_id `+among(3)+`)`, at.org, a.AccountID, family, d.member)
	for _, child := range d.children {
		run.dropPaymentNotes(at.org, child.ID)
	}
	who := identify(run, at.org, at.person, a.AccountID)
	who.names, who.contacts = append(who.names, a.Name), append(who.contacts, a.Email)
	if s.erase(run, d.place, who); run.err != nil {
		return
	}
	if d.member {
		run.do(audit.Record(run.ctx, run.tx, at.org, audit.Party{Name: gone}, audit.Event{Action: "person.erased", Summary: msg.New("{actor} deleted their account")}))
	}
	leaders, err := access.AccountsAllowed(run.ctx, run.tx, at.org, access.MovePeople)
	run.do(err)
	for _, child := range d.orphans {
		run.do(s.notify.Send(run.ctx, run.tx, notify.Notice{
			Org: at.org, Topic: notify.Legal, Title: msg.Unconverted(child.Name + " has no guardian"), Action: msg.New("Open their record"), Path: d.place.Path("/admin-portal/people/" + child.ID.String()),
			Body: msg.Unconverted("Their only guardian in " + d.place.Name + " deleted their account, and with it the documents that they had sent. Link or invite another, or end the child's membership."),
		}, leaders...))
	}
}

// leaveNoTrace is for where they applied, or acted from above. An applicant chooses their
// own name, so it is searched for only where they did more than apply.
func (s *Service) leaveNoTrace(run *script, a access.Actor, org uuid.UUID) {
	run.do(run.tx.Lock(run.ctx, org))
	led := run.ids(`SELECT id FROM audit_entries WHERE org_id = $1 AND actor_id = $2 AND action NOT LIKE 'join_request.%' AND action NOT LIKE 'money.method%' LIMIT 1`, org, a.AccountID)
	who := identify(run, org, uuid.Nil, a.AccountID)
	run.dropRequests(org, `account_id = $2`, a.AccountID)
	if run.forgetActor(org, a.AccountID); len(led) > 0 {
		who.names, who.contacts = append(who.names, a.Name), []string{a.Email}
		run.scrub(who.own(run))
	}
}

func (s *Service) dropAccount(run *script, a access.Actor) {
	const operators = `account_id IN (SELECT a.id FROM accounts a WHERE a.platform_admin)`
	// An address that was never proven may be someone else's, whose mail must be left alone.
	if !a.MustVerify {
		for _, name := range []string{"invitations", "inquiries"} {
			for _, org := range run.ids(`SELECT DISTINCT org_id FROM `+name+` WHERE email = $1`, a.Email) {
				run.forget(org, run.ids(`DELETE FROM public.`+name+` WHERE org_id = $1 AND email = $2 RETURNING id`, org, a.Email))
			}
		}
		run.exec(`DELETE FROM public.outbox WHERE to_email = $1`, a.Email)
		run.exec(`UPDATE public.transfers SET email = '' WHERE email = $1`, a.Email)
		for _, name := range []string{"interest_forms", "parent_notices"} {
			run.exec(`DELETE FROM public.`+name+` WHERE email = $1`, a.Email)
		}
	}
	for _, text := range []string{a.Email, a.Name} {
		if len(text) >= leastToSearchFor {
			run.dropNotices(`topic = 'platform' AND `+operators+` AND `+holds("(title || body || quote)", 1), text)
		}
	}
	run.exec(`UPDATE public.account_events SET summary = replace(summary, $1::text, 'a deleted account') WHERE `+operators+` AND `+holds("summary", 1), a.Email)
	run.exec(`UPDATE public.saved_methods SET label = '' WHERE account_id = $1`, a.AccountID)
	run.do(s.files.Discard(run.ctx, run.tx, run.texts(`SELECT photo FROM accounts WHERE id = $1 UNION SELECT photo_source FROM accounts WHERE id = $1`, a.AccountID)...))
	run.exec(`DELETE FROM public.accounts WHERE id = $1`, a.AccountID)
}
