package safeguard

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/feature/safeguard/safeguarddb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// ClearancesPath is the leaders' page, within an organization.
const ClearancesPath = "/admin-portal/safety"

const maxTypes = 20

func types(ctx context.Context, tx *db.Tx, orgID uuid.UUID) ([]access.ClearanceType, error) {
	r, err := access.LoadRegister(ctx, tx, orgID)
	return r.Types[orgID], err
}

// FindType picks one of types by its ID.
func FindType(all []access.ClearanceType, id uuid.UUID) (access.ClearanceType, error) {
	if at := slices.IndexFunc(all, func(t access.ClearanceType) bool { return t.ID == id }); at >= 0 {
		return all[at], nil
	}
	return access.ClearanceType{}, fault.New(fault.NotFound, "That clearance was not found. It may have been deleted.")
}

// Types lists those that apply in an organization: its own, and its networks'.
func (s *Service) Types(ctx context.Context, a access.Actor, slug string) ([]access.ClearanceType, error) {
	return access.Read(ctx, s.db, a, slug, access.RecordClearances, func(tx *db.Tx, st access.Standing) ([]access.ClearanceType, error) {
		return types(ctx, tx, st.Org.ID)
	})
}

// ownType finds one that the actor may change. Someone whose own has lapsed may not
// lift the rule; someone who never had one may, or a lone admin could be shut out by a slip.
func ownType(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (access.ClearanceType, error) {
	all, loadErr := types(ctx, tx, st.Org.ID)
	t, err := FindType(all, id)
	switch err := fault.Join(loadErr, err); {
	case err != nil:
		return t, err
	case t.OrgID != st.Org.ID:
		return t, fault.New(fault.Forbidden, "%s requires that, so only it can change it.", t.DefinedBy)
	case slices.ContainsFunc(st.Gaps, func(c access.Clearance) bool { return c.Type.ID == id && c.State == access.Lapsed }):
		return t, fault.New(fault.Forbidden, "Your own “%s” has run out, so you cannot change who needs it. Ask another leader.", t.Name)
	}
	return t, nil
}

// SaveType edits a clearance or, with a zero ID, adds one.
func (s *Service) SaveType(ctx context.Context, a access.Actor, slug string, id uuid.UUID, rule access.ClearanceRule) (access.ClearanceType, error) {
	return access.Change(ctx, s.db, a, slug, access.ManageClearances, func(tx *db.Tx, st access.Standing) (t access.ClearanceType, err error) {
		all, typesErr := types(ctx, tx, st.Org.ID)
		roles, rolesErr := access.ListRoles(ctx, tx, st.Org.ID)
		if t = (access.ClearanceType{ID: db.NewID(), OrgID: st.Org.ID, DefinedBy: st.Org.Name}); id != uuid.Nil {
			t, err = ownType(ctx, tx, st, id)
		} else if len(all) >= maxTypes {
			err = fault.New(fault.Conflict, "An organization can have %d clearances.", maxTypes)
		}
		var check input.Check
		t.ClearanceRule = access.ClearanceRule{
			Name: check.Line("name", "its name", rule.Name, input.MaxName), Roles: slices.Compact(slices.Sorted(slices.Values(rule.Roles))),
			RequiredFrom: cmp.Or(check.OptionalDate("required_from", rule.RequiredFrom), st.Org.Today(tx.Now())), Below: rule.Below,
		}
		if slices.ContainsFunc(all, func(other access.ClearanceType) bool {
			return other.ID != t.ID && strings.EqualFold(other.Name, t.Name)
		}) {
			check.Fail("name", "There is already a clearance with that name.")
		}
		names := selected(&check, t.Roles, roles)
		if err := fault.Join(typesErr, rolesErr, err, check.Err()); err != nil {
			return t, err
		}
		return t, errors.Join(
			safeguarddb.New(tx).SaveType(ctx, safeguarddb.SaveTypeParams{OrgID: t.OrgID, ID: t.ID, Name: t.Name, Roles: strings.Join(t.Roles, " "), RequiredFrom: t.RequiredFrom, Shared: t.Below}),
			st.Record(ctx, tx, audit.Event{Action: "clearance.defined", Summary: msg.New("{actor} set who needs the clearance {subject}"), Subject: audit.Party{ID: t.ID, Name: t.Name}, Detail: msg.Just(msg.List("roles", names...))}),
		)
	})
}

// selected checks the selectors, which it may respell, and names them.
func selected(check *input.Check, selectors []string, roles []access.Role) (names []msg.Message) {
	for i, selector := range selectors {
		at := slices.IndexFunc(roles, func(r access.Role) bool { return selector == r.Selector() || selector == r.ID.String() })
		if selector == access.AllLeaders {
			names = append(names, msg.New("Every leader"))
		} else if at >= 0 {
			selectors[i] = roles[at].Selector()
			names = append(names, msg.Just(msg.Text("role", roles[at].Name)))
		}
	}
	if len(names) == 0 || len(names) < len(selectors) {
		check.Fail("roles", "Choose who needs it, from the list.")
	}
	return names
}

// DeleteType stops asking for a clearance, and deletes this organization's records of it.
func (s *Service) DeleteType(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.ManageClearances, func(tx *db.Tx, st access.Standing) error {
		t, err := ownType(ctx, tx, st, id)
		if err != nil {
			return err
		}
		q := safeguarddb.New(tx)
		return errors.Join(
			q.DeleteType(ctx, safeguarddb.DeleteTypeParams{OrgID: t.OrgID, ID: id}), q.DeleteRecordsOfType(ctx, safeguarddb.DeleteRecordsOfTypeParams{OrgID: t.OrgID, TypeID: id}),
			st.Record(ctx, tx, audit.Event{Action: "clearance.dropped", Summary: msg.New("{actor} stopped asking for the clearance {subject}"), Subject: audit.Party{ID: id, Name: t.Name}}),
		)
	})
}
