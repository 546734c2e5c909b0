package roster

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
)

// Value is what a person has in one custom field.
type Value struct {
	Field uuid.UUID `json:"field"`
	Text  string    `json:"text"`
}

// Links are the parts of a person's record that are kept beside it.
type Links struct {
	Guardians []uuid.UUID `json:"guardians,omitempty"`
	Groups    []uuid.UUID `json:"groups,omitempty"`
	Values    []Value     `json:"values,omitempty"`
	Aliases   []string    `json:"aliases,omitempty"`
}

// Value is what the links hold in a custom field.
func (l Links) Value(field uuid.UUID) string {
	if at := slices.IndexFunc(l.Values, func(v Value) bool { return v.Field == field }); at >= 0 {
		return l.Values[at].Text
	}
	return ""
}

// Stored is a record as the use cases that work on a whole roster read and write it.
type Stored struct {
	ID uuid.UUID
	Entry
	Links
	HasAccount, HasChildren, Ended bool

	contacts string
}

// Name is the person's whole name.
func (e Entry) Name() string { return fullName(e.FirstName, e.LastName) }

// IsChild goes by the birth date or, lacking one, by what was said.
func (e Entry) IsChild(today string) bool { return isChild(e.Birthdate, e.Child, today) }

// KnownAdult tells an adult from someone whom nobody has called a child.
func (s *Stored) KnownAdult(today string) bool {
	return !s.IsChild(today) && (s.Birthdate != "" || s.HasAccount || s.HasChildren)
}

// LoadAll reads everyone, former members too, oldest record first. The caller decides who may see them.
func LoadAll(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (all []*Stored, err error) {
	const step = 2000
	q, byID := rosterdb.New(tx), map[uuid.UUID]*Stored{}
	for after := uuid.Nil; ; after = all[len(all)-1].ID {
		rows, err := q.PeopleAfter(ctx, rosterdb.PeopleAfterParams{OrgID: orgID, After: after, FetchRows: step})
		for i := 0; err == nil && i < len(rows); i++ {
			r := rows[i]
			s := &Stored{ID: r.ID, HasAccount: r.AccountID.Valid, Ended: r.Ended, contacts: r.Contacts}
			s.Entry = Entry{FirstName: r.FirstName, LastName: r.LastName, Email: r.Email, Phone: r.Phone, Birthdate: r.Birthdate, Child: r.Child}
			s.Details, err = record{Details: r.Details}.details()
			all, byID[s.ID] = append(all, s), s
		}
		if err != nil {
			return nil, err
		}
		if len(rows) < step {
			return all, loadLinks(ctx, q, orgID, byID)
		}
	}
}

func loadLinks(ctx context.Context, q *rosterdb.Queries, orgID uuid.UUID, byID map[uuid.UUID]*Stored) error {
	// Someone who was added between two of these reads is passed over.
	of := func(id uuid.UUID) *Stored {
		if s := byID[id]; s != nil {
			return s
		}
		return new(Stored)
	}
	family, familyErr := q.Guardianships(ctx, orgID)
	for _, r := range family {
		of(r.ChildID).Guardians, of(r.GuardianID).HasChildren = append(of(r.ChildID).Guardians, r.GuardianID), true
	}
	places, placesErr := q.AllPlaces(ctx, orgID)
	for _, r := range places {
		of(r.PersonID).Groups = append(of(r.PersonID).Groups, r.GroupID)
	}
	values, valuesErr := q.AllValues(ctx, orgID)
	for _, r := range values {
		of(r.PersonID).Values = append(of(r.PersonID).Values, Value{r.FieldID, r.Content})
	}
	aliases, err := q.AllAliases(ctx, orgID)
	for _, r := range aliases {
		of(r.PersonID).Aliases = append(of(r.PersonID).Aliases, r.Alias)
	}
	return errors.Join(familyErr, placesErr, valuesErr, err)
}

// SaveAll adds or replaces records whose entries are already clean. A former member rejoins.
// joining is how many more that puts on the roster.
func SaveAll(ctx context.Context, tx *db.Tx, orgID uuid.UUID, people iter.Seq[Stored], joining int) error {
	if err := RequireRoomFor(ctx, tx, orgID, joining); err != nil {
		return err
	}
	return db.InBatches(func(yield func([]any) bool) {
		for s := range people {
			r := record{FirstName: s.FirstName, LastName: s.LastName, Email: s.Email, Phone: s.Phone, Contacts: s.contacts}
			row := []any{s.ID, s.FirstName, s.LastName, s.Email, s.Phone, s.Birthdate, s.Child, db.ToJSON(sparseDetails(s.Details)), r.contactsWith(s.HomePhone), r.sortName(), r.searchText()}
			if !yield(row) {
				return
			}
		}
	}, func(batch string) error {
		return rosterdb.New(tx).SavePeople(ctx, rosterdb.SavePeopleParams{OrgID: orgID, Now: tx.Now(), Batch: batch})
	})
}

// LinkAll adds links to people, replacing the values of the custom fields that they name.
func LinkAll(ctx context.Context, tx *db.Tx, orgID uuid.UUID, links iter.Seq2[uuid.UUID, Links]) error {
	q := rosterdb.New(tx)
	one := func(id uuid.UUID) []any { return []any{id} }
	err := db.InBatches(rowsOf(links, func(l Links) []uuid.UUID { return l.Guardians }, one), func(batch string) error {
		return q.AddGuardianships(ctx, rosterdb.AddGuardianshipsParams{OrgID: orgID, Batch: batch})
	})
	if err == nil {
		err = db.InBatches(rowsOf(links, func(l Links) []uuid.UUID { return l.Groups }, one), func(batch string) error {
			return q.AddPlaces(ctx, rosterdb.AddPlacesParams{OrgID: orgID, Batch: batch})
		})
	}
	if err == nil {
		err = db.InBatches(rowsOf(links, func(l Links) []Value { return l.Values }, func(v Value) []any { return []any{v.Field, v.Text} }), func(batch string) error {
			return q.SaveValues(ctx, rosterdb.SaveValuesParams{OrgID: orgID, Batch: batch})
		})
	}
	if err != nil {
		return err
	}
	return db.InBatches(rowsOf(links, func(l Links) []string { return l.Aliases }, func(alias string) []any { return []any{alias} }), func(batch string) error {
		return q.AddAliases(ctx, rosterdb.AddAliasesParams{OrgID: orgID, Batch: batch})
	})
}

// rowsOf yields a row for each link of one kind, led by the person's ID.
func rowsOf[T any](links iter.Seq2[uuid.UUID, Links], kind func(Links) []T, columns func(T) []any) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		for person, l := range links {
			for _, link := range kind(l) {
				if !yield(append([]any{person}, columns(link)...)) {
					return
				}
			}
		}
	}
}

// Unlink takes links from a person, clearing the custom fields that they name.
func Unlink(ctx context.Context, tx *db.Tx, orgID, person uuid.UUID, l Links) (err error) {
	q := rosterdb.New(tx)
	for _, id := range l.Guardians {
		_, failed := q.DeleteGuardianship(ctx, rosterdb.DeleteGuardianshipParams{OrgID: orgID, ChildID: person, GuardianID: id})
		err = errors.Join(err, failed)
	}
	for _, id := range l.Groups {
		err = errors.Join(err, q.DeletePlace(ctx, rosterdb.DeletePlaceParams{OrgID: orgID, PersonID: person, GroupID: id}))
	}
	for _, v := range l.Values {
		err = errors.Join(err, q.DeleteValue(ctx, rosterdb.DeleteValueParams{OrgID: orgID, PersonID: person, FieldID: v.Field}))
	}
	for _, alias := range l.Aliases {
		err = errors.Join(err, q.DeleteAlias(ctx, rosterdb.DeleteAliasParams{OrgID: orgID, PersonID: person, Alias: alias}))
	}
	return err
}

// DeleteAll deletes records outright, with all that points at them. See InUse.
func DeleteAll(ctx context.Context, tx *db.Tx, place access.Place, ids []uuid.UUID) error {
	for some := range slices.Chunk(ids, 500) {
		if err := rosterdb.New(tx).DeletePeople(ctx, rosterdb.DeletePeopleParams{OrgID: place.ID, Ids: db.IDList(some)}); err != nil {
			return err
		}
	}
	return nil
}
