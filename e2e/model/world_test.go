package model

import (
	"fmt"

	"muster/e2e/kit"
)

// world is one sequence: a site, and what the model knows of it.
type world struct {
	site  *kit.Site
	tally tally
	// setting and story say in words how it began, and each step since.
	setting, story []string
	// refusals count the times that each move was refused, so that it is tried less.
	refusals map[string]int

	today, signedIn day
	ticks           int
	stored          stored
	now             view

	// The operator runs the platform, and only sets the scene and archives.
	operator     *user
	users        []*user
	orgs         []*org
	records      map[string]*person
	requirements []*requirement
	clearances   []*clearance

	requests     []*request
	invitations  []*invitation
	affiliations []*affiliation
	transfers    []*transfer
	logins       []*login
	imports      []*rosterImport
	secrets      []secret
	// keptCharges are the IDs of those that a treasurer was asked about, and let stand.
	keptCharges []string
}

// newWorld empties the site, and fills it with a small network. The dice choose its leaders' roles and terms.
func newWorld(site *kit.Site, run tally, d dice) *world {
	site.DeleteAll()
	w := &world{site: site, tally: run, refusals: map[string]int{}, records: map[string]*person{}}
	w.tick()
	w.operator = &user{User: site.PlatformAdmin(), label: "The operator"}

	diocese := w.setUpOrg(w.register("Bea Bishop", ""), "the Diocese")
	grace := w.setUpOrg(w.register("Ada Adams", ""), "Grace")
	w.setUpOrg(w.register("Hal Hill", ""), "Hill")
	w.must(w.moveUnder(w.operator, grace, diocese, oneOf(d, "shares", counts, leaders, everything)))
	w.note("Bea runs the Diocese, Ada runs Grace and Hal runs Hill. Grace shares %s with the Diocese.", grace.shares)

	father := w.setUpFamilies(d, grace)
	lee := w.setUpLeader(d, "Lee Lane", grace)
	lou := w.setUpLeader(d, "Lou Long", grace)
	w.setUpLeader(d, "Val Vance", oneOf(d, "Val's place", grace, diocese))
	w.setUpClearances(d, diocese)

	founder := oneOf(d, "founder", father, lee, lou)
	w.note("%s also runs %s.", founder, w.setUpOrg(founder, founder.label+"'s Chapel"))
	w.register("Tim Teen", turning(14, -100))
	w.register("Pat Page", "")
	w.note("Tim, who is 14, and Pat have accounts and belong nowhere.")
	w.now = w.look()
	return w
}

func (w *world) note(format string, args ...any) {
	w.setting = append(w.setting, fmt.Sprintf(format, args...))
}

// ok is for a request that has no reason to fail.
func (w *world) ok(reply kit.Reply) kit.Reply {
	w.expect(reply.Status < 300, noServerError, "a plain request got %d: %s", reply.Status, reply.Body)
	return reply
}

// must makes a move that sets the scene.
func (w *world) must(m *move) {
	s := &step{move: m, before: w.now, stored: w.stored}
	w.perform(s)
	w.expect(s.accepted, noServerError, "to set the scene %s, and got %s", m, s.reply.Body)
}

func (w *world) register(name string, born birthdate) *user {
	u := &user{User: w.site.Visitor(), label: firstName(name), born: born}
	u.Name = name
	u.Email = kit.EmailOf(name)
	account := kit.JSON{"name": name, "email": u.Email, "password": kit.Password, "birthdate": born}
	u.id = w.ok(u.Call("POST /api/accounts", account)).Str("id")
	u.SignIn()
	w.users = append(w.users, u)
	return u
}

// registerParent gives them a home, and proves their address so that they can consent.
func (w *world) registerParent(name string) *user {
	u := w.register(name, "")
	u.home = "1 " + u.label + "holm Road"
	w.must(w.rename(u, name))
	w.ok(u.Call("POST /api/me/email/verify", kit.JSON{"token": w.lastMail(u).Token()}))
	return u
}

// lastMail reads the outbox, where a site that sends no mail keeps it.
func (w *world) lastMail(u *user) kit.Mail {
	rows := w.site.Rows(`SELECT text_body FROM outbox WHERE to_email = $1 ORDER BY created_at DESC LIMIT 1`, u.Email)
	w.expect(len(rows) == 1, sameFacts, "%s was sent no mail", u)
	return kit.Mail{Text: rows[0][0]}
}

func (w *world) setUpOrg(founder *user, name string) *org {
	w.must(w.found(founder, name))
	return w.orgs[len(w.orgs)-1]
}

func (w *world) setUpMember(u *user, o *org) *person {
	w.must(w.ask(u, o))
	w.must(w.approve(w.operator, w.requests[0], offer{}, false))
	return o.recordOf(u)
}

func (w *world) setUpRecord(o *org, name string, born birthdate, home string, guardians ...*person) *person {
	w.must(w.add(w.operator, o, name, born, home))
	p := o.people[len(o.people)-1]
	for _, g := range guardians {
		w.must(w.link(w.operator, p, g, false))
	}
	return p
}

// setUpFamilies returns the father of the separated family.
func (w *world) setUpFamilies(d dice, o *org) *user {
	mother := w.setUpMember(w.registerParent("Mia Reed"), o)
	father := w.setUpMember(w.registerParent("Dan Stone"), o)
	age := oneOf(d, "Kit's age", 9, 14)
	shared := w.setUpRecord(o, "Kit Reed", turning(age, -50), mother.user.home, mother, father)
	w.setUpRecord(o, "Tess Reed", turning(18, 30), mother.user.home, mother, father)
	w.note("Mia and Dan live apart, and share Kit, who is %d, and Tess, who turns 18 on day 30.", age)

	parent := w.setUpMember(w.registerParent("Ola Oak"), o)
	younger := w.setUpRecord(o, "Pip Oak", turning(13, 200), "", parent)
	grandmother := w.setUpRecord(o, "Gran Moss", "", "")
	ward := w.setUpRecord(o, "Zed Moss", turning(15, -20), "", grandmother)
	w.note("Ola has Pip, who is 12. Gran, who has no account, has Zed, who is 15. They are all in %s.", o)

	for _, child := range []*person{shared, younger, ward} {
		w.must(w.enroll(w.operator, child))
	}
	w.must(w.upload(mother.user, shared))
	w.must(w.upload(parent.user, younger))
	w.must(w.upload(o.people[0].user, ward))
	w.note("Kit, Pip and Zed are on the trip, with forms that Mia, Ola and Ada uploaded.")
	return father.user
}

func (w *world) setUpLeader(d dice, name string, o *org) *user {
	d = d.fork(name)
	u := w.register(name, "")
	t := term{role: o.roles[0], first: always, last: oneOf(d, "last day", 1, 12, never)}
	if d.chance("role of their own", 0.8) {
		w.must(w.saveRole(w.operator, o, &role{name: u.label + "'s role"}, randomPowers(d)))
		t.role = o.roles[len(o.roles)-1]
	}
	w.must(w.giveRole(w.operator, w.setUpMember(u, o), t))
	w.note("%s leads in %s as %s, which allows %s.", u, o, t, t.role.allows)
	return u
}

// setUpClearances has a network require one of every leader. Some run out soon.
func (w *world) setUpClearances(d dice, network *org) {
	w.must(w.require(w.operator, network, true))
	for _, p := range w.people() {
		if len(p.terms) == 0 || !p.org.within(network) {
			continue
		}
		last := day(1000)
		if d.chance(p.label+" lapses", 0.2) {
			last = 3
			w.note("%s's clearance runs out after day %d.", p, last)
		}
		w.must(w.recordClearance(w.operator, p, w.requirements[0], last))
	}
	w.note("The Diocese requires a clearance of every leader in it or below it, and each has one.")
}
