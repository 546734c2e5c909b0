package imports

import (
	"context"
	"slices"
	"strconv"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/roster"
	"muster/internal/feature/imports/importsdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Undo takes back what an import did, except where that would lose something newer: a detail that
// was edited since stays, and so does someone who has gained a sign-in, a role, money or the like.
func (s *Service) Undo(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Import, error) {
	return access.WriteResult(ctx, s.db, a, slug, access.MovePeople,
		func(tx *db.Tx, st access.Standing) (Import, error) {
			r, err := loadAt(ctx, tx, st.Org.ID, id, Done)
			if err != nil {
				return Import{}, err
			}
			u, err := s.newUndoer(ctx, tx, st, id)
			if err != nil {
				return Import{}, err
			}
			err = u.undo(ctx, tx, r)
			if err != nil {
				return Import{}, err
			}
			r.Status, r.Kept = Undone, u.kept
			if err := r.save(ctx, tx); err != nil {
				return Import{}, err
			}
			return r.Import, st.Record(ctx, tx, audit.Event{
				Action: "import.undone", Summary: msg.New("{actor} undid an import"), Subject: audit.Party{ID: id},
				Detail: msg.New(
					"Removed: {removed}. Restored: {restored}. Kept, being in use: {kept}.",
					msg.Number("removed", len(u.removed)),
					msg.Number("restored", len(u.restored)),
					msg.Number("kept", u.kept),
				),
			})
		})
}

type undoer struct {
	leader  access.Standing
	roster  *roster.Service
	changes []importsdb.ChangesRow
	people  map[uuid.UUID]*roster.Stored
	inUse   map[uuid.UUID]bool

	removed  []uuid.UUID
	restored []roster.Stored
	kept     int
}

func (s *Service) newUndoer(ctx context.Context, tx *db.Tx, by access.Standing, id uuid.UUID) (*undoer, error) {
	q := importsdb.New(tx)
	place := by.Org
	u := &undoer{leader: by, roster: s.roster, people: map[uuid.UUID]*roster.Stored{}}
	all, err := roster.LoadAll(ctx, tx, place.ID)
	if err != nil {
		return nil, err
	}
	later, err := q.ChangedLater(ctx, importsdb.ChangedLaterParams{OrgID: place.ID, ImportID: id})
	if err != nil {
		return nil, err
	}
	u.changes, err = q.Changes(ctx, importsdb.ChangesParams{OrgID: place.ID, ImportID: id})
	if err != nil {
		return nil, err
	}
	u.inUse, err = roster.InUse(ctx, tx, place.ID)
	if err != nil {
		return nil, err
	}
	for _, stored := range all {
		u.people[stored.ID] = stored
	}
	for _, id := range later {
		u.inUse[id] = true
	}
	if err := u.keepDisputed(ctx, tx); err != nil {
		return nil, err
	}
	for _, c := range u.changes {
		if c.Added && u.inUse[c.PersonID] {
			for _, guardian := range u.people[c.PersonID].Guardians {
				u.inUse[guardian] = true
			}
		}
	}
	return u, nil
}

// keepDisputed leaves on the roster a child whom the leader shares with another guardian.
func (u *undoer) keepDisputed(ctx context.Context, tx *db.Tx) error {
	children, err := roster.ChildrenOf(ctx, tx, u.leader.Org, u.leader.PersonID)
	if err != nil {
		return err
	}
	for _, child := range children {
		err := roster.RefuseSeparatingOwnChild(ctx, tx, u.leader, child)
		if fault.Is(err, fault.Forbidden) {
			u.inUse[child.ID] = true
		} else if err != nil {
			return err
		}
	}
	return nil
}

// tellGuardians must run before someone is taken off the roster. It does nothing unless a guardian has an account.
func (u *undoer) tellGuardians(ctx context.Context, tx *db.Tx, id uuid.UUID) error {
	hasAccount := func(guardian uuid.UUID) bool { return u.people[guardian].HasAccount }
	if !slices.ContainsFunc(u.people[id].Guardians, hasAccount) {
		return nil
	}
	child, err := roster.Find(ctx, tx, u.leader.Org, id)
	if err != nil {
		return err
	}
	return u.roster.PrepareChildRemoval(ctx, tx, u.leader, child)
}

func (u *undoer) undo(ctx context.Context, tx *db.Tx, r *record) (err error) {
	q := importsdb.New(tx)
	for _, c := range u.changes {
		switch person := u.people[c.PersonID]; {
		case c.Added && u.inUse[c.PersonID]:
			u.kept++
		case c.Added:
			u.removed = append(u.removed, c.PersonID)
			err = u.tellGuardians(ctx, tx, c.PersonID)
		case !person.Ended:
			err = u.restore(ctx, tx, *person, c.Content)
		}
		if err != nil {
			return err
		}
	}
	if err := u.roster.SaveAll(ctx, tx, u.leader, slices.Values(u.restored), 0); err != nil {
		return err
	}
	if err := q.DeleteChanges(ctx, importsdb.DeleteChangesParams{OrgID: r.orgID, ImportID: r.ID}); err != nil {
		return err
	}
	if err := roster.DeleteAll(ctx, tx, u.leader.Org, u.removed); err != nil {
		return err
	}
	for _, id := range r.Groups {
		err := q.DeleteUnusedGroup(ctx, importsdb.DeleteUnusedGroupParams{
			OrgID:   r.orgID,
			ID:      id,
			Mention: "%" + id.String() + "%",
		})
		if err != nil {
			return err
		}
	}
	for _, id := range r.Fields {
		if err := q.DeleteUnusedField(ctx, importsdb.DeleteUnusedFieldParams{OrgID: r.orgID, ID: id}); err != nil {
			return err
		}
	}
	return err
}

// restore puts back each thing that is still as the import left it.
func (u *undoer) restore(ctx context.Context, tx *db.Tx, person roster.Stored, content string) error {
	c, err := db.FromJSON[change](content)
	if err != nil {
		return err
	}
	for _, part := range roster.Parts {
		if swap, ok := c.Swaps[part.Key]; ok && *part.In(&person.Entry) == swap[1] {
			*part.In(&person.Entry) = swap[0]
		}
	}
	var earlier roster.Links
	for key, swap := range c.Swaps {
		old := roster.Value{Field: input.ID(key), Text: swap[0]}
		switch in := flags[key]; {
		case in != nil:
			*in(&person.Entry) = swap[0] == strconv.FormatBool(true)
		case swap[1] == "" || person.Value(old.Field) != swap[1]:
		case old.Text == "":
			c.Gained.Values = append(c.Gained.Values, old)
		default:
			earlier.Values = append(earlier.Values, old)
		}
	}
	refusal := roster.CheckAge(ctx, tx, u.leader, u.people[person.ID], person.Entry)
	if fault.Is(refusal, fault.Internal) {
		return refusal
	}
	if refusal != nil {
		// They have since become a guardian or a leader, say, so their old age no longer fits.
		person.Birthdate, person.Child = u.people[person.ID].Birthdate, u.people[person.ID].Child
	}
	if err := u.roster.Unlink(ctx, tx, u.leader, person.ID, c.Gained); err != nil {
		return err
	}
	if err := u.roster.LinkAll(ctx, tx, u.leader, earlier.Of(person.ID)); err != nil {
		return err
	}
	if !c.Rejoined || person.HasAccount {
		u.restored = append(u.restored, person)
		return nil
	}
	if err := u.roster.SaveAll(ctx, tx, u.leader, slices.Values([]roster.Stored{person}), 0); err != nil {
		return err
	}
	if u.inUse[person.ID] {
		return nil
	}
	if err := u.tellGuardians(ctx, tx, person.ID); err != nil {
		return err
	}
	return u.roster.Release(ctx, tx, u.leader.Org, person.ID)
}
