package report

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/report/reportdb"
	"muster/internal/infra/db"
)

// count reads each roster once, for the total, the branches and the growth alike.
func count(ctx context.Context, tx *db.Tx, place access.Place) (Report, error) {
	q := reportdb.New(tx)
	today := place.Today(tx.Now())
	now := tx.Now().In(place.Zone)
	var ends [months]time.Time
	for i := range ends {
		ends[i] = time.Date(now.Year(), now.Month()+time.Month(i+2-months), 1, 0, 0, 0, 0, place.Zone)
	}
	branches, err := q.Branches(ctx, place.ID)
	if err != nil {
		return Report{}, err
	}
	lists, err := q.Lists(ctx, reportdb.ListsParams{
		OrgID:        place.ID,
		Today:        today,
		AdultsBornBy: roster.AdultsBornBy(today),
		EndA:         ends[0],
		EndB:         ends[1],
		EndC:         ends[2],
		EndD:         ends[3],
		EndE:         ends[4],
		EndF:         ends[5],
		EndG:         ends[6],
		EndH:         ends[7],
		EndI:         ends[8],
		EndJ:         ends[9],
		EndK:         ends[10],
	})
	if err != nil {
		return Report{}, err
	}
	requests, err := q.Requests(ctx, reportdb.RequestsParams{OrgID: place.ID, Since: tx.Now().AddDate(0, -months, 0)})
	if err != nil {
		return Report{}, err
	}
	past, err := q.PastPeriods(ctx, reportdb.PastPeriodsParams{OrgID: place.ID, Since: ends[0]})
	if err != nil {
		return Report{}, err
	}
	twice, err := findOverlap(ctx, q, lists)
	if err != nil {
		return Report{}, err
	}
	figures := make([]Figures, len(branches))
	of := map[uuid.UUID]*tally{}
	for i, b := range branches {
		figures[i] = Figures{Slug: b.Slug, Name: b.Name}
		of[b.ID] = &tally{Figures: &figures[i], members: set{}, children: set{}, volunteers: set{}, training: set{}}
	}
	for _, row := range lists {
		of[place.ID].addLists(row, twice)
		if row.BranchID.Valid {
			of[row.BranchID.UUID].addLists(row, twice)
		}
	}
	for _, row := range requests {
		of[place.ID].addRequests(row)
		if row.BranchID.Valid {
			of[row.BranchID.UUID].addRequests(row)
		}
	}
	return Report{Total: figures[0], Branches: figures[1:], Growth: growth(ends, lists, past, twice)}, nil
}

// tally adds up one line of a report.
type tally struct {
	*Figures
	// These hold what has been counted and could come up again.
	members, children, volunteers, training set
	decided, waitedSeconds                  int64
}

func (t *tally) addLists(row reportdb.ListsRow, twice overlap) {
	for member := range items(row.Members) {
		_, child, account := readMember(member)
		only := account == "" || !twice.accounts[account]
		if only || t.members.add(account) {
			t.Members++
		}
		if child && (only || t.children.add(account)) {
			t.Children++
		}
	}
	for person := range items(row.Volunteers) {
		if t.volunteers.add(cmp.Or(twice.accountOf[person], person)) {
			t.Volunteers++
		}
	}
	ended := set{}
	for person := range items(row.Ended) {
		ended.add(person)
	}
	for done := range items(row.Training) {
		person, training := readCompletion(done)
		if account := twice.accountOf[person]; !ended[person] && (account == "" || t.training.add(account+training)) {
			t.TrainingDone++
		}
	}
}

func (t *tally) addRequests(row reportdb.RequestsRow) {
	t.Waiting = t.Waiting + row.Waiting
	t.decided = t.decided + row.Decided
	t.waitedSeconds = t.waitedSeconds + row.WaitedSeconds
	if t.decided > 0 {
		t.HoursToDecision = new(float64(t.waitedSeconds) / float64(t.decided) / 3600)
	}
}

// growth counts who was a member at each month's end.
func growth(ends [months]time.Time, lists []reportdb.ListsRow, past []reportdb.PastPeriodsRow, twice overlap) []Month {
	// For each account that could come up twice, counted has a bit for each month that it is counted in.
	counted := map[string]uint16{}
	for account := range twice.accounts {
		counted[account] = 0
	}
	for _, period := range past {
		counted[period.Account] = 0
	}
	delete(counted, "")
	list := make([]Month, months)
	present := func(account string, during uint16) {
		if already, watched := counted[account]; watched {
			counted[account] = already | during
			during = during &^ already
		}
		for i := range list {
			list[i].Members += int64(during >> i & 1)
		}
	}
	for _, row := range lists {
		for member := range items(row.Members) {
			first, _, account := readMember(member)
			present(account, math.MaxUint16<<first)
		}
	}
	for i, end := range ends {
		list[i].Month = end.AddDate(0, 0, -15).Format("2006-01")
		for _, period := range past {
			if period.JoinedAt.Before(end) && !period.EndedAt.Before(end) {
				present(period.Account, 1<<i)
			}
		}
	}
	return list
}
