package model

import (
	"math"
	"slices"
	"time"

	"muster/e2e/kit"
)

// actions is everything that can happen. A feature adds its own here, from a file of its own.
var actions = []action{
	{name: "link a guardian", weight: 3, plan: planLink},
	{name: "unlink a guardian", weight: 2, plan: planUnlink},
	{name: "relink a guardian", weight: 2, plan: planRelink},

	{name: "add a record", weight: 1, plan: planAdd},
	{name: "edit an age", weight: 2.5, plan: planEditAge},
	{name: "merge", weight: 3, plan: planMerge},
	{name: "end a membership", weight: 1.5, plan: planEnd},

	{name: "import", weight: 3, plan: planImport},
	{name: "undo an import", weight: 1.5, plan: planUndo},

	{name: "ask to join", weight: 2.5, plan: planAsk},
	{name: "ask to add a child", weight: 2, plan: planAskForChild},
	{name: "approve", weight: 5, plan: planApprove},
	{name: "reject", weight: 1.5, plan: planReject},
	{name: "write to an applicant", weight: 1, plan: planMessage},

	{name: "invite", weight: 3, plan: planInvite},
	{name: "accept an invitation", weight: 2, plan: planAccept},

	{name: "give a role", weight: 3, plan: planGiveRole},
	{name: "date a role", weight: 1.5, plan: planDateRole},
	{name: "take a role", weight: 1.5, plan: planTakeRole},
	{name: "edit a role", weight: 2, plan: planEditRole},

	{name: "found a church", weight: 0.7, plan: planFound},
	{name: "move in the tree", weight: 3, plan: planMove},
	{name: "ask a church to come below", weight: 1, plan: planAskBelow},
	{name: "agree to an affiliation", weight: 2, plan: planAgreeToAffiliation},
	{name: "release a church", weight: 0.7, plan: planRelease},
	{name: "archive or restore", weight: 0.6, plan: planArchive},

	{name: "record a clearance", weight: 1.5, plan: planRecordClearance},
	{name: "delete a clearance", weight: 1, plan: planDeleteClearance},
	{name: "require a clearance", weight: 0.6, plan: planRequire},
	{name: "stop requiring a clearance", weight: 0.7, plan: planStopRequiring},

	{name: "start a transfer", weight: 3, plan: planStartTransfer},
	{name: "agree to a transfer", weight: 5, plan: planAgreeToTransfer},
	{name: "stop a transfer", weight: 1, plan: planStopTransfer},

	{name: "set a student's password", weight: 2, plan: planSetPassword},
	{name: "sign in as a student", weight: 2, plan: planStudentSignIn},
	{name: "consent", weight: 1, plan: planConsent},
	{name: "withdraw consent", weight: 1, plan: planWithdrawConsent},

	{name: "ask to erase a child", weight: 1.5, plan: planAskToErase},
	{name: "take back an erasure", weight: 1, plan: planTakeBackErasure},
	{name: "object to an erasure", weight: 3, plan: planObject},
	{name: "decide an erasure", weight: 3, plan: planDecideErasure},

	{name: "rename oneself", weight: 1, plan: planRename},
	{name: "delete one's account", weight: 0.8, plan: planDeleteAccount},

	{name: "enroll", weight: 1.5, plan: planEnroll},
	{name: "withdraw from a trip", weight: 1, plan: planWithdrawFromTrip},
	{name: "upload", weight: 1.5, plan: planUpload},
	{name: "decide about a charge", weight: 2, plan: planDecideCharge},

	{name: "let days pass", weight: 3, plan: planWait},
}

// outcomes end stories of several steps. A run in which one never comes about fails.
var outcomes = []string{transferCompleted, affiliationCompleted, childErased, backerLapsed}

const (
	transferCompleted    = "a child's transfer completes"
	affiliationCompleted = "an affiliation that waited completes"
	childErased          = "a child is erased"
	backerLapsed         = "something is tried after its backer lost their standing"
)

// action is one kind of thing that people do.
type action struct {
	name   string
	weight float64
	// plan chooses who does it to whom, or returns nil if it makes no sense now. It changes nothing.
	// It need not choose someone who is allowed: the site decides that, and the rules judge the result.
	plan func(*world, dice) *move
}

// move is one request that someone could make.
type move struct {
	action string
	by     *user
	// says follows their name in the story.
	says string
	// route and body are the request, unless send is set.
	route string
	body  any
	send  func() kit.Reply
	// then updates the model's facts once the site has accepted the request.
	then func(*step)

	// urge multiplies the action's weight, for a move that carries a story on. Zero counts as one.
	urge float64
	// owed marks a family's right, which the site must never refuse.
	owed bool
	// erases marks a move that may erase someone.
	erases bool
	// lapsed marks a move that would use the authority of someone who has lost it.
	lapsed bool
	// about is the waiting thing that it would carry on, if any.
	about *waiting
}

// waiting is part of whatever waits for an answer. The site may end one without a word, as when it expires.
type waiting struct{ refusals int }

// hope is a weight that falls each time that the site refuses to carry it on.
func (w *waiting) hope() float64 { return math.Pow(0.3, float64(w.refusals)) }

func (m *move) String() string { return m.by.label + " " + m.says }

func (m *move) request() kit.Reply {
	switch {
	case m.send != nil:
		return m.send()
	case m.body != nil:
		return m.by.Call(m.route, m.body)
	}
	return m.by.Call(m.route)
}

// step is a move that was made, with what the rules need in order to judge it.
type step struct {
	*move
	dice     dice
	began    time.Time
	reply    kit.Reply
	accepted bool
	// before, stored and belongings are from just before the move.
	before     view
	stored     stored
	belongings []belonging

	// consents are those on whose authority it gives access: the actor, unless the action says otherwise.
	consents []*user
	// sources are the records that a record was made from, by a merge or a transfer.
	sources map[*person][]*person
	// hosts take the place of consents for a record that a transfer found already on the new roster.
	hosts map[*person][]*user
	// isTransfer is set if it completed one.
	isTransfer bool
	// erased are the IDs of the records, accounts and documents that it was meant to erase.
	erased []string
}

// origins are the records that a record was, before the step. A new one has none.
func (s *step) origins(p *person) []*person {
	if sources := s.sources[p]; sources != nil {
		return sources
	}
	if _, existed := s.before.people[p]; existed {
		return []*person{p}
	}
	return nil
}

func (w *world) chooseMove(d dice) *move {
	moves := map[string]*move{}
	weights := map[string]float64{}
	var names []string
	for _, a := range actions {
		m := a.plan(w, d.fork(a.name))
		if m == nil {
			continue
		}
		m.action = a.name
		names = append(names, a.name)
		moves[a.name] = m
		weights[a.name] = a.weight * favor(m.urge != 0, m.urge) * favor(m.lapsed, 8)
		if m.about != nil {
			weights[a.name] *= m.about.hope()
		}
		weights[a.name] /= math.Pow(10, float64(w.refusals[m.String()]))
	}
	chosen := moves[pick(d, "action", names, func(name string) float64 { return weights[name] })]
	if chosen.lapsed {
		w.tally.happened[backerLapsed]++
	}
	return chosen
}

// someOrg favors the organizations with more people.
func (w *world) someOrg(d dice) *org {
	return pick(d, "organization", w.orgs, func(o *org) float64 { return float64(len(o.people)) })
}

// someone is most often a leader whose roles allow what is needed, cleared or not.
// Those who hold less than an admin are likeliest, as they have the most to gain.
func (w *world) someone(d dice, o *org, need powers) *user {
	return pick(d, "actor", w.users, func(u *user) float64 {
		switch {
		case !w.granted(u, o, w.today).has(need):
			return 1
		case w.usable(u, o, never).has(allPowers):
			return 20
		}
		return 50
	})
}

// someoneFor is most often a guardian of the child, and otherwise someone.
func (w *world) someoneFor(d dice, child *person, need powers) *user {
	g := w.someGuardian(d, child)
	if g != nil && d.chance("as a guardian", 0.7) {
		return g
	}
	return w.someone(d, child.org, need)
}

// someGuardian is nil if none has an account.
func (w *world) someGuardian(d dice, child *person) *user {
	return oneOf(d, "guardian", accounts(child.guardiansOn(w.today))...)
}

// someChild favors those with more guardians.
func (w *world) someChild(d dice) *person {
	return pick(d, "child", w.children(), func(p *person) float64 { return float64(1 + len(p.links)) })
}

// someAdult is often the actor's own record.
func (w *world) someAdult(d dice, o *org, actor *user) *person {
	return pick(d, "adult", o.people, func(p *person) float64 {
		return only(!p.childOn(w.today)) * favor(p.user == actor, 5)
	})
}

// backs reports whether something that waits rests on someone. Moves that take their standing away are favored.
func (w *world) backs(u *user) bool {
	var backers []*user
	for _, i := range w.invitations {
		backers = append(backers, i.sender)
	}
	for _, a := range w.affiliations {
		backers = append(backers, a.agreed...)
	}
	for _, t := range w.transfers {
		backers = append(backers, t.agreed...)
	}
	for _, l := range w.logins {
		backers = append(backers, l.setter)
	}
	for _, p := range w.people() {
		backers = append(backers, p.erasure.agreed...)
	}
	return u != nil && slices.Contains(backers, u)
}

// accounts lists the users behind those records that have one.
func accounts(people []*person) []*user {
	var users []*user
	for _, p := range people {
		if p.user != nil {
			users = append(users, p.user)
		}
	}
	return users
}
