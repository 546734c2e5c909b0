package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/bench/sample"
	"muster/internal/infra/db"
	"muster/internal/infra/secret"
)

// applicantsPerOrg accounts belong nowhere, and wait to ask to join.
const applicantsPerOrg = 2

// table is the rows that one organization adds to one of Muster's tables.
type table struct {
	name, columns string
	rows          [][]any
}

func (t *table) add(row ...any) { t.rows = append(t.rows, row) }

type starterRole struct {
	key, name, permissions string
	position               int
}

func token(kind string, o sample.Org, n int) string {
	return fmt.Sprintf("sample-%s-%d-%d", kind, o, n)
}

func joinCode(o sample.Org) string { return fmt.Sprintf("%08d", o) }

func applicantEmail(o sample.Org, n int) string {
	return fmt.Sprintf("applicant.%d.%d@example.org", o, n)
}

func optional(id uuid.UUID) any {
	if id == uuid.Nil {
		return nil
	}
	return id
}

// rowsOf is everything that is stored of one organization.
func rowsOf(o sample.Org, starters []starterRole) []*table {
	return slices.Concat(placeRows(o, starters), accountRows(o), rosterRows(o))
}

func placeRows(o sample.Org, starters []starterRole) []*table {
	orgs := &table{
		name: "organizations",
		columns: "id slug name kind city state time_zone contact_email contact_phone zip number number_key listed " +
			"parent_id shares sort_name search_text created_at",
	}
	tree := &table{name: "org_tree", columns: "ancestor_id org_id depth shared"}
	codes := &table{name: "join_codes", columns: "org_id code enabled"}
	roles := &table{name: "roles", columns: "org_id id key name permissions position"}
	var parent any
	var number string
	if o > 0 {
		parent = o.Parent().ID()
	}
	if o.IsUnit() {
		number = strconv.Itoa(int(o))
	}
	orgs.add(o.ID(), o.Slug(), o.Name(), o.Kind(), o.Town(), "OH", "America/New_York", "office@example.org", "",
		o.Zip(),
		number,
		number,
		true,
		parent,
		int(db.SharesEverything),
		strings.ToLower(o.Name()),
		strings.ToLower(o.Name()+" "+o.Town()+" OH "+o.Zip()),
		sample.Today.AddDate(-6, 0, 0))
	for above, depth := o, 0; above >= 0; above, depth = above.Parent(), depth+1 {
		tree.add(above.ID(), o.ID(), depth, int(db.SharesEverything))
	}
	codes.add(o.ID(), joinCode(o), true)
	for _, r := range starters {
		roles.add(o.ID(), o.RoleID(r.key), r.key, r.name, r.permissions, r.position)
	}
	return []*table{orgs, tree, codes, roles}
}

func accountRows(o sample.Org) []*table {
	accounts := &table{name: "accounts", columns: "id email name password_hash email_verified search_text created_at"}
	sessions := &table{
		name:    "sessions",
		columns: "id account_id token_hash kind label created_at last_seen_at expires_at",
	}
	now := time.Now()
	account := func(id uuid.UUID, email, name string) {
		accounts.add(id, email, name, "", true, strings.ToLower(name+" "+email), now)
	}
	session := func(owner uuid.UUID, kind, token string) {
		sessions.add(
			sample.ID(sample.SessionIDs, o, len(sessions.rows)),
			owner,
			secret.Hash(token),
			kind,
			"Benchmark",
			now,
			now,
			now.AddDate(0, 3, 0),
		)
	}
	people := o.People()
	for _, p := range people {
		if p.Account != uuid.Nil && !p.Visiting {
			account(p.Account, p.Email, p.Name())
		}
	}
	session(people[0].Account, "api", token("api", o, 0))
	session(people[0].Account, "browser", token("browser", o, 0))
	for n := range applicantsPerOrg {
		id := sample.ID(sample.ApplicantIDs, o, n)
		account(id, applicantEmail(o, n), "Sample Applicant")
		session(id, "api", token("applicant", o, n))
	}
	return []*table{accounts, sessions}
}

// Each organization has decided two requests lately, and has two members who once left.
var (
	admittedPeople = []int{4, 8}
	returnedPeople = []int{1, 9}
)

func rosterRows(o sample.Org) []*table {
	people := &table{
		name: "people",
		columns: "org_id id account_id first_name last_name email email_verified phone birthdate contacts child " +
			"sort_name search_text joined_at",
	}
	links := &table{name: "guardianships", columns: "org_id child_id guardian_id"}
	grants := &table{name: "grants", columns: "org_id id person_id role_id starts_on ends_on created_at"}
	training := &table{name: "completions", columns: "org_id item_id person_id completed_at"}
	periods := &table{name: "past_periods", columns: "org_id person_id joined_at ended_at"}
	requests := &table{
		name: "join_requests",
		columns: "org_id id account_id name email email_verified details photo phone message join_code role_intent " +
			"children answers search_text status decided_at waited_seconds created_at",
	}
	org := o.ID()
	roster := o.People()
	for _, p := range roster {
		people.add(org, p.ID,
			optional(p.Account),
			p.First,
			p.Last,
			p.Email,
			p.Account != uuid.Nil,
			p.Phone,
			p.Birthdate,
			" "+p.Email+" "+p.Phone+" ",
			p.Child,
			strings.ToLower(p.Last+" "+p.First),
			strings.ToLower(p.Name()+" "+p.Email+" "+p.Phone),
			p.Joined)
		for _, guardian := range p.Guardians {
			links.add(org, p.ID, guardian.ID)
		}
		if p.Role != "" {
			grants.add(org, sample.ID(sample.GrantIDs, o, p.Number), p.ID, o.RoleID(p.Role), "", "", p.Joined)
		}
		if p.Role == "volunteer" {
			training.add(org, sample.ID(sample.ItemIDs, 0, 0), p.ID, p.Joined)
		}
	}
	for _, n := range returnedPeople {
		p := roster[n]
		periods.add(org, p.ID, p.Joined.AddDate(-2, 0, 0), p.Joined.AddDate(0, -3, 0))
	}
	for _, n := range admittedPeople {
		p := roster[n]
		decided := sample.Today.AddDate(0, -1, 0)
		requests.add(org,
			sample.ID(sample.RequestIDs, o, n),
			p.Account,
			p.Name(),
			p.Email,
			true,
			"{}",
			"",
			"",
			"",
			"",
			"",
			"",
			"[]",
			"",
			"approved",
			decided,
			7200,
			decided.Add(-2*time.Hour))
	}
	return []*table{people, links, grants, training, periods, requests}
}
