package importer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/roster"
	"muster/internal/feature/importer/importerdb"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Undo takes back what an import did, except where that would lose something newer: a detail that
// was edited since stays, and so does someone who has gained a sign-in, a role, money or the like.
func (s *Service) Undo(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Import, error) {
	return access.Change(ctx, s.db, a, slug, access.MovePeople, func(tx *db.Tx, st access.Standing) (Import, error) {
		r, err := loadAt(ctx, tx, st.Org.ID, id, Done)
		if err != nil {
			return Import{}, err
		}
		u, err := newUndoer(ctx, tx, st.Org, id)
		if err == nil {
			err = u.undo(ctx, tx, r)
		}
		if err != nil {
			return Import{}, err
		}
		r.Status, r.Kept = Undone, u.kept
		return r.Import, errors.Join(r.save(ctx, tx), st.Record(ctx, tx, audit.Event{
			Action: "import.undone", Summary: msg.New("{actor} undid an import"), Subject: audit.Party{ID: id},
			Detail: msg.Unconverted(fmt.Sprintf("Removed: %d. Restored: %d. Kept, being in use: %d.", len(u.removed), len(u.restored), u.kept)),
		}))
	})
}

type undoer struct {
	place   access.Place
	changes []importerdb.ChangesRow
	people  map[uuid.UUID]*roster.Stored
	inUse   map[uuid.UUID]bool

	removed  []uuid.UUID
	restored []roster.Stored
	kept     int
}

func newUndoer(ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID) (*undoer, error) {
	q, u := importerdb.New(tx), &undoer{place: place, people: map[uuid.UUID]*roster.Stored{}}
	all, allErr := roster.LoadAll(ctx, tx, place.ID)
	later, laterErr := q.ChangedLater(ctx, importerdb.ChangedLaterParams{OrgID: place.ID, ImportID: id})
	var changesErr, err error
	u.changes, changesErr = q.Changes(ctx, importerdb.ChangesParams{OrgID: place.ID, ImportID: id})
	u.inUse, err = roster.InUse(ctx, tx, place.ID)
	if err := errors.Join(allErr, laterErr, changesErr, err); err != nil {
		return nil, err
	}
	for _, s := range all {
		u.people[s.ID] = s
	}
	for _, id := range later {
		u.inUse[id] = true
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

func (u *undoer) undo(ctx context.Context, tx *db.Tx, r *record) (err error) {
	q := importerdb.New(tx)
	for _, c := range u.changes {
		switch person := u.people[c.PersonID]; {
		case c.Added && u.inUse[c.PersonID]:
			u.kept++
		case c.Added:
			u.removed = append(u.removed, c.PersonID)
		case !person.Ended:
			err = u.restore(ctx, tx, *person, c.Content)
		}
		if err != nil {
			return err
		}
	}
	if err := roster.SaveAll(ctx, tx, r.orgID, slices.Values(u.restored), 0); err != nil {
		return err
	}
	err = errors.Join(q.DeleteChanges(ctx, importerdb.DeleteChangesParams{OrgID: r.orgID, ImportID: r.ID}), roster.DeleteAll(ctx, tx, u.place, u.removed))
	for _, id := range r.Groups {
		err = errors.Join(err, q.DeleteUnusedGroup(ctx, importerdb.DeleteUnusedGroupParams{OrgID: r.orgID, ID: id, Mention: "%" + id.String() + "%"}))
	}
	for _, id := range r.Fields {
		err = errors.Join(err, q.DeleteUnusedField(ctx, importerdb.DeleteUnusedFieldParams{OrgID: r.orgID, ID: id}))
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
	err = errors.Join(
		roster.Unlink(ctx, tx, u.place.ID, person.ID, c.Gained),
		roster.LinkAll(ctx, tx, u.place.ID, func(yield func(uuid.UUID, roster.Links) bool) { yield(person.ID, earlier) }),
	)
	if err != nil || !c.Rejoined || person.HasAccount {
		u.restored = append(u.restored, person)
		return err
	}
	if err := roster.SaveAll(ctx, tx, u.place.ID, slices.Values([]roster.Stored{person}), 0); err != nil || u.inUse[person.ID] {
		return err
	}
	return roster.Release(ctx, tx, u.place, person.ID)
}
