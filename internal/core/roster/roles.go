package roster

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const maxTerms = 200

// Roles lists an organization's roles for its members.
func (s *Service) Roles(ctx context.Context, a access.Actor, slug string) ([]access.Role, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]access.Role, error) {
		return access.ListRoles(ctx, tx, st.Org.ID)
	})
}

// SaveRole edits a role or, with a zero ID, adds one.
func (s *Service) SaveRole(ctx context.Context, a access.Actor, slug string, id uuid.UUID, draft access.RoleDraft) (access.Role, error) {
	return access.Change(ctx, s.db, a, slug, access.ManageRoles, func(tx *db.Tx, st access.Standing) (access.Role, error) {
		return access.SaveRole(ctx, tx, st, id, draft)
	})
}

// DeleteRole takes a role from everyone who has it.
func (s *Service) DeleteRole(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.ManageRoles, func(tx *db.Tx, st access.Standing) error { return access.DeleteRole(ctx, tx, st, id) })
}

// changeTerms runs a change to one person's roles, which returns what to say of it, if anything.
func (s *Service) changeTerms(ctx context.Context, a access.Actor, slug string, id uuid.UUID, change func(*db.Tx, access.Standing, []access.Term) (string, error)) error {
	return access.Write(ctx, s.db, a, slug, access.AssignRoles, func(tx *db.Tx, st access.Standing) error {
		r, loadErr := load(ctx, tx, st.Org.ID, id)
		terms, err := access.TermsOf(ctx, tx, st.Org, id)
		if err == nil && id == st.PersonID {
			err = st.RequireCleared() // or they could swap to a role that needs none
		}
		if err := fault.Join(loadErr, err, RequireUnveiled(ctx, tx, st, id)); err != nil {
			return err
		}
		detail, err := change(tx, st, slices.Clone(terms))
		if err == nil && id == st.PersonID {
			err = access.RefuseSelfExtension(ctx, tx, st, terms)
		}
		if err != nil || detail == "" {
			return err
		}
		if err := st.Record(ctx, tx, audit.Event{Action: "person.roles_changed", Summary: msg.New("{actor} changed the roles of {subject}"), Subject: r.party(), Detail: msg.Unconverted(detail)}); err != nil {
			return err
		}
		return s.tell(ctx, tx, st, r, notify.Notice{Title: msg.Unconverted("Your roles in " + st.Org.Name + " changed"), Body: msg.Unconverted(detail + "."), Action: msg.Unconverted("Open " + st.Org.Name), Path: st.Org.Path("/")})
	})
}

// SetRoles makes these a person's roles today; none means Member. The terms of
// roles that they keep are left alone, as are past and future terms.
func (s *Service) SetRoles(ctx context.Context, a access.Actor, slug string, id uuid.UUID, roleIDs []uuid.UUID) error {
	return s.changeTerms(ctx, a, slug, id, func(tx *db.Tx, st access.Standing, terms []access.Term) (string, error) {
		wanted, err := access.PickRoles(ctx, tx, st.Org.ID, roleIDs)
		current := slices.DeleteFunc(terms, func(t access.Term) bool { return !t.Current })
		held := access.RolesIn(current)
		lost := slices.DeleteFunc(current, func(t access.Term) bool { return access.HasRole(wanted, t.Role.ID) })
		changed := append(access.Without(wanted, held), access.RolesIn(lost)...)
		if err := fault.Join(err, st.RequireCovers(changed)); err != nil || len(changed) == 0 {
			return "", err
		}
		if err := access.Grant(ctx, tx, st.Org, id, wanted); err != nil {
			return "", err
		}
		return "Now " + access.RoleNames(wanted), access.Revoke(ctx, tx, st.Org, lost)
	})
}

// TermDraft gives a role for a span of days.
type TermDraft struct {
	RoleID uuid.UUID `json:"role_id" doc:"Required for a new term."`
	access.Span
}

// FindTerm picks one of terms by its ID.
func FindTerm(terms []access.Term, id uuid.UUID) (access.Term, error) {
	at := slices.IndexFunc(terms, func(t access.Term) bool { return t.ID == id })
	if at < 0 {
		return access.Term{}, fault.New(fault.NotFound, "That term was not found. It may have been deleted.")
	}
	return terms[at], nil
}

// CleanSpan checks the fields starts_on and ends_on.
func CleanSpan(check *input.Check, s access.Span) access.Span {
	s = access.Span{StartsOn: check.OptionalDate("starts_on", s.StartsOn), EndsOn: check.OptionalDate("ends_on", s.EndsOn)}
	if s.EndsOn != "" && s.EndsOn < s.StartsOn {
		check.Fail("ends_on", "The last day cannot be before the first.")
	}
	return s
}

// CleanDays is CleanSpan for when both days are needed.
func CleanDays(check *input.Check, s access.Span) access.Span {
	s = CleanSpan(check, s)
	if s.StartsOn == "" && !check.Failed("starts_on") {
		check.Fail("starts_on", "Enter the first day.")
	} else if s.EndsOn == "" && s.StartsOn != "" && !check.Failed("ends_on") {
		check.Fail("ends_on", "Enter the last day.")
	}
	return s
}

// SaveTerm changes the days of one of a person's terms or, with a zero termID, adds one.
func (s *Service) SaveTerm(ctx context.Context, a access.Actor, slug string, id, termID uuid.UUID, draft TermDraft) (uuid.UUID, error) {
	term := access.Term{ID: db.NewID()}
	err := s.changeTerms(ctx, a, slug, id, func(tx *db.Tx, st access.Standing, terms []access.Term) (_ string, err error) {
		var check input.Check
		if termID != uuid.Nil {
			term, err = FindTerm(terms, termID)
		} else if roles, pickErr := access.PickRoles(ctx, tx, st.Org.ID, []uuid.UUID{draft.RoleID}); pickErr != nil {
			err = fault.Rename(pickErr, "role_ids", "role_id")
		} else if term.Role = roles[0]; len(terms) >= maxTerms {
			check.Fail("role_id", "A person can have %d terms. Delete an old one first.", maxTerms)
		}
		term.Span = CleanSpan(&check, draft.Span)
		if err := fault.Join(err, check.Err(), st.RequireCovers([]access.Role{term.Role})); err != nil {
			return "", err
		}
		return describe(term), access.SaveTerm(ctx, tx, st.Org, id, term)
	})
	return term.ID, err
}

// DeleteTerm takes away one of a person's terms.
func (s *Service) DeleteTerm(ctx context.Context, a access.Actor, slug string, id, termID uuid.UUID) error {
	return s.changeTerms(ctx, a, slug, id, func(tx *db.Tx, st access.Standing, terms []access.Term) (string, error) {
		term, err := FindTerm(terms, termID)
		if err := fault.Join(err, st.RequireCovers([]access.Role{term.Role})); err != nil {
			return "", err
		}
		return "No longer " + describe(term), access.Revoke(ctx, tx, st.Org, []access.Term{term})
	})
}

func describe(t access.Term) string {
	text := t.Role.Name
	if t.StartsOn != "" {
		text += " from " + input.FormatDate(t.StartsOn)
	}
	if t.EndsOn != "" {
		text += " through " + input.FormatDate(t.EndsOn)
	}
	return text
}
