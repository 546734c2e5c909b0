package network

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/network/networkdb"
	"muster/internal/feature/safety"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// Holds reports whether someone holds all that a level gives to the leaders above. Nobody shares more than that.
func Holds(st access.Standing, level Shares) bool {
	switch level {
	case Everything:
		return st.HoldsEverything()
	case Leaders:
		return st.Can(access.ViewPeople) && st.Can(safety.ManageClearances)
	}
	return true
}

// WhoHolds says who can agree to the level for an organization.
func (s Shares) WhoHolds(orgName string) string { return whoHolds(s, orgName).String() }

func whoHolds(level Shares, orgName string) msg.Message {
	name := msg.Text("org", orgName)
	switch level {
	case Everything:
		return msg.New("An admin of {org} must agree to share everything.", name)
	case Leaders:
		return msg.New("A leader of {org} who manages clearances must agree to share its leaders.", name)
	}
	return msg.New("A leader of {org} must agree.", name)
}

// whoMustAgree says whom one side waits for.
func (r request) whoMustAgree(sideID uuid.UUID, sideName string) msg.Message {
	if sideID != r.OrgID || r.isInvitation() {
		return whoHolds(Counts, sideName)
	}
	return whoHolds(r.newlyShared(), sideName)
}

// newlyShared is the level that the request would newly share. Leaving, or sharing less, shares nothing new.
func (r request) newlyShared() Shares {
	if r.change() == toLeave || (r.change() == toShare && r.Shares <= r.current.Shares) {
		return Counts
	}
	return levels[r.Shares]
}

// couldAgree reports whether checkAgree passes.
func (r request) couldAgree(ctx context.Context, tx *db.Tx, account, sideID uuid.UUID) (bool, error) {
	err := r.checkAgree(ctx, tx, account, sideID)
	if fault.Is(err, fault.Internal) {
		return false, err
	}
	return err == nil, nil
}

// checkAgree is the one rule for who can speak for a side. It is asked of whoever agrees, and again of whoever has.
func (r request) checkAgree(ctx context.Context, tx *db.Tx, account, sideID uuid.UUID) error {
	st, err := standingOf(ctx, tx, account, sideID)
	if err != nil {
		return err
	}
	if st.Org.Status != access.Active && !st.Actor.PlatformAdmin {
		return fault.New(fault.Unavailable,
			"{organization} is not open at the moment.", msg.Text("organization", st.Org.Name))
	}
	if err := st.Require(ManageNetwork); err != nil {
		return err
	}
	if err := r.checkNotEscaping(ctx, tx, account); err != nil {
		return err
	}
	if sideID != r.OrgID {
		return nil
	}
	return r.checkShare(ctx, tx, st)
}

// standingOf waits for other changes in the organization, so that none can undo what it finds.
func standingOf(ctx context.Context, tx *db.Tx, account, orgID uuid.UUID) (access.Standing, error) {
	if err := tx.Lock(ctx, orgID); err != nil {
		return access.Standing{}, err
	}
	return access.StandingOf(ctx, tx, account, orgID)
}

// checkShare refuses someone below who would share more than they hold, or keep it from above after their term.
func (r request) checkShare(ctx context.Context, tx *db.Tx, st access.Standing) error {
	level := r.newlyShared()
	if Holds(st.LastingThrough(access.Forever), level) {
		return nil
	}
	if !Holds(st, level) {
		if level == Everything && !st.Cleared() {
			return st.RequireCleared()
		}
		return fault.New(fault.Forbidden,
			"You cannot share more than you can see and do yourself, so another leader must agree.")
	}
	above, err := selfAndAncestors(ctx, tx, r.ParentID.UUID)
	if err != nil {
		return err
	}
	for _, m := range st.Actor.Memberships {
		if !slices.Contains(above, m.OrgID) {
			continue
		}
		leads, err := leadsNowOrLater(ctx, tx, m)
		if err != nil {
			return err
		}
		if leads {
			return fault.New(fault.Forbidden,
				"Your term in {organization} has a last day, "+
					"and you would keep what it shares as a leader of {parent}. Another leader must agree.",
				msg.Text("organization", st.Org.Name),
				msg.Text("parent", m.Name))
		}
	}
	return nil
}

func leadsNowOrLater(ctx context.Context, tx *db.Tx, m access.Membership) (bool, error) {
	place, err := access.LoadPlace(ctx, tx, m.OrgID)
	if err != nil {
		return false, err
	}
	terms, err := access.TermsOf(ctx, tx, place, m.PersonID)
	if err != nil {
		return false, err
	}
	today := place.Today(tx.Now())
	leads := func(t access.Term) bool { return t.Role.Leads() && (t.Current || t.StartsOn > today) }
	return slices.ContainsFunc(terms, leads), nil
}

// selfAndAncestors lists an organization and all that are above it. It is empty for none.
func selfAndAncestors(ctx context.Context, tx *db.Tx, orgID uuid.UUID) ([]uuid.UUID, error) {
	type lineKey struct{ org uuid.UUID }
	return db.Once(tx, lineKey{org: orgID}, func() ([]uuid.UUID, error) { return networkdb.New(tx).Line(ctx, orgID) })
}

// checkNotEscaping refuses someone who lacks a clearance that the change would stop asking of them,
// in the organization or in one below it.
func (r request) checkNotEscaping(ctx context.Context, tx *db.Tx, account uuid.UUID) error {
	left, err := r.networksLeft(ctx, tx)
	if err != nil || len(left) == 0 {
		return err
	}
	st, err := standingOf(ctx, tx, account, r.OrgID)
	if err != nil {
		return err
	}
	below, err := st.StandingsBelow(ctx, tx)
	if err != nil {
		return err
	}
	isLeft := func(orgID uuid.UUID) bool { return slices.Contains(left, orgID) }
	for _, there := range append(below, st) {
		if gap, found := gapFrom(there, isLeft); found {
			return errEscaping(gap, st.Org.Name)
		}
	}
	return nil
}

// networksLeft lists the organizations that are above it now, and would no longer be.
func (r request) networksLeft(ctx context.Context, tx *db.Tx) ([]uuid.UUID, error) {
	if r.oldParent() == uuid.Nil || r.change() == toShare {
		return nil, nil
	}
	before, err := selfAndAncestors(ctx, tx, r.oldParent())
	if err != nil {
		return nil, err
	}
	after, err := selfAndAncestors(ctx, tx, r.ParentID.UUID)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(before), func(id uuid.UUID) bool { return slices.Contains(after, id) }), nil
}

// gapFrom finds a missing clearance that leaving would excuse, because an organization being left requires it or holds
// the record that ran out.
func gapFrom(st access.Standing, isLeft func(uuid.UUID) bool) (access.Clearance, bool) {
	if st.Actor.PlatformAdmin {
		return access.Clearance{}, false
	}
	madeThere := func(record access.ClearanceRecord) bool { return isLeft(record.OrgID) }
	for _, gap := range st.Gaps {
		if isLeft(gap.Type.OrgID) || slices.ContainsFunc(gap.Records, madeThere) {
			return gap, true
		}
	}
	return access.Clearance{}, false
}

func errEscaping(gap access.Clearance, orgName string) error {
	return fault.New(fault.Uncleared,
		"Your clearance {problem}, so you cannot take {organization} out of its network. "+
			"Ask a leader who has a current one.",
		msg.List("problem", gap.Problem()),
		msg.Text("organization", orgName))
}

// CheckLeave returns in advance the refusal that leaving the network would meet, as far as this standing shows it.
func CheckLeave(st access.Standing) error {
	isAbove := func(orgID uuid.UUID) bool { return orgID != st.Org.ID }
	if gap, found := gapFrom(st, isAbove); found {
		return errEscaping(gap, st.Org.Name)
	}
	return nil
}

// MayRelease is CheckLeave for letting go of an organization below. Any clearance that the actor lacks here prevents
// it, because it applies below too.
func MayRelease(st access.Standing) bool { return st.Cleared() || st.Actor.PlatformAdmin }
