package roster

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// age is what a record says of how old someone is.
type age struct {
	birthdate string
	// saidToBeChild counts only without a birth date.
	saidToBeChild bool
}

func (r record) age() age { return age{birthdate: r.Birthdate, saidToBeChild: r.Child} }

func (e Entry) age() age { return age{birthdate: e.Birthdate, saidToBeChild: e.Child} }

// stage is the age band that decides which rules apply to someone.
type stage int

const (
	// underThirteen also covers a child whose birth date is unknown.
	underThirteen stage = iota
	teenager
	adult
)

func (a age) stage(today string) stage {
	switch {
	case !isChild(a.birthdate, a.saidToBeChild, today):
		return adult
	case clock.NeedsConsent(a.birthdate, today):
		return underThirteen
	}
	return teenager
}

// ageChange is a change to someone's birth date, or to whether they are marked as a child.
type ageChange struct {
	person   Brief
	was, now age
}

// changeAge must be called after every write of someone's age: an edit, an import or its undoing, a merge, or linking
// an account to a record. It refuses what the actor may not do, and tells whoever loses something by it.
func (s *Service) changeAge(ctx context.Context, tx *db.Tx, by access.Standing, c ageChange) error {
	if err := c.check(ctx, tx, by); err != nil {
		return err
	}
	today := by.Org.Today(tx.Now())
	was := c.was.stage(today)
	now := c.now.stage(today)
	switch {
	case was == adult && now != adult:
		return s.makeChild(ctx, tx, by, c.person)
	case was != adult && now == adult:
		return s.announceAge(ctx, tx, by, c.person,
			msg.New("They now count as an adult, so their guardians no longer see their record."))
	case was == underThirteen && now == teenager:
		return s.announceAge(ctx, tx, by, c.person,
			msg.New("They now count as 13 or over, so can be given a sign-in without a guardian's consent."))
	case now != adult && c.was.birthdate != c.now.birthdate:
		return s.announceNewBirthdate(ctx, tx, by, c.person)
	}
	return nil
}

// announceNewBirthdate tells the others when one of a child's guardians moves the day on which guardianship ends.
func (s *Service) announceNewBirthdate(ctx context.Context, tx *db.Tx, by access.Standing, child Brief) error {
	if by.PersonID == uuid.Nil {
		return nil
	}
	stored, err := storedGuardians(ctx, tx, by.Org.ID, child.ID)
	if err != nil {
		return err
	}
	guardians := stored[child.ID]
	if len(guardians) < 2 || !Has(guardians, by.PersonID) {
		return nil
	}
	return s.tellOfAge(ctx, tx, by, child, msg.New("Their record has a new birth date."), Accounts(guardians))
}

// CheckAge says why the actor cannot give a stored record the age that an entry holds.
func CheckAge(ctx context.Context, tx *db.Tx, by access.Standing, stored *Stored, e Entry) error {
	return stored.ageChangeTo(e).check(ctx, tx, by)
}

func (c ageChange) check(ctx context.Context, tx *db.Tx, by access.Standing) error {
	if c.was == c.now {
		return nil
	}
	today := by.Org.Today(tx.Now())
	was := c.was.stage(today)
	now := c.now.stage(today)
	if was == adult && now != adult {
		if err := c.checkMayBeChild(ctx, tx, by); err != nil {
			return err
		}
	}
	if (was == adult) != (now == adult) {
		if err := c.checkAgainstAccount(ctx, tx, by, now == adult); err != nil {
			return err
		}
	}
	return c.checkOwnChild(ctx, tx, by)
}

// checkMayBeChild keeps children from being guardians or leaders.
func (c ageChange) checkMayBeChild(ctx context.Context, tx *db.Tx, by access.Standing) error {
	children, err := ChildrenOf(ctx, tx, by.Org, c.person.ID)
	if err != nil {
		return err
	}
	if len(children) > 0 {
		return fault.New(fault.Conflict,
			"{person} is a guardian, so cannot be under 18. Check the birth date, or unlink their children first.",
			msg.Text("person", c.person.Name))
	}
	return access.RefuseMinorLeader(ctx, tx, by.Org, c.person.ID, c.person.Name, c.now.birthdate)
}

// checkAgainstAccount leaves it to an admin to overrule the age that someone gave when they registered.
func (c ageChange) checkAgainstAccount(ctx context.Context, tx *db.Tx, by access.Standing, nowAdult bool) error {
	if !c.person.AccountID.Valid || by.HoldsEverything() {
		return nil
	}
	born, err := MinorsBirthdate(ctx, tx, c.person.AccountID.UUID, by.Org.Today(tx.Now()))
	if err != nil {
		return err
	}
	switch registeredAsMinor := born != ""; {
	case nowAdult && registeredAsMinor:
		return fault.New(fault.Forbidden,
			"{person} registered as under 18, so only an admin can make them an adult.",
			msg.Text("person", c.person.Name))
	case !nowAdult && !registeredAsMinor:
		return fault.New(fault.Forbidden,
			"{person} has an adult's account, so only an admin can make them a child.",
			msg.Text("person", c.person.Name))
	}
	return nil
}

// timeToObject is the least time left before a child turns 18, after one guardian moves that day closer. It gives
// the other guardian time to object.
const timeToObject = 60 * 24 * time.Hour

// checkOwnChild limits how a guardian can change their own child's age. They cannot make their guardianship last
// longer, end the child's protections, or end the other guardian's access.
func (c ageChange) checkOwnChild(ctx context.Context, tx *db.Tx, by access.Standing) error {
	today := by.Org.Today(tx.Now())
	if c.was.stage(today) == adult && c.now.stage(today) == adult {
		return nil
	}
	soon := by.Org.Today(tx.Now().Add(timeToObject))
	problem := c.problemForGuardian(today)
	hastensAdulthood := c.now.stage(soon) == adult && (c.was.birthdate == "" || c.now.birthdate < c.was.birthdate)
	if (problem == nil && !hastensAdulthood) || by.PersonID == uuid.Nil {
		return nil
	}
	guardians, err := storedGuardians(ctx, tx, by.Org.ID, c.person.ID)
	if err != nil {
		return err
	}
	if !Has(guardians[c.person.ID], by.PersonID) {
		return nil
	}
	if by.SeesWhatGuardiansSee() {
		if !hastensAdulthood && c.now.stage(today) != adult {
			return nil
		}
		return refuseSeparating(ctx, tx, by, c.person, guardians[c.person.ID])
	}
	if problem == nil && len(guardians[c.person.ID]) > 1 {
		return fault.OnField(fault.Invalid, "birthdate",
			"With that birth date they turn 18 soon, and their other guardian would lose access. "+
				"Check the year, or ask a leader to change it.")
	}
	return problem
}

func (c ageChange) problemForGuardian(today string) error {
	was := c.was.stage(today)
	now := c.now.stage(today)
	younger := now != adult && c.now.birthdate > c.was.birthdate
	switch {
	case was != adult && now == adult:
		return fault.OnField(fault.Invalid, "birthdate",
			"That birth date would make them an adult. Check the year, or ask a leader to change it.")
	case was == underThirteen && now == teenager && c.was.birthdate != "":
		return fault.OnField(fault.Invalid, "birthdate",
			"That birth date would make them 13 or over, which changes what needs your consent. "+
				"Check the year, or ask a leader to change it.")
	case c.was.birthdate != "" && c.now.birthdate == "":
		return fault.OnField(fault.Invalid, "birthdate",
			"Without a birth date you would be their guardian for longer. Keep it, or ask a leader to remove it.")
	case was != underThirteen && younger:
		return fault.OnField(fault.Invalid, "birthdate",
			"That would make them younger, so you would be their guardian for longer. "+
				"Keep their birth date, or ask a leader to change it.")
	}
	return nil
}

// makeChild tells someone that they now count as a child. Links from before they were an adult count again, so
// each is checked and announced as a new one.
func (s *Service) makeChild(ctx context.Context, tx *db.Tx, by access.Standing, person Brief) error {
	guardians, err := EndGuardianships(ctx, tx, by.Org, person.ID)
	if err != nil {
		return err
	}
	links := make([]Guardianship, len(guardians))
	for i, guardian := range guardians {
		links[i] = Guardianship{Child: person.ID, Guardian: guardian.ID, CheckedAt: tx.Now()}
	}
	if err := s.Link(ctx, tx, by, links...); err != nil {
		return err
	}
	if !person.AccountID.Valid {
		return nil
	}
	detail := msg.New("They now count as under 18, so can be given a guardian who sees their record.")
	return s.tellOfAge(ctx, tx, by, person, detail, Accounts([]Brief{person}))
}

// announceAge tells a child's guardians what a new age takes away from them.
func (s *Service) announceAge(ctx context.Context, tx *db.Tx, by access.Standing, child Brief, what msg.Message) error {
	guardians, err := storedGuardians(ctx, tx, by.Org.ID, child.ID)
	if err != nil {
		return err
	}
	if len(guardians[child.ID]) == 0 {
		return nil
	}
	return s.tellOfAge(ctx, tx, by, child, what, Accounts(guardians[child.ID]))
}

func (s *Service) tellOfAge(
	ctx context.Context, tx *db.Tx, by access.Standing, person Brief, what msg.Message, accounts []uuid.UUID,
) error {
	err := by.Record(ctx, tx, audit.Event{
		Action:  "person.age_changed",
		Summary: msg.New("{actor} changed the age of {subject}"),
		Subject: person.Party(),
		Detail:  what,
	})
	if err != nil {
		return err
	}
	title := msg.New("{actor} changed the age of {person}",
		msg.Person("actor", by.Actor.Party()), msg.Person("person", person.Party()))
	advice := msg.New("If that is wrong, tell a leader of {organization} at once.",
		msg.Text("organization", by.Org.Name))
	return s.tellGuardians(ctx, tx, by.Org, title,
		msg.Sentences(what, advice), slices.DeleteFunc(accounts, by.Actor.Is))
}
