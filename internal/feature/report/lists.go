package report

import (
	"context"
	"iter"
	"maps"
	"slices"
	"strings"

	"muster/internal/feature/report/reportdb"
)

// items walks one of the lists that the query Lists makes.
func items(list string) iter.Seq[string] {
	if list == "" {
		return slices.Values([]string(nil))
	}
	return strings.SplitSeq(list, ",")
}

func readMember(item string) (firstMonth int, child bool, account string) {
	return int(item[0] - 'a'), item[1] == 'c', item[2:]
}

func readCompletion(item string) (person, training string) {
	return item[:len(item)/2], item[len(item)/2:]
}

// overlap is the few accounts that are on more than one roster of a network.
type overlap struct {
	accounts set
	// accountOf is keyed by the IDs of their people.
	accountOf map[string]string
}

func findOverlap(ctx context.Context, q *reportdb.Queries, lists []reportdb.ListsRow) (overlap, error) {
	const usualAccounts = 32
	o := overlap{accounts: set{}, accountOf: map[string]string{}}
	seen := make(set, usualAccounts*len(lists))
	for _, row := range lists {
		for member := range items(row.Members) {
			if _, _, account := readMember(member); account != "" && !seen.add(account) {
				o.accounts.add(account)
			}
		}
	}
	people, err := q.PeopleOfAccounts(ctx, strings.Join(slices.Collect(maps.Keys(o.accounts)), ","))
	if err != nil {
		return overlap{}, err
	}
	for _, p := range people {
		o.accountOf[p.ID.String()] = p.AccountID.UUID.String()
	}
	return o, nil
}

type set map[string]bool

// add reports whether the key is new.
func (s set) add(key string) bool {
	before := len(s)
	s[key] = true
	return len(s) > before
}
