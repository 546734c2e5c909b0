package roster

import (
	"context"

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
}

// opened is a record that the actor may see.
type opened struct {
	record
	// guardian is set for the actor's own child; others holds the child's other guardians.
	guardian bool
	others   []record
	own      record
}

// open is the one rule for who may see a person: a leader, the person, or their guardian.
func open(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (o opened, err error) {
	if o.record, err = load(ctx, tx, st.Org.ID, id); err != nil {
		return o, err
	}
	guardians, err := rosterdb.New(tx).GuardiansOf(ctx, rosterdb.GuardiansOfParams{OrgID: st.Org.ID, ChildID: id})
	if err != nil {
		return o, err
	}
	for _, g := range guardians {
		if g.ID == st.PersonID {
			o.guardian, o.own = true, record(g)
		} else {
			o.others = append(o.others, record(g))
		}
	}
	if !o.guardian && id != st.PersonID && !st.Can(access.ViewPeople) {
		return opened{}, errNoSuchPerson
	}
	return o, nil
}

// anothers reports whether a child's email or phone is really another guardian's.
func (o opened) anothers(contact string) bool {
	has := func(r record) bool {
		d, _ := r.details() // unreadable details hold no phone number
		return contact == r.Email || contact == r.Phone || contact == d.HomePhone
	}
	for _, other := range o.others {
		if contact != "" && has(other) && !has(o.own) {
			return true
		}
	}
	return false
}

// view keeps one guardian from learning another's contact details through their child.
func (o opened) view(ctx context.Context, tx *db.Tx, st access.Standing) (view Record, err error) {
	people := []Person{o.person(st.Org.Today(tx.Now()))}
	if err := attach(ctx, tx, st.Org.ID, people); err != nil {
		return view, err
	}
	view.Person = people[0]
	if o.ID == st.PersonID || st.Can(access.ViewPeople) {
		view.Details, err = o.details()
		return view, err
	}
	if o.anothers(o.Email) {
		view.Email = ""
	}
	if o.anothers(o.Phone) {
		view.Phone = ""
	}
	return view, nil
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
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Record, error) {
		return show(ctx, tx, st, id)
	})
}

// Photo returns a person's photo as a JPEG, to those who may see the person.
func (s *Service) Photo(ctx context.Context, a access.Actor, slug string, id uuid.UUID) ([]byte, error) {
	o, err := access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (opened, error) { return open(ctx, tx, st, id) })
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
