package roster

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// Record is one person in full.
type Record struct {
	Person
	Details
	Fields []FieldValue `json:"fields,omitempty" doc:"The custom fields, for leaders."`
}

// opened is a record that the actor may see.
type opened struct {
	record
	// guardian is set for the actor's own child.
	guardian bool
	sight    Sight
}

// open is the one rule for who may see a person: the person, their guardian, or whoever has them in sight.
func open(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (o opened, err error) {
	if o.record, err = load(ctx, tx, st.Org.ID, id); err != nil {
		return o, err
	}
	guardians, err := rosterdb.New(tx).GuardiansOf(ctx, rosterdb.GuardiansOfParams{OrgID: st.Org.ID, ChildID: id})
	if err != nil {
		return o, err
	}
	o.guardian = slices.ContainsFunc(guardians, func(g rosterdb.Person) bool { return g.ID == st.PersonID })
	if o.sight, err = SightOf(ctx, tx, st); err != nil {
		return o, err
	}
	if !o.guardian && id != st.PersonID && !o.sight.includes(id) {
		return opened{}, errNoSuchPerson
	}
	return o, nil
}

// hidden returns the child's email and phone where they are really another
// adult's, which a guardian must not learn through the child.
func (o opened) hidden(ctx context.Context, tx *db.Tx, st access.Standing) (email, phone string, err error) {
	anothers := func(contact string) string {
		if contact == "" || err != nil {
			return ""
		}
		var holders []rosterdb.HoldersOfContactRow
		holders, err = rosterdb.New(tx).HoldersOfContact(ctx, rosterdb.HoldersOfContactParams{OrgID: o.OrgID, ID: o.ID, Pattern: "% " + contact + " %"})
		adults := slices.DeleteFunc(holders, func(h rosterdb.HoldersOfContactRow) bool {
			return isChild(h.Birthdate, h.Child, st.Org.Today(tx.Now()))
		})
		if len(adults) == 0 || slices.ContainsFunc(adults, func(h rosterdb.HoldersOfContactRow) bool { return h.ID == st.PersonID }) {
			return ""
		}
		return contact
	}
	email, phone = anothers(o.Email), anothers(o.Phone)
	return email, phone, err
}

func (o opened) view(ctx context.Context, tx *db.Tx, st access.Standing) (view Record, err error) {
	people := []Person{o.person(st.Org.Today(tx.Now()))}
	if err := attach(ctx, tx, st.Org, people); err != nil {
		return view, err
	}
	view.Person = people[0]
	if o.ID != st.PersonID && !o.guardian {
		o.sight.trim(&view.Person)
	}
	if o.sight.Full(o.ID) {
		if view.Fields, err = valuesOf(ctx, tx, st.Org.ID, o.ID); err != nil {
			return view, err
		}
	}
	if o.ID == st.PersonID || o.sight.Full(o.ID) {
		view.Details, err = o.details()
		return view, err
	}
	if !o.guardian {
		return view, nil
	}
	email, phone, err := o.hidden(ctx, tx, st)
	view.Email, view.Phone = strings.TrimPrefix(view.Email, email), strings.TrimPrefix(view.Phone, phone)
	return view, err
}

func show(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (Record, error) {
	o, err := open(ctx, tx, st, id)
	if err != nil {
		return Record{}, err
	}
	return o.view(ctx, tx, st)
}

// Get opens one person's record.
func (s *Service) Get(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Record, error) {
	return access.Read(ctx, s.db, a, slug, access.Enter, func(tx *db.Tx, st access.Standing) (Record, error) {
		return show(ctx, tx, st, id)
	})
}

// Photo returns a person's photo as a JPEG, to those who may see the person or their listing.
func (s *Service) Photo(ctx context.Context, a access.Actor, slug string, id uuid.UUID) ([]byte, error) {
	o, err := access.Read(ctx, s.db, a, slug, access.Enter, func(tx *db.Tx, st access.Standing) (opened, error) {
		if r, err := load(ctx, tx, st.Org.ID, id); err == nil && r.shows("photo", st.Org.Today(tx.Now())) && requireFellow(st) == nil {
			return opened{record: r}, nil
		}
		return open(ctx, tx, st, id)
	})
	if err != nil {
		return nil, err
	}
	if o.Photo == "" {
		return nil, fault.New(fault.NotFound, "That person has no photo.")
	}
	return s.files.Read(ctx, o.Photo)
}

// OwnChildren lists the actor's children in an organization.
func (s *Service) OwnChildren(ctx context.Context, a access.Actor, slug string) ([]Person, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]Person, error) {
		rows, err := rosterdb.New(tx).ChildrenOf(ctx, rosterdb.ChildrenOfParams{OrgID: st.Org.ID, GuardianID: st.PersonID})
		if err != nil {
			return nil, err
		}
		children := make([]Person, len(rows))
		for i, row := range rows {
			view, err := show(ctx, tx, st, row.ID)
			if err != nil {
				return nil, err
			}
			children[i] = view.Person
		}
		return children, nil
	})
}

// Household lists the actor and their own children.
func (s *Service) Household(ctx context.Context, a access.Actor, slug string) ([]Brief, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]Brief, error) { return Household(ctx, tx, st) })
}
