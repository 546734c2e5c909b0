package e2e

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"muster/e2e/kit"
)

// trial applies the same random changes to a site and to the model.
type trial struct {
	*testing.T
	site     *kit.Site
	random   *rand.Rand
	operator *kit.User
	users    []*kit.User
	orgs     []*modelOrg
	// met counts what happened, to show that the seeds reach every case.
	met map[string]int
}

func pick[T any](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }

// run acts in an organization as the platform admin, who speaks for every side.
func (tr *trial) run(o *modelOrg) kit.Org {
	return kit.Org{Admin: tr.operator, Slug: o.slug, Code: o.code}
}

func (tr *trial) found() {
	founder := tr.random.IntN(len(tr.users))
	n := len(tr.orgs)
	made := tr.users[founder].CreateChurch(fmt.Sprint("Church ", n))
	newRole(made, "Viewer", "people.view")
	newRole(made, "Counter", "reports.view")
	tr.orgs = append(tr.orgs, &modelOrg{
		slug:  made.Slug,
		code:  made.Code,
		roles: map[int][]string{founder: {"Admin"}},
		people: map[int]string{
			founder: made.Admin.PersonIn(made),
			-1 - n:  made.Add(child("Child", fmt.Sprint("Number", n))),
		},
	})
}

func (tr *trial) move() {
	o := pick(tr.random, tr.orgs)
	parent := pick(tr.random, append([]*modelOrg{nil}, tr.orgs...))
	shares := tr.random.IntN(3)
	body := obj{"parent": nil}
	if parent != nil {
		body = obj{"parent": parent.slug, "shares": sharingLevels[shares]}
	}
	if account := tr.random.IntN(len(tr.users)); !o.administeredBy(account) {
		tr.users[account].Call(tr.run(o).Route("POST /move"), body).Want(o.answer(account, false))
	}
	reply := tr.run(o).Call("POST /move", body)
	if parent != nil && parent.sharedWith(o) != unrelated {
		tr.met["loop"]++
		reply.Want(409)
		return
	}
	reply.Is("status", "done")
	o.parent, o.shares = parent, shares
}

func (tr *trial) grant() {
	o := pick(tr.random, tr.orgs)
	account := tr.random.IntN(len(tr.users))
	role := pick(tr.random, []string{"Admin", "Viewer", "Viewer", "Counter", "Volunteer"})
	if o.people[account] == "" {
		o.people[account] = tr.run(o).Admit(tr.users[account])
	}
	day := func(n int) string { return tr.site.Clock.Now().AddDate(0, 0, n).Format(time.DateOnly) }
	when := pick(tr.random, []obj{
		{},
		{"ends_on": day(3)},
		{"starts_on": day(-3)},
		{"ends_on": day(-3)},
		{"starts_on": day(3)},
	})
	reply := tr.run(o).Call("POST /people/"+o.people[account]+"/terms", with(when, "role_id", tr.run(o).Roles(role)[0]))
	if reply.Status == 409 { // it overlaps a term of the same role
		return
	}
	reply.Want(201)
	if when["ends_on"] != day(-3) && when["starts_on"] != day(3) {
		o.roles[account] = append(o.roles[account], role)
	}
}

func (tr *trial) transfer() {
	from := pick(tr.random, tr.orgs)
	to := pick(tr.random, tr.orgs)
	account := tr.random.IntN(len(tr.users))
	for range tr.users {
		if from.people[account] == "" || slices.Contains(from.roles[account], "Admin") {
			account = (account + 1) % len(tr.users)
		}
	}
	if from == to || from.people[account] == "" || slices.Contains(from.roles[account], "Admin") {
		return
	}
	id := tr.users[account].Call(tr.run(from).Route("POST /transfers"), obj{"to": to.slug}).Want(201).Str("id")
	tr.run(to).Call("POST /transfers/"+id+"/agree").Is("status", "completed")
	delete(from.people, account)
	delete(from.roles, account)
	to.people[account] = tr.users[account].PersonIn(tr.run(to))
	tr.met["transfer"]++
}

func (tr *trial) compare(o *modelOrg, account int) {
	get := func(path string) kit.Reply { return tr.users[account].Call(tr.run(o).Route("GET " + path)) }
	get("/audit?limit=1").Want(o.answer(account, o.administeredBy(account)))
	if report := get("/report").Want(o.answer(account, o.countedBy(account))); report.Status == 200 {
		report.Is("total.members", fmt.Sprint(o.members(tr.orgs)))
	}
	want := o.seenBy(account)
	var got []string
	for _, id := range gjson.Get(get("/people").Want(o.answer(account, want != nil)).Body, "items.#.id").Array() {
		got = append(got, id.String())
	}
	slices.Sort(got)
	if !slices.Equal(got, want) {
		tr.Fatalf("account %d sees %v in %s, want %v", account, got, o.slug, want)
	}
	if o.answer(account, false) == 404 {
		return
	}
	for other, id := range o.people {
		if opens := get("/people/"+id).Status == 200; opens != (other == account || slices.Contains(want, id)) {
			tr.Fatalf("account %d opens %d in %s: %v", account, other, o.slug, opens)
		}
	}
	if level := o.reach(account, "Admin", "Viewer"); level != unrelated && o.people[account] == "" {
		tr.met[sharingLevels[level]]++
	}
}

func TestRandomNetworksAgreeWithANaiveModel(t *testing.T) {
	for _, seed := range []uint64{1, 3} {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			kit.Each(t, func(t *testing.T, s *kit.Site) {
				tr := &trial{
					T:        t,
					site:     s,
					random:   rand.New(rand.NewPCG(seed, 0)),
					operator: s.PlatformAdmin(),
					met:      map[string]int{},
				}
				for _, name := range []string{"Ann A", "Bob B", "Cy C", "Di D"} {
					tr.users = append(tr.users, s.Register(name))
				}
				for range 5 {
					tr.found()
				}
				for range 15 {
					tr.move()
					pick(tr.random, []func(){tr.move, tr.grant})()
					pick(tr.random, []func(){tr.transfer, tr.grant})()
					for _, o := range tr.orgs {
						for account := range tr.users {
							tr.compare(o, account)
						}
					}
				}
				if len(tr.met) != 2+len(sharingLevels) {
					t.Errorf("this seed meets only %v", tr.met)
				}
			})
		})
	}
}
