package privacy

import (
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/feature/safety"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// erasuresAtOnce keeps one organization's backlog from holding up everyone's writes; the rest wait for the next round.
const erasuresAtOnce = 25

// These SQL conditions pick what ended before parameter 2. Empty search text marks a person as already erased.
const (
	closedRequests = `status IN ('rejected', 'withdrawn') AND decided_at < $2`
	formerMembers  = `ended_at < $2 AND search_text <> ''`
	pastDocuments  = `requirement_id IN (SELECT r.id FROM requirements r
		JOIN trips t ON t.org_id = r.org_id AND t.id = r.trip_id WHERE r.org_id = $1 AND t.ends_on < $2)`
)

// expired is what one organization has kept past its retention periods.
type expired struct {
	place               access.Place
	people              []uuid.UUID
	requests, documents int
	decidedBefore       time.Time
	endedBefore         string
}

func findExpired(s *script, org uuid.UUID) (e expired) {
	set, err := safety.LoadSettings(s.ctx, s.tx, org)
	s.keepError(err)
	if s.err != nil {
		return e
	}
	place, err := access.LoadPlace(s.ctx, s.tx, org)
	s.keepError(err)
	if s.err != nil {
		return e
	}
	ago := func(days int32) time.Time { return s.tx.Now().AddDate(0, 0, -int(days)) }
	e = expired{place: place, decidedBefore: ago(set.Requests), endedBefore: place.Today(ago(set.Documents))}
	e.people = s.ids(
		`SELECT id FROM people WHERE org_id = $1 AND `+formerMembers+` LIMIT $3`,
		org,
		ago(set.Members),
		erasuresAtOnce,
	)
	e.requests = len(s.ids(`SELECT id FROM join_requests WHERE org_id = $1 AND `+closedRequests, org, e.decidedBefore))
	e.documents = len(s.ids(`SELECT id FROM documents WHERE org_id = $1 AND `+pastDocuments, org, e.endedBefore))
	return e
}

// Sweep enforces every organization's retention periods.
func (s *Service) Sweep(ctx context.Context) error {
	orgs, err := db.ReadResult(ctx, s.db, db.System(), func(tx *db.Tx) ([]uuid.UUID, error) {
		run := &script{ctx: ctx, tx: tx}
		soonest := tx.Now().AddDate(0, 0, 1-safety.MinKeepDays)
		orgs := run.ids(`SELECT org_id FROM trips WHERE ends_on < $1
			UNION SELECT org_id FROM join_requests WHERE `+closedRequests+`
			UNION SELECT org_id FROM people WHERE `+formerMembers, soonest.Format(time.DateOnly), soonest)
		return orgs, run.err
	})
	if err != nil {
		return err
	}
	return db.EachOrg(ctx, orgs, func(org uuid.UUID) error { return s.enforce(ctx, org) })
}

// enforce looks before it writes, as an erasure holds up every other write across organizations.
func (s *Service) enforce(ctx context.Context, org uuid.UUID) error {
	due, err := db.ReadResult(ctx, s.db, db.System(), func(tx *db.Tx) (bool, error) {
		run := &script{ctx: ctx, tx: tx}
		e := findExpired(run, org)
		return len(e.people)+e.requests+e.documents > 0, run.err
	})
	if err != nil || !due {
		return err
	}
	return s.erasing(ctx, func(run *script) error { return s.expire(run, org) })
}

// sweepOrgRequests deletes old requests for an organization that came to nothing.
func sweepOrgRequests(ctx context.Context, tx *db.Tx) error {
	const drop = `DELETE FROM public.org_requests WHERE status IN ('rejected', 'withdrawn') AND created_at < $1`
	_, err := tx.ExecContext(ctx, drop, tx.Now().AddDate(0, 0, -int(safety.Defaults.Requests)))
	return err
}

func (s *Service) expire(run *script, org uuid.UUID) error {
	run.keepError(run.tx.Lock(run.ctx, org))
	e := findExpired(run, org)
	applicants := run.ids(`SELECT DISTINCT account_id FROM join_requests WHERE org_id = $1 AND `+closedRequests,
		org, e.decidedBefore)
	for _, account := range applicants {
		run.expireRequests(org, account, e.decidedBefore)
	}
	s.dropDocuments(run, `org_id = $1 AND `+pastDocuments, org, e.endedBefore)
	for _, id := range e.people {
		for _, account := range run.ids(`SELECT account_id FROM people WHERE org_id = $1 AND id = $2`, org, id) {
			s.erase(run, e.place, identify(run, org, id, account))
		}
	}
	if run.err != nil {
		return run.err
	}
	return audit.Record(run.ctx, run.tx, org, audit.Party{Name: "Muster"}, audit.Event{
		Action:  "privacy.expired",
		Summary: msg.New("{actor} deleted what was past its retention period"),
		Detail: msg.New("Requests: {requests}. Former members: {people}. Trip documents: {documents}.",
			msg.Number("requests", e.requests), msg.Number("people", len(e.people)),
			msg.Number("documents", e.documents)),
	})
}

// expireRequests deletes one account's old requests to an organization.
func (s *script) expireRequests(org, account uuid.UUID, decidedBefore time.Time) {
	requests := s.ids(`DELETE FROM public.join_requests WHERE org_id = $1 AND account_id = $3 AND `+closedRequests+`
		RETURNING id`, org, decidedBefore, account)
	list := db.IDList(requests)
	otherTies := s.ids(`SELECT id FROM people WHERE org_id = $1 AND account_id = $2
		UNION ALL SELECT id FROM join_requests WHERE org_id = $1 AND account_id = $2
		UNION ALL SELECT id FROM audit_entries WHERE org_id = $1 AND actor_id = $2
			AND (subject_id IS NULL OR NOT subject_id `+among(3)+`) LIMIT 1`, org, account, list)
	if len(otherTies) == 0 {
		s.forgetInOldText(identity{org: org, account: account, own: requests, local: []uuid.UUID{account}})
	}
	s.exec(`UPDATE public.audit_entries SET actor_name = 'An applicant', actor_id = NULL
		WHERE org_id = $1 AND actor_id = $2 AND subject_id `+among(3), org, account, list)
	s.forget(org, requests)
}
