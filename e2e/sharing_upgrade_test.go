package e2e

import (
	"cmp"
	"database/sql"
	"testing"

	"github.com/google/uuid"

	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
)

// releasedNetwork writes rows as schema 16 stored them, when a request did not name who had agreed to it.
type releasedNetwork struct {
	t   *testing.T
	raw *sql.DB
}

const (
	lastYear = "2024-03-01 10:00:00.000000"
	askedAt  = "2025-03-01 10:00:00.000000"
)

func openReleasedNetwork(t *testing.T, database db.Options) releasedNetwork {
	if err := db.CreateOld(t.Context(), database, 16); err != nil {
		t.Fatal(err)
	}
	driver := "sqlite"
	if database.URL != "" {
		driver = "pgx"
	}
	raw, err := sql.Open(driver, cmp.Or(database.URL, database.Path))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = raw.Close() })
	return releasedNetwork{t: t, raw: raw}
}

func (n releasedNetwork) exec(query string, args ...any) {
	n.t.Helper()
	if _, err := n.raw.ExecContext(n.t.Context(), query, args...); err != nil {
		n.t.Fatal(err)
	}
}

// org adds an organization. One with a parent was created by it.
func (n releasedNetwork) org(name string, parent uuid.UUID) uuid.UUID {
	id := db.NewID()
	n.exec(`INSERT INTO organizations (id, slug, name, kind, city, state, time_zone, contact_email, contact_phone,
		sort_name, search_text, parent_id, made_by_parent, created_at)
		VALUES ($1, $2, $3, 'church', '', '', 'UTC', '', '', '', '', $4, $5, $6)`,
		id, id.String(), name, db.Nullable(parent), parent != uuid.Nil, lastYear)
	return id
}

// awaiting says which sides of a request have yet to agree.
type awaiting struct{ child, old, next bool }

func (n releasedNetwork) request(child, parent uuid.UUID, shares db.Sharing, needs awaiting) {
	n.exec(`INSERT INTO affiliations (org_id, id, parent_id, shares, needs_child, needs_old, needs_new, created_at)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
		child, db.NewID(), db.Nullable(parent), int(shares), needs.child, needs.old, needs.next, askedAt)
}

// step logs one step of a request in the log of the organization, and of some others.
func (n releasedNetwork) step(at string, actor, child uuid.UUID, phrase string, others ...uuid.UUID) {
	for _, org := range append(others, child) {
		n.exec(`INSERT INTO audit_entries (org_id, id, actor_id, actor_name, action, phrase, subject_id, subject_name,
			detail, search_text, created_at)
			VALUES ($1, $2, $3, 'A Leader', 'affiliation.requested', $4, $5, '', '', '', $6)`,
			org, db.NewID(), actor, phrase, child, at)
	}
}

func TestAnUpgradeFindsWhoAgreedToEachWaitingAffiliation(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, database db.Options) {
		n := openReleasedNetwork(t, database)
		ada := db.NewID()
		bea := db.NewID()
		ned := db.NewID()
		diocese := n.org("Diocese", uuid.Nil)
		synod := n.org("Synod", uuid.Nil)

		// Ned raised what Ada had asked for. She asked for as much last year, in a request that has ended.
		raised := n.org("Raised", uuid.Nil)
		n.request(raised, diocese, db.SharesEverything, awaiting{next: true})
		n.step(lastYear, ada, raised, "asked for {} to join Diocese, sharing everything", diocese)
		n.step(askedAt, ada, raised, "asked for {} to join Diocese, sharing counts only", diocese)
		n.step(askedAt, ned, raised, "asked for {} to join Diocese, sharing everything", diocese)

		invited := n.org("Invited", uuid.Nil)
		n.request(invited, diocese, db.SharesCounts, awaiting{child: true})
		n.step(askedAt, bea, invited, "asked for {} to join Diocese", diocese)

		leaving := n.org("Leaving", diocese)
		n.request(leaving, uuid.Nil, db.SharesEverything, awaiting{old: true})
		n.step(askedAt, ada, leaving, "asked for {} to leave Diocese", diocese)

		moving := n.org("Moving", diocese)
		n.request(moving, synod, db.SharesLeaders, awaiting{next: true})
		n.step(askedAt, ada, moving, "asked for {} to join Synod, sharing counts and leaders", diocese, synod)
		n.step(askedAt, bea, moving, "asked for {} to join Synod, sharing counts and leaders", diocese, synod)

		unlogged := n.org("Unlogged", uuid.Nil)
		n.request(unlogged, diocese, db.SharesEverything, awaiting{next: true})

		type backers struct{ child, old, next uuid.UUID }
		upgraded := dbtest.Open(t, database)
		for _, c := range []struct {
			name string
			org  uuid.UUID
			want backers
		}{
			{name: "raised", org: raised, want: backers{child: ned}},
			{name: "invited", org: invited, want: backers{next: bea}},
			{name: "leaving", org: leaving, want: backers{child: ada}},
			{name: "moving", org: moving, want: backers{child: ada, old: bea}},
			{name: "unlogged", org: unlogged},
		} {
			var got backers
			err := upgraded.Read(t.Context(), db.System(), func(tx *db.Tx) error {
				const query = `SELECT child_backer_id, old_backer_id, new_backer_id FROM affiliations WHERE org_id = $1`
				return tx.QueryRowContext(t.Context(), query, c.org).Scan(&got.child, &got.old, &got.next)
			})
			if err != nil {
				t.Fatal(err)
			}
			if got != c.want {
				t.Errorf("%s: the backers are %v, want %v", c.name, got, c.want)
			}
		}
	})
}
