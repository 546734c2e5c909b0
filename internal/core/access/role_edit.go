package access

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access/accessdb"
	"muster/internal/core/audit"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const (
	maxRoles = 100
	// customPosition is where an organization's own roles sort among the starter roles.
	customPosition = 60
)

// RoleDraft is a role as an admin writes it.
type RoleDraft struct {
	Name        string       `json:"name" doc:"Required."`
	Permissions []Permission `json:"permissions" doc:"Keys from GET /api/permissions. Ignored for the admin role."`
}

// FindRole picks one of roles by its ID.
func FindRole(roles []Role, id uuid.UUID) (Role, error) {
	at := slices.IndexFunc(roles, func(r Role) bool { return r.ID == id })
	if at < 0 {
		return Role{}, fault.New(fault.NotFound, "That role was not found. It may have been deleted.")
	}
	return roles[at], nil
}

// Permanent reports whether Muster itself gives out the role, so that it cannot be deleted.
func (r Role) Permanent() bool {
	return r.Key == AdminRole || r.Key == StewardRole || r.Key == MemberRole
}

// Wordings says what the role allows, in the order of the catalog.
func (r Role) Wordings() []string {
	wordings := make([]string, len(r.Permissions))
	for i, p := range r.Permissions {
		wordings[i] = string(p.Wording())
	}
	return wordings
}

func (d RoleDraft) applyTo(role Role, all []Role) (Role, error) {
	var check input.Check
	role.Name = check.Line("name", "the role's name", d.Name, input.MaxName)
	role.Permissions = []Permission{}
	if slices.ContainsFunc(all, func(r Role) bool { return r.ID != role.ID && strings.EqualFold(r.Name, role.Name) }) {
		check.Fail("name", "There is already a role with that name.")
	}
	if slices.ContainsFunc(d.Permissions, func(p Permission) bool { return definitions[p].Order == 0 }) {
		check.Fail("permissions", "One of those permissions does not exist. Choose from the list.")
	}
	for _, known := range Catalog() {
		if role.Key != AdminRole && slices.Contains(d.Permissions, known.Key) {
			role.Permissions = append(role.Permissions, known.Key)
		}
	}
	return role, check.Err()
}

// RequireEditable refuses an actor who cannot change a role at all. One who holds it must be cleared,
// or they could shape their roles so that they need no clearance.
func (s Standing) RequireEditable(role Role) error {
	if err := s.RequireCovers([]Role{role}); err != nil {
		return err
	}
	if HasRole(s.Roles, role.ID) {
		return s.requireClearedToEdit(role)
	}
	return nil
}

func (s Standing) requireClearedToEdit(role Role) error {
	if s.Cleared() {
		return nil
	}
	return fault.New(fault.Uncleared,
		"Your clearance {problem}, so you cannot change the {role} role, which you hold. Ask another leader.",
		msg.List("problem", s.Gaps[0].Problem()),
		msg.Text("role", role.Name))
}

// MayAddToRole reports whether the actor's current roles let them add a permission to a role.
func (s Standing) MayAddToRole(role Role, p Permission) bool {
	if held, err := FindRole(s.Roles, role.ID); err == nil {
		s = s.LastingThrough(held.heldThrough)
	}
	return s.Covers(Role{Permissions: []Permission{p}})
}

// checkEdit refuses a change to a role by which the actor would gain, now or in a term that is still to come.
func (s Standing) checkEdit(ctx context.Context, tx *db.Tx, before, after Role) error {
	if err := s.RequireCovers([]Role{before, after}); err != nil {
		return err
	}
	terms, err := TermsOf(ctx, tx, s.Org, s.PersonID)
	if err != nil {
		return err
	}
	added := slices.DeleteFunc(slices.Clone(after.Permissions), before.Allows)
	for _, term := range terms {
		if term.Role.ID != before.ID || term.lastDay() < s.Org.Today(tx.Now()) {
			continue
		}
		if err := s.requireClearedToEdit(before); err != nil {
			return err
		}
		for _, p := range added {
			if !s.LastingThrough(term.lastDay()).Covers(Role{Permissions: []Permission{p}}) {
				return fault.New(fault.Forbidden,
					"You hold the {before} role for longer than you can {permission}, so you cannot add that to it. "+
						"Ask an admin.",
					msg.Text("before", before.Name),
					msg.Phrase("permission", p.Wording()))
			}
		}
	}
	return nil
}

// SaveRole edits a role or, with a zero ID, adds one.
func SaveRole(ctx context.Context, tx *db.Tx, st Standing, id uuid.UUID, draft RoleDraft) (Role, error) {
	all, err := ListRoles(ctx, tx, st.Org.ID)
	if err != nil {
		return Role{}, err
	}
	before, err := roleToSave(all, id)
	if err != nil {
		return Role{}, err
	}
	role, draftErr := draft.applyTo(before, all)
	if err := fault.Join(draftErr, st.checkEdit(ctx, tx, before, role)); err != nil {
		return role, err
	}
	if role.Leads() && !before.Leads() {
		if err := refuseMinorHolders(ctx, tx, st.Org, role); err != nil {
			return role, err
		}
	}
	if err := storeRole(ctx, tx, st.Org.ID, role, id == uuid.Nil); err != nil {
		return role, err
	}
	return role, st.Record(ctx, tx, audit.Event{
		Action:  "role.saved",
		Summary: msg.New("{actor} saved the role {subject}"),
		Subject: audit.Party{ID: role.ID, Name: role.Name},
		Detail:  role.describe(),
	})
}

// roleToSave finds a role or, with a zero ID, starts an empty one.
func roleToSave(all []Role, id uuid.UUID) (Role, error) {
	if id != uuid.Nil {
		return FindRole(all, id)
	}
	if len(all) >= maxRoles {
		return Role{}, fault.New(fault.Conflict,
			"An organization can have {limit} roles. Delete one first.", msg.Number("limit", maxRoles))
	}
	return Role{ID: db.NewID()}, nil
}

func storeRole(ctx context.Context, tx *db.Tx, orgID uuid.UUID, role Role, isNew bool) error {
	var keys strings.Builder
	for _, p := range role.Permissions {
		keys.WriteString(string(p) + " ")
	}
	if isNew {
		return accessdb.New(tx).InsertRole(ctx, accessdb.InsertRoleParams{
			OrgID:       orgID,
			ID:          role.ID,
			Name:        role.Name,
			Permissions: keys.String(),
			Position:    customPosition,
		})
	}
	return accessdb.New(tx).UpdateRole(ctx, accessdb.UpdateRoleParams{
		OrgID:       orgID,
		ID:          role.ID,
		Name:        role.Name,
		Permissions: keys.String(),
	})
}

// DeleteRole removes a role, and with it every grant of it.
func DeleteRole(ctx context.Context, tx *db.Tx, st Standing, id uuid.UUID) error {
	all, err := ListRoles(ctx, tx, st.Org.ID)
	if err != nil {
		return err
	}
	role, err := FindRole(all, id)
	if err != nil {
		return err
	}
	if err := st.checkEdit(ctx, tx, role, role); err != nil {
		return err
	}
	if role.Permanent() {
		return fault.New(fault.Conflict,
			"Every organization needs the {role} role. You can rename it.", msg.Text("role", role.Name))
	}
	if err := accessdb.New(tx).DeleteRole(ctx, accessdb.DeleteRoleParams{OrgID: st.Org.ID, ID: id}); err != nil {
		return err
	}
	return st.Record(ctx, tx, audit.Event{
		Action:  "role.deleted",
		Summary: msg.New("{actor} deleted the role {subject}"),
		Subject: audit.Party{ID: id, Name: role.Name},
	})
}

// describe lists what the role allows, for the audit log.
func (r Role) describe() msg.Message {
	var wordings []msg.Message
	for _, p := range r.Permissions {
		wordings = append(wordings, msg.New(p.Wording()))
	}
	return msg.Just(msg.Clauses("permissions", wordings...))
}
