package e2e

import (
	"maps"
	"slices"
)

// The levels of sharing, from least to most.
var sharingLevels = []string{"counts", "leaders", "everything"}

const (
	unrelated = iota - 1
	counts
	leaders
	everything
)

// modelOrg is an organization as the manual describes it, with no database and no closure table.
type modelOrg struct {
	slug, code string
	parent     *modelOrg
	shares     int
	// roles are the roles now in force, by account.
	roles map[int][]string
	// people are everyone's IDs on the roster: by account, or under a negative number for a child.
	people map[int]string
}

// sharedWith is the least that any step on the way up to above shares.
func (o *modelOrg) sharedWith(above *modelOrg) int {
	switch {
	case o == above:
		return everything
	case o.parent == nil:
		return unrelated
	}
	return min(o.shares, o.parent.sharedWith(above))
}

// reach is the most that is shared with an organization where the account holds one of these roles.
func (o *modelOrg) reach(account int, roles ...string) int {
	most := unrelated
	for above := o; above != nil; above = above.parent {
		if slices.ContainsFunc(above.roles[account], func(r string) bool { return slices.Contains(roles, r) }) {
			most = max(most, o.sharedWith(above))
		}
	}
	return most
}

func (o *modelOrg) administeredBy(account int) bool { return o.reach(account, "Admin") == everything }

func (o *modelOrg) countedBy(account int) bool { return o.reach(account, "Admin", "Counter") >= counts }

// answer is the status for something that the account is allowed, or not.
func (o *modelOrg) answer(account int, allowed bool) int {
	switch {
	case allowed:
		return 200
	case o.people[account] != "" || o.countedBy(account) || o.reach(account, "Viewer") >= leaders:
		return 403
	}
	return 404
}

// seenBy lists the people whom the account may see, or nil if it has no sight of the roster.
func (o *modelOrg) seenBy(account int) (ids []string) {
	switch o.reach(account, "Admin", "Viewer") {
	case everything:
		ids = slices.Collect(maps.Values(o.people))
	case leaders:
		for other, id := range o.people {
			if o.ledBy(other) {
				ids = append(ids, id)
			}
		}
	}
	slices.Sort(ids)
	return ids
}

// ledBy reports whether someone is one of this organization's leaders.
func (o *modelOrg) ledBy(account int) bool {
	return slices.ContainsFunc(o.roles[account], func(r string) bool { return r != "Volunteer" })
}

// members counts everyone here and below, each account once.
func (o *modelOrg) members(all []*modelOrg) int {
	distinct := map[int]string{}
	for _, other := range all {
		if other.sharedWith(o) != unrelated {
			maps.Copy(distinct, other.people)
		}
	}
	return len(distinct)
}
