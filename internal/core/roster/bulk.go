package roster

import (
	"context"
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

// Links are the parts of a person's record that are stored in other tables.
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
	// loaded is the age and account that the record had when it was read. It is nil for someone new.
	loaded *loadedFacts
}

type loadedFacts struct {
	age     age
	account uuid.NullUUID
}

func (s *Stored) ageChangeTo(e Entry) ageChange {
	person := Brief{ID: s.ID, Name: e.Name(), AccountID: s.loaded.account}
	return ageChange{person: person, was: s.loaded.age, now: e.age()}
}

// Name is the person's whole name.
func (e Entry) Name() string { return fullName(e.FirstName, e.LastName) }

// IsChild goes by the birth date or, without one, by the Child flag.
func (e Entry) IsChild(today string) bool { return isChild(e.Birthdate, e.Child, today) }

// KnownAdult reports whether a birth date, an account or children show that this is an adult. It is not enough that
// nobody has marked them as a child.
func (s *Stored) KnownAdult(today string) bool {
	return !s.IsChild(today) && (s.Birthdate != "" || s.HasAccount || s.HasChildren)
}

// LoadAll reads everyone, former members too, oldest record first. The caller decides who may see them.
func LoadAll(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (all []*Stored, err error) {
	const step = 2000
	q := rosterdb.New(tx)
	byID := map[uuid.UUID]*Stored{}
	for after := uuid.Nil; ; after = all[len(all)-1].ID {
		rows, err := q.PeopleAfter(ctx, rosterdb.PeopleAfterParams{OrgID: orgID, After: after, FetchRows: step})
		if err != nil {
			return nil, err
		}
		for i := range rows {
			r := rows[i]
			s := &Stored{ID: r.ID, HasAccount: r.AccountID.Valid, Ended: r.Ended, contacts: r.Contacts}
			s.Entry = Entry{
				FirstName: r.FirstName,
				LastName:  r.LastName,
				Email:     r.Email,
				Phone:     r.Phone,
				Birthdate: r.Birthdate,
				Child:     r.Child,
			}
			s.loaded = &loadedFacts{age: s.age(), account: r.AccountID}
			s.Details, err = record{Details: r.Details}.details()
			if err != nil {
				return nil, err
			}
			all = append(all, s)
			byID[s.ID] = s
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
	family, err := q.Guardianships(ctx, orgID)
	if err != nil {
		return err
	}
	for _, r := range family {
		of(r.ChildID).Guardians = append(of(r.ChildID).Guardians, r.GuardianID)
		of(r.GuardianID).HasChildren = true
	}
	places, err := q.AllPlaces(ctx, orgID)
	if err != nil {
		return err
	}
	for _, r := range places {
		of(r.PersonID).Groups = append(of(r.PersonID).Groups, r.GroupID)
	}
	values, err := q.AllValues(ctx, orgID)
	if err != nil {
		return err
	}
	for _, r := range values {
		of(r.PersonID).Values = append(of(r.PersonID).Values, Value{Field: r.FieldID, Text: r.Content})
	}
	aliases, err := q.AllAliases(ctx, orgID)
	if err != nil {
		return err
	}
	for _, r := range aliases {
		of(r.PersonID).Aliases = append(of(r.PersonID).Aliases, r.Alias)
	}
	return nil
}

// SaveAll adds or replaces records whose entries are already clean. A former member rejoins. The caller counts in
// joining how many people this adds to the roster.
func (s *Service) SaveAll(
	ctx context.Context,
	tx *db.Tx,
	by access.Standing,
	people iter.Seq[Stored],
	joining int,
) error {
	if err := RequireRoomFor(ctx, tx, by.Org.ID, joining); err != nil {
		return err
	}
	var ageChanges []ageChange
	rows := func(yield func([]any) bool) {
		for p := range people {
			if p.loaded != nil && p.loaded.age != p.age() {
				ageChanges = append(ageChanges, p.ageChangeTo(p.Entry))
			}
			if !yield(p.row()) {
				return
			}
		}
	}
	err := db.InBatches(rows, func(batch string) error {
		return rosterdb.New(tx).SavePeople(ctx, rosterdb.SavePeopleParams{
			OrgID: by.Org.ID,
			Now:   tx.Now(),
			Batch: batch,
		})
	})
	if err != nil {
		return err
	}
	for _, change := range ageChanges {
		if err := s.changeAge(ctx, tx, by, change); err != nil {
			return err
		}
	}
	return nil
}

// row is the record in the order that the query SavePeople reads.
func (s *Stored) row() []any {
	r := record{FirstName: s.FirstName, LastName: s.LastName, Email: s.Email, Phone: s.Phone, Contacts: s.contacts}
	return []any{
		s.ID, s.FirstName, s.LastName, s.Email, s.Phone, s.Birthdate, s.Child,
		db.ToJSON(sparseDetails(s.Details)), r.contactsWith(s.HomePhone), r.sortName(), r.searchText(),
	}
}

// LinkAll adds links to people, replacing the values of the custom fields that they name.
func (s *Service) LinkAll(ctx context.Context, tx *db.Tx, by access.Standing, links iter.Seq2[uuid.UUID, Links]) error {
	var guardianships []Guardianship
	for child, l := range links {
		for _, guardian := range l.Guardians {
			link := Guardianship{Child: child, Guardian: guardian, CheckedAt: tx.Now(), Routine: true}
			guardianships = append(guardianships, link)
		}
	}
	if err := s.Link(ctx, tx, by, guardianships...); err != nil {
		return err
	}
	q := rosterdb.New(tx)
	orgID := by.Org.ID
	groups := rowsOf(links, func(l Links) []uuid.UUID { return l.Groups }, func(id uuid.UUID) []any {
		return []any{id}
	})
	err := db.InBatches(groups, func(batch string) error {
		return q.AddPlaces(ctx, rosterdb.AddPlacesParams{OrgID: orgID, Batch: batch})
	})
	if err != nil {
		return err
	}
	values := rowsOf(links, func(l Links) []Value { return l.Values }, func(v Value) []any {
		return []any{v.Field, v.Text}
	})
	err = db.InBatches(values, func(batch string) error {
		return q.SaveValues(ctx, rosterdb.SaveValuesParams{OrgID: orgID, Batch: batch})
	})
	if err != nil {
		return err
	}
	aliases := rowsOf(links, func(l Links) []string { return l.Aliases }, func(alias string) []any {
		return []any{alias}
	})
	return db.InBatches(aliases, func(batch string) error {
		return q.AddAliases(ctx, rosterdb.AddAliasesParams{OrgID: orgID, Batch: batch})
	})
}

// Of yields the links as those of one person, for LinkAll.
func (l Links) Of(person uuid.UUID) iter.Seq2[uuid.UUID, Links] {
	return func(yield func(uuid.UUID, Links) bool) { yield(person, l) }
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
// It takes back what an import did, so a guardian is not remembered as removed.
func (s *Service) Unlink(ctx context.Context, tx *db.Tx, by access.Standing, person uuid.UUID, l Links) error {
	if err := s.unlinkEach(ctx, tx, by, person, l.Guardians); err != nil {
		return err
	}
	q := rosterdb.New(tx)
	orgID := by.Org.ID
	for _, id := range l.Groups {
		err := q.DeletePlace(ctx, rosterdb.DeletePlaceParams{OrgID: orgID, PersonID: person, GroupID: id})
		if err != nil {
			return err
		}
	}
	for _, v := range l.Values {
		err := q.DeleteValue(ctx, rosterdb.DeleteValueParams{OrgID: orgID, PersonID: person, FieldID: v.Field})
		if err != nil {
			return err
		}
	}
	for _, alias := range l.Aliases {
		err := q.DeleteAlias(ctx, rosterdb.DeleteAliasParams{OrgID: orgID, PersonID: person, Alias: alias})
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) unlinkEach(ctx context.Context, tx *db.Tx, by access.Standing, id uuid.UUID, ids []uuid.UUID) error {
	if len(ids) == 0 {
		return nil
	}
	child, err := Find(ctx, tx, by.Org, id)
	if err != nil {
		return err
	}
	guardians, err := FindEachEvenIfEnded(ctx, tx, by.Org.AsPlaces(), ids)
	if err != nil {
		return err
	}
	for _, guardian := range guardians {
		if _, err := s.unlink(ctx, tx, by, child, guardian); err != nil {
			return err
		}
	}
	return nil
}

// DeleteAll deletes records outright, with all that points at them. See InUse.
func DeleteAll(ctx context.Context, tx *db.Tx, place access.Place, ids []uuid.UUID) error {
	for some := range slices.Chunk(ids, 500) {
		err := rosterdb.New(tx).DeletePeople(ctx, rosterdb.DeletePeopleParams{OrgID: place.ID, Ids: db.IDList(some)})
		if err != nil {
			return err
		}
	}
	return nil
}
