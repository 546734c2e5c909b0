package model

import (
	"path/filepath"
	"slices"
	"strings"
)

func checkCharges(w *world, _ *step) {
	for _, p := range w.people() {
		live := filter(w.stored.charges, func(c chargeRow) bool { return c.person == p.id })
		unasked := filter(live, func(c chargeRow) bool {
			return c.decision == "" && !slices.Contains(w.keptCharges, c.id)
		})
		places := 0
		if w.stored.hasPlace(p) {
			places = 1
		}
		w.expect(len(unasked) <= places && places <= len(live), chargedOnce,
			"%s in %s has %d place and %d live charges, and no treasurer was asked about %d",
			p, p.org, places, len(live), len(unasked))
	}
}

// checkFiles counts a file as gone once a job waits to delete it, as the site under test runs no jobs.
func checkFiles(w *world, s *step) {
	if !s.accepted {
		return
	}
	var keys []string
	var doomed string
	for _, row := range w.site.Rows(`SELECT 'row', file_key FROM documents WHERE file_key <> ''
		UNION ALL SELECT 'job', CAST(args AS text) FROM river_job WHERE kind = 'blob.delete'`) {
		if row[0] == "row" {
			keys = append(keys, row[1])
		} else {
			doomed += row[1]
		}
	}
	var kept []string
	for _, path := range w.site.Files() {
		if key := filepath.Base(path); !strings.Contains(doomed, key) {
			kept = append(kept, key)
		}
	}
	slices.Sort(keys)
	slices.Sort(kept)
	w.expect(slices.Equal(keys, kept), filesHaveRows, "%d files are kept, and rows name %d", len(kept), len(keys))
}

// belonging is one row that is somebody's. It may go or change only if one of its owners is erased.
type belonging struct{ id, org, owner, other, what string }

// belongingsQuery leaves out requests to join, which the sweep forgets when they are old.
const belongingsQuery = `
SELECT id, org_id, id, account_id, 'the record ' || first_name || ' ' || last_name || ' ' || email || ' ' || birthdate
	|| ' ' || details FROM people
UNION ALL SELECT id, org_id, person_id, NULL, 'the ledger entry ' || description || ' ' || CAST(amount AS text)
	FROM ledger_entries
UNION ALL SELECT id, org_id, person_id, id, 'a form that was ' || state || CASE WHEN file_key = '' THEN ''
	ELSE ', with its file' END FROM documents
UNION ALL SELECT trip_id, org_id, person_id, NULL, 'a place on a trip' FROM enrolments
UNION ALL SELECT id, org_id, child_id, viewer_id, 'a look by ' || viewer_name FROM looks
UNION ALL SELECT id, org_id, actor_id, subject_id, 'the log entry ' || action || ' by ' || actor_name
	FROM audit_entries WHERE actor_id IS NOT NULL AND action NOT LIKE 'join_request.%'
ORDER BY 5`

func (w *world) readBelongings() []belonging {
	var all []belonging
	for _, row := range w.site.Rows(belongingsQuery) {
		all = append(all, belonging{id: row[0], org: row[1], owner: row[2], other: row[3], what: row[4]})
	}
	return all
}

func checkBelongings(w *world, s *step) {
	if !s.accepted || len(s.erased) == 0 {
		return
	}
	kept := map[belonging]bool{}
	for _, b := range w.readBelongings() {
		b.other = ""
		kept[b] = true
	}
	for _, b := range s.belongings {
		erased := slices.Contains(s.erased, b.owner) || slices.Contains(s.erased, b.other)
		open := slices.ContainsFunc(w.orgs, func(o *org) bool { return o.ID == b.org })
		b.other = ""
		w.expect(kept[b] || erased || !open, erasesOnlyOne, "this is someone else's, and has changed: %s", b.what)
	}
}
