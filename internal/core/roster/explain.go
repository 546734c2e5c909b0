package roster

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
)

// Ability is one thing that a person can do today, and why.
type Ability struct {
	Permission access.Permission `json:"permission"`
	Wording    string            `json:"wording"`
	Because    []string          `json:"because" nullable:"false"`
}

// Period is one span of membership. The present one has no end.
type Period struct {
	JoinedAt time.Time  `json:"joined_at"`
	EndedAt  *time.Time `json:"ended_at"`
}

// Access answers "what can they do, and why".
type Access struct {
	Terms     []access.Term `json:"terms" nullable:"false"`
	Abilities []Ability     `json:"abilities" nullable:"false"`
	Periods   []Period      `json:"periods" nullable:"false"`
}

// Access explains what a person can do, to them and to those who see the whole roster.
func (s *Service) Access(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Access, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (out Access, err error) {
		if id != st.PersonID && !st.Can(access.ViewPeople) {
			return out, ErrNoSuchPerson
		}
		r, err := load(ctx, tx, st.Org.ID, id)
		if err != nil {
			return Access{}, err
		}
		past, err := rosterdb.New(tx).Periods(ctx, rosterdb.PeriodsParams{OrgID: st.Org.ID, PersonID: id})
		if err != nil {
			return Access{}, err
		}
		out.Terms, err = access.TermsOf(ctx, tx, st.Org, id)
		if err != nil {
			return Access{}, err
		}
		if err := RequireVisible(ctx, tx, st, id); err != nil {
			return Access{}, err
		}
		for _, p := range past {
			out.Periods = append(out.Periods, Period{JoinedAt: p.JoinedAt, EndedAt: &p.EndedAt})
		}
		out.Periods = append(out.Periods, Period{JoinedAt: r.JoinedAt})
		above, err := access.AuthorityOver(ctx, tx, st.Org.ID, r.AccountID.UUID)
		if err != nil {
			return Access{}, err
		}
		out.Abilities = abilities(out.Terms, above)
		return out, nil
	})
}

func abilities(terms []access.Term, above []access.Authority) []Ability {
	found := []Ability{}
	for _, p := range access.Catalog() {
		ability := Ability{Permission: p.Key, Wording: string(p.Wording)}
		for _, t := range terms {
			if t.Current && t.Role.Allows(p.Key) && !slices.Contains(ability.Because, describe(t).String()) {
				ability.Because = append(ability.Because, describe(t).String())
			}
		}
		for _, a := range above {
			if a.Grants(p.Key) {
				ability.Because = append(ability.Because, "A role in "+a.Org.Name+", which is above")
			}
		}
		if len(ability.Because) > 0 {
			found = append(found, ability)
		}
	}
	return found
}
