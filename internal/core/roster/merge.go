package roster

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// merge is two records, and the one that they become.
type merge struct {
	keep, other side
	result      record
	// gained are the custom values and aliases that the result takes on.
	gained Links
}

// Merge makes two records one. The first is kept, and takes over everything that points at the other.
func (s *Service) Merge(
	ctx context.Context,
	a access.Actor,
	slug string,
	id, otherID uuid.UUID,
	how MergeChoices,
) error {
	return access.Write(ctx, s.db, a, slug, access.MovePeople, func(tx *db.Tx, st access.Standing) error {
		m, err := planMerge(ctx, tx, st, id, otherID, how)
		if err != nil {
			return err
		}
		if err := s.runHooks(ctx, tx, st, m, func(h Hooks) MergeHook { return h.BeforeMerge }); err != nil {
			return err
		}
		if err := s.writeMerge(ctx, tx, st, m); err != nil {
			return err
		}
		if err := s.runHooks(ctx, tx, st, m, func(h Hooks) MergeHook { return h.AfterMerge }); err != nil {
			return err
		}
		return st.Record(ctx, tx, audit.Event{
			Action:  "person.merged",
			Summary: msg.New("{actor} merged a second record into that of {subject}"),
			Subject: m.result.party(),
			Detail:  msg.New("It was {id}", msg.Text("id", m.other.ID.String())),
		})
	})
}

func planMerge(
	ctx context.Context,
	tx *db.Tx,
	by access.Standing,
	id, otherID uuid.UUID,
	how MergeChoices,
) (merge, error) {
	sides, err := loadSides(ctx, tx, by, id, otherID)
	if err != nil {
		return merge{}, err
	}
	m := merge{keep: sides[0], other: sides[1]}
	today := by.Org.Today(tx.Now())
	if err := obstacle(by, m.keep, m.other); err != nil {
		return merge{}, err
	}
	m.result, m.gained.Values, err = how.combine(m.keep, m.other, today)
	if err != nil {
		return merge{}, err
	}
	m.gained.Aliases = []string{MergedAlias(m.keep.entry), MergedAlias(m.other.entry)}
	return m, refuseOwnGain(by, m.keep, m.other, today)
}

func (s *Service) runHooks(
	ctx context.Context,
	tx *db.Tx,
	by access.Standing,
	m merge,
	pick func(Hooks) MergeHook,
) error {
	for _, hooks := range s.hooks {
		hook := pick(hooks)
		if hook == nil {
			continue
		}
		if err := hook(ctx, tx, by, m.keep.ID, m.other.ID); err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) writeMerge(ctx context.Context, tx *db.Tx, by access.Standing, m merge) error {
	if err := m.dropOwnClearances(ctx, tx, by); err != nil {
		return err
	}
	// Links that only one record has are taken off, and made again afterward, so that they meet every rule of Link.
	links, err := m.takeOffNewLinks(ctx, tx, by.Org)
	if err != nil {
		return err
	}
	if err := m.result.absorb(ctx, tx, by.Org, m.other.ID); err != nil {
		return err
	}
	if err := s.Link(ctx, tx, by, links...); err != nil {
		return withoutField(err)
	}
	if err := s.changeMergedAge(ctx, tx, by, m); err != nil {
		return withoutField(err)
	}
	return s.LinkAll(ctx, tx, by, m.gained.Of(m.result.ID))
}

// withoutField turns a refusal about a field into one about the request, for a form that has no such field.
func withoutField(err error) error {
	if problem := fault.From(err); len(problem.Fields) > 0 {
		return fault.Recode(fault.Conflict, problem)
	}
	return err
}

// dropOwnClearances keeps a merge from being a way to record one's own clearance.
func (m merge) dropOwnClearances(ctx context.Context, tx *db.Tx, by access.Standing) error {
	var takenIn uuid.UUID
	switch by.PersonID {
	case m.keep.ID:
		takenIn = m.other.ID
	case m.other.ID:
		takenIn = m.keep.ID
	default:
		return nil
	}
	return rosterdb.New(tx).DropClearances(ctx, rosterdb.DropClearancesParams{OrgID: by.Org.ID, PersonID: takenIn})
}

// takeOffNewLinks deletes the guardianships that one record has and the other lacks, and returns them as links to
// the result. An adult's links to former guardians give nothing, and are left to be tidied away.
func (m merge) takeOffNewLinks(ctx context.Context, tx *db.Tx, place access.Place) ([]Guardianship, error) {
	var links []Guardianship
	for _, pair := range [][2]side{{m.keep, m.other}, {m.other, m.keep}} {
		takeOff := m.takeOffChildren
		if m.result.isChild(place.Today(tx.Now())) {
			takeOff = m.takeOffGuardians
		}
		taken, err := takeOff(ctx, tx, place, pair[0], pair[1])
		if err != nil {
			return nil, err
		}
		links = append(links, taken...)
	}
	return links, nil
}

func (m merge) takeOffGuardians(
	ctx context.Context, tx *db.Tx, place access.Place, from, twin side,
) ([]Guardianship, error) {
	guardians, err := storedGuardians(ctx, tx, place.ID, from.ID, twin.ID)
	if err != nil {
		return nil, err
	}
	var links []Guardianship
	for _, guardian := range guardians[from.ID] {
		if Has(guardians[twin.ID], guardian.ID) {
			continue
		}
		if err := dropLink(ctx, tx, place.ID, Guardianship{Child: from.ID, Guardian: guardian.ID}); err != nil {
			return nil, err
		}
		link := Guardianship{Child: m.result.ID, Guardian: guardian.ID, CheckedAt: tx.Now(), Routine: true}
		// The twin's guardians are always told, because this guardian can now see what the twin's record held.
		for _, known := range from.shown.Guardians {
			if !Has(guardians[twin.ID], known.ID) {
				link.KnownTo = append(link.KnownTo, known.ID)
			}
		}
		links = append(links, link)
	}
	return links, nil
}

func (m merge) takeOffChildren(
	ctx context.Context, tx *db.Tx, place access.Place, from, twin side,
) ([]Guardianship, error) {
	children, err := ChildrenOf(ctx, tx, place, from.ID)
	if err != nil {
		return nil, err
	}
	var links []Guardianship
	for _, child := range children {
		shared := slices.ContainsFunc(twin.shown.Children, func(n Named) bool { return n.ID == child.ID })
		if shared {
			continue
		}
		link := Guardianship{Child: child.ID, Guardian: m.result.ID, CheckedAt: tx.Now(), Routine: true}
		// It is news to the child's other guardians only if an account comes to hold it.
		if !twin.AccountID.Valid {
			others, err := GuardiansOf(ctx, tx, place, child.ID)
			if err != nil {
				return nil, err
			}
			link.KnownTo = IDs(others)
		}
		if err := dropLink(ctx, tx, place.ID, Guardianship{Child: child.ID, Guardian: from.ID}); err != nil {
			return nil, err
		}
		links = append(links, link)
	}
	return links, nil
}

// changeMergedAge treats a merge as a change of each record's age, and tells the guardians of both once.
// If the result is a child, it must also be one who could have held the roles of both.
func (s *Service) changeMergedAge(ctx context.Context, tx *db.Tx, by access.Standing, m merge) error {
	today := by.Org.Today(tx.Now())
	person := m.result.brief(today)
	if person.Child {
		if err := access.RefuseMinorLeader(ctx, tx, by.Org, person.ID, person.Name, m.result.Birthdate); err != nil {
			return err
		}
	}
	var told bool
	for _, was := range []side{m.keep, m.other} {
		change := ageChange{person: person, was: was.age(), now: m.result.age()}
		// A record with no guardian has nobody who loses or gains by its age.
		if len(was.shown.Guardians) == 0 || !was.shown.Child {
			continue
		}
		if told {
			return change.check(ctx, tx, by)
		}
		if err := s.changeAge(ctx, tx, by, change); err != nil {
			return err
		}
		told = change.was.stage(today) < change.now.stage(today)
	}
	return nil
}

// absorb moves the other record's rows to this one, and deletes it.
func (r record) absorb(ctx context.Context, tx *db.Tx, place access.Place, other uuid.UUID) error {
	if err := carryOver(ctx, tx, r.OrgID, r.ID, other); err != nil {
		return err
	}
	if err := r.rememberFormerID(ctx, tx, other); err != nil {
		return err
	}
	if err := DeleteAll(ctx, tx, place, []uuid.UUID{other}); err != nil {
		return err
	}
	if err := r.update(ctx, tx); err != nil {
		return err
	}
	listing := rosterdb.SetDirectoryParams{OrgID: r.OrgID, ID: r.ID, Directory: r.Directory}
	if err := rosterdb.New(tx).SetDirectory(ctx, listing); err != nil {
		return err
	}
	return r.tieRowsToAccount(ctx, tx)
}
