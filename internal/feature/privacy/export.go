package privacy

import (
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/audit"
	"muster/internal/core/roster"
	"muster/internal/feature/safety"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
	"muster/internal/infra/throttle"
)

var exports = throttle.Rule{Name: "export", Limit: 20, Window: 24 * time.Hour, What: "exports by you"}

// takePerson adds a person's rows from every table that goes into a person's export.
func (a *Archive) takePerson(s *script, orgID, id uuid.UUID) {
	for _, table := range db.Tables() {
		if !table.In(db.PersonExport) {
			continue
		}
		for _, column := range table.People {
			a.take(s, table.Name, "org_id = $1 AND "+column.Name+" = $2", orgID, id)
		}
	}
	a.take(s, "custom_fields", "org_id = $1", orgID)
}

// ExportOwn is all that is kept about the actor, in every organization.
func (s *Service) ExportOwn(ctx context.Context, a access.Actor) (*Archive, error) {
	err := access.WriteOwn(ctx, s.db, a, func(tx *db.Tx) error {
		if err := throttle.Spend(ctx, tx, exports.For(a.AccountID.String())); err != nil {
			return err
		}
		return account.Record(ctx, tx, a.AccountID, "account.exported", msg.New("Data downloaded"))
	})
	if err != nil {
		return nil, err
	}
	return access.ReadOwn(ctx, s.db, a, func(tx *db.Tx) (*Archive, error) {
		out := s.newArchive("my-data", tx.Now())
		run := &script{ctx: ctx, tx: tx}
		for _, t := range db.Tables() {
			switch {
			case !t.In(db.AccountExport):
			case t.KeyedByOwner:
				out.take(run, t.Name, "id = $1", a.AccountID)
			default:
				out.take(run, t.Name, "account_id = $1", a.AccountID)
			}
		}
		// An applicant is not told which leader wrote or decided.
		out.hideLeaderNames("request_messages", "leader_name")
		out.hideLeaderNames("join_requests", "decided_by")
		for _, p := range recordsOf(run, a.AccountID) {
			run.keepError(tx.Within(ctx, db.Scope{Org: p.org}, func() error {
				out.takePerson(run, p.org, p.person)
				out.take(run, "clearances", "holder_id = $1 AND person_id IS NULL", a.AccountID)
				out.take(run, "documents",
					"org_id = $1 AND author_id = $2 AND person_id <> $3 AND state = 'signed'",
					p.org,
					a.AccountID,
					p.person)
				return run.err
			}))
		}
		return out, run.err
	})
}

func (a *Archive) hideLeaderNames(name, column string) {
	if t := a.tables[name]; t != nil {
		for _, row := range t.rows {
			if row[column] != "" {
				row[column] = "A leader"
			}
		}
	}
}

// personInOrg is an account's record in one organization, present or past.
type personInOrg struct{ org, person uuid.UUID }

func recordsOf(s *script, account uuid.UUID) (seats []personInOrg) {
	people := s.ids(`SELECT id FROM people WHERE account_id = $1 ORDER BY org_id`, account)
	for i, org := range s.ids(`SELECT org_id FROM people WHERE account_id = $1 ORDER BY org_id`, account) {
		seats = append(seats, personInOrg{org: org, person: people[i]})
	}
	return seats
}

func (s *Service) spendExport(ctx context.Context, st access.Standing, e audit.Event) error {
	return s.db.Write(ctx, db.Scope{Org: st.Org.ID}, func(tx *db.Tx) error {
		if err := throttle.Spend(ctx, tx, exports.For(st.Actor.AccountID.String())); err != nil {
			return err
		}
		return st.Record(ctx, tx, e)
	})
}

// ExportChild is what one organization keeps about a guardian's child. The record is as
// the guardian sees it, since it may hold another adult's address.
func (s *Service) ExportChild(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (*Archive, error) {
	var viewer access.Standing
	event := audit.Event{Action: "person.exported", Summary: msg.New("{actor} downloaded the data of {subject}")}
	out, err := roster.ReadLogged(ctx, s.db, a.AsFamily(), slug, access.Belong,
		func(tx *db.Tx, st access.Standing) (*Archive, roster.Seen, error) {
			child, err := safety.OpenChild(ctx, tx, st, id)
			if err != nil {
				return nil, roster.Seen{}, err
			}
			if err := child.RequireOwn(); err != nil {
				return nil, roster.Seen{}, err
			}
			out := s.newArchive(st.Org.Slug+"-child-data", tx.Now())
			run := &script{ctx: ctx, tx: tx}
			viewer = st
			event.Subject = audit.Party{ID: id, Name: child.Name}
			out.more["record"], err = roster.Show(ctx, tx, st, id)
			if err != nil {
				return nil, roster.Seen{}, err
			}
			out.takePerson(run, st.Org.ID, id)
			return out, roster.SeenOf(msg.New("downloaded their data"), id, true), run.err
		})
	if err != nil {
		return nil, err
	}
	return out, s.spendExport(ctx, viewer, event)
}

// MayExport refuses all but an admin who is cleared, as the export holds everything that any permission shows.
func MayExport(st access.Standing) error {
	if !st.Covers(access.Role{Key: access.AdminRole}) {
		return fault.New(fault.Forbidden,
			"Only an admin can export all of {organization}.", msg.Text("organization", st.Org.Name))
	}
	return st.RequireCleared()
}

// ExportOrg is the whole of one organization, without those below it.
func (s *Service) ExportOrg(ctx context.Context, a access.Actor, slug string) (*Archive, error) {
	st, err := access.Check(ctx, s.db, a, slug, access.ManageSettings)
	if err != nil {
		return nil, err
	}
	if err := MayExport(st); err != nil {
		return nil, err
	}
	err = s.spendExport(ctx, st, audit.Event{
		Action:  "organization.exported",
		Summary: msg.New("{actor} exported the whole organization"),
	})
	if err != nil {
		return nil, err
	}
	return roster.ReadLogged(ctx, s.db, a, slug, access.ManageSettings,
		func(tx *db.Tx, st access.Standing) (*Archive, roster.Seen, error) {
			out := s.newArchive(st.Org.Slug+"-export", tx.Now())
			run := &script{ctx: ctx, tx: tx, err: MayExport(st)}
			for _, t := range db.Tables() {
				switch {
				case !t.In(db.OrgExport):
				case t.KeyedByOwner:
					out.take(run, t.Name, "id = $1", st.Org.ID)
				default:
					out.take(run, t.Name, "org_id = $1", st.Org.ID)
				}
			}
			seen := roster.Seen{
				What:   msg.New("exported the whole organization"),
				People: run.ids(`SELECT id FROM people WHERE org_id = $1`, st.Org.ID),
			}
			return out, seen, run.err
		})
}
