package roster

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
	"muster/internal/infra/paging"
)

// List searches the roster, in order of last name.
func (s *Service) List(ctx context.Context, a access.Actor, slug string, query paging.Query) (paging.Page[Person], error) {
	return access.Read(ctx, s.db, a, slug, access.ViewPeople, func(tx *db.Tx, st access.Standing) (page paging.Page[Person], err error) {
		w, err := query.Window()
		if err != nil {
			return page, err
		}
		rows, err := rosterdb.New(tx).List(ctx, rosterdb.ListParams{
			OrgID: st.Org.ID, AfterKey: w.After.Key, AfterID: w.After.ID,
			Like0: w.Like[0], Like1: w.Like[1], Like2: w.Like[2], Like3: w.Like[3], FetchRows: w.Fetch,
		})
		if err != nil {
			return page, err
		}
		page = paging.Cut(w, rows, func(r rosterdb.Person) (Person, paging.Cursor) {
			return record(r).person(), paging.Cursor{Key: r.SortName, ID: r.ID}
		})
		return page, attachRoles(ctx, tx, st.Org.ID, page.Items)
	})
}

// Get opens one person's record. Everyone may open their own.
func (s *Service) Get(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Person, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Person, error) {
		if id != st.PersonID && !st.Can(access.ViewPeople) {
			return Person{}, errNoSuchPerson
		}
		r, err := load(ctx, tx, st.Org.ID, id)
		if err != nil {
			return Person{}, err
		}
		people := []Person{r.person()}
		err = attachRoles(ctx, tx, st.Org.ID, people)
		return people[0], err
	})
}

// Count is how many people are on the roster.
func (s *Service) Count(ctx context.Context, a access.Actor, slug string) (int64, error) {
	return access.Read(ctx, s.db, a, slug, access.ViewPeople, func(tx *db.Tx, st access.Standing) (int64, error) {
		return rosterdb.New(tx).Count(ctx, st.Org.ID)
	})
}

func attachRoles(ctx context.Context, tx *db.Tx, orgID uuid.UUID, people []Person) error {
	ids := make([]uuid.UUID, len(people))
	byID := make(map[uuid.UUID]*Person, len(people))
	for i := range people {
		ids[i], byID[people[i].ID] = people[i].ID, &people[i]
	}
	roles, err := access.ListRoles(ctx, tx, orgID)
	if err != nil {
		return err
	}
	grants, err := rosterdb.New(tx).GrantsOfPage(ctx, rosterdb.GrantsOfPageParams{OrgID: orgID, People: db.IDList(ids)})
	for _, role := range roles {
		for _, g := range grants {
			if p := byID[g.PersonID]; g.RoleID == role.ID {
				p.Roles = append(p.Roles, Named{ID: role.ID, Name: role.Name})
			}
		}
	}
	return err
}
