package access

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access/accessdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// rolesForClearances lists the roles that decide which clearances someone needs: their roles here, and their roles in
// any organization above that this one shares everything with.
func (s Standing) rolesForClearances() []Role {
	roles := slices.Clone(s.Roles)
	for _, above := range s.Above {
		if above.Shared == db.SharesEverything {
			roles = append(roles, above.Roles...)
		}
	}
	return roles
}

// Clearances gives the actor's state today for each type of clearance that applies in the organization.
func (s Standing) Clearances(ctx context.Context, tx *db.Tx) ([]Clearance, error) {
	register, err := LoadClearanceRegister(ctx, tx, s.Org.ID)
	if err != nil {
		return nil, err
	}
	holder := s.PersonID
	if holder != uuid.Nil {
		err = register.Include(ctx, tx, holder)
	} else {
		holder = s.Actor.AccountID
		err = register.includeAccount(ctx, tx, s.Org.ID, holder)
	}
	if err != nil {
		return nil, err
	}
	return register.Judge(s.Org.ID, holder, s.rolesForClearances(), s.Org.Today(tx.Now())), nil
}

// includeAccount reads the records of someone who is not on the roster, under their account's ID.
func (r ClearanceRegister) includeAccount(ctx context.Context, tx *db.Tx, orgID, account uuid.UUID) error {
	if len(r.Types) == 0 {
		return nil
	}
	query := accessdb.ClearancesOfAccountParams{OrgID: orgID, AccountID: account}
	rows, err := accessdb.New(tx).ClearancesOfAccount(ctx, query)
	if err != nil {
		return err
	}
	for _, row := range rows {
		r.records[account] = append(r.records[account], ClearanceRecord(row))
	}
	return nil
}

// findGaps adds the clearances that the actor needs here and lacks. Only a leader can lose access that way.
func (s *Standing) findGaps(ctx context.Context, tx *db.Tx) error {
	if !slices.ContainsFunc(s.rolesForClearances(), Role.Leads) {
		return nil
	}
	all, err := s.Clearances(ctx, tx)
	if err != nil {
		return err
	}
	for _, c := range all {
		if c.BlocksAccess() {
			s.addGap(c)
		}
	}
	return nil
}

// addGap keeps one gap of each type. Those from above are added first, as a record made here cannot fix them.
func (s *Standing) addGap(c Clearance) {
	if !slices.ContainsFunc(s.Gaps, func(gap Clearance) bool { return gap.Type.ID == c.Type.ID }) {
		s.Gaps = append(s.Gaps, c)
	}
}

// Cleared reports whether the actor holds every clearance that their roles need.
func (s Standing) Cleared() bool { return len(s.Gaps) == 0 }

// MustJoin reports whether the actor must join the roster before their first missing clearance can be recorded.
func (s Standing) MustJoin() bool {
	return !s.Cleared() && s.Gaps[0].missingIn == "" && s.PersonID == uuid.Nil
}

// Remedy tells someone who is not cleared how to get their first missing clearance recorded.
func (s Standing) Remedy() msg.Message {
	switch gap := s.Gaps[0]; {
	case gap.missingIn != "":
		return msg.New(
			"They open again once another leader of {organization} records a current one.",
			msg.Text("organization", gap.missingIn),
		)
	case s.MustJoin():
		return msg.New(
			"{network} requires it of leaders from above too. "+
				"Join the roster of {organization}, and ask one of its leaders to record it.",
			msg.Text("network", gap.Type.DefinedBy),
			msg.Text("organization", s.Org.Name),
		)
	}
	return msg.New("They open again once another leader records a current one.")
}

// RequireCleared refuses someone who is not cleared, and says why.
func (s Standing) RequireCleared() error {
	if s.Cleared() {
		return nil
	}
	return fault.New(fault.Uncleared,
		"Your clearance {problem}, so other people's children are closed to you. {remedy}",
		msg.List("problem", s.Gaps[0].Problem()),
		msg.List("remedy", s.Remedy()))
}

// StandingsBelow loads the actor's standing in each organization below this one whose roster they are on. Someone can
// need a network's clearance there, and not in the network itself.
func (s Standing) StandingsBelow(ctx context.Context, tx *db.Tx) ([]Standing, error) {
	var elsewhere []uuid.UUID
	for _, m := range s.Actor.Memberships {
		if m.OrgID != s.Org.ID {
			elsewhere = append(elsewhere, m.OrgID)
		}
	}
	if len(elsewhere) == 0 {
		return nil, nil
	}
	query := accessdb.RostersBelowParams{OrgID: s.Org.ID, Memberships: db.IDList(elsewhere)}
	orgs, err := accessdb.New(tx).RostersBelow(ctx, query)
	if err != nil {
		return nil, err
	}
	standings := make([]Standing, len(orgs))
	for i, id := range orgs {
		standings[i], err = StandingOf(ctx, tx, s.Actor.AccountID, id)
		if err != nil {
			return nil, err
		}
	}
	return standings, nil
}

// withoutGaps keeps the holders who have every clearance that they need. Where any could be
// needed, it also drops those who have no account.
func withoutGaps(ctx context.Context, tx *db.Tx, place Place, holders []Holder) ([]Holder, error) {
	register, err := LoadClearanceRegister(ctx, tx, place.ID)
	if err != nil {
		return nil, err
	}
	if len(register.Types) == 0 && place.ParentID == uuid.Nil {
		return holders, nil
	}
	var cleared []Holder
	for _, h := range holders {
		if !h.AccountID.Valid {
			continue
		}
		st, err := StandingOf(ctx, tx, h.AccountID.UUID, place.ID)
		if err != nil {
			return nil, err
		}
		if st.Cleared() {
			cleared = append(cleared, h)
		}
	}
	return cleared, nil
}
