package roster

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// linksAtOnce is how many guardianships share one round of queries.
const linksAtOnce = 500

// Guardianship asks for an adult to become a child's guardian.
type Guardianship struct {
	Child, Guardian uuid.UUID
	// Relink says that the leader knows this guardian was removed, and chooses to bring them back.
	Relink bool
	// CheckedAt is when someone last checked that this is not a removed guardian under a new record.
	CheckedAt time.Time
	// KnownTo lists the guardians who get no notice, as they already shared this child under another record.
	KnownTo []uuid.UUID
	// Routine leaves the link out of the audit log unless the guardian can sign in. An import makes thousands.
	Routine bool
}

// Link is the one way to become a guardian. It refuses a leader who would gain by linking themselves, and a
// guardian who was removed. It tells the child's other guardians, who are the likeliest to notice a stranger.
func (s *Service) Link(ctx context.Context, tx *db.Tx, by access.Standing, links ...Guardianship) error {
	for some := range slices.Chunk(links, linksAtOnce) {
		if err := s.linkSome(ctx, tx, by, some); err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) linkSome(ctx context.Context, tx *db.Tx, by access.Standing, links []Guardianship) error {
	families, err := loadFamilies(ctx, tx, by.Org, links)
	if err != nil {
		return err
	}
	var added []Guardianship
	for _, link := range links {
		if err := families.checkAges(link); err != nil {
			return err
		}
		if Has(families.guardians[link.Child], link.Guardian) {
			continue
		}
		if err := families.allow(ctx, tx, by, link); err != nil {
			return err
		}
		families.guardians[link.Child] = append(families.guardians[link.Child], families.people[link.Guardian])
		added = append(added, link)
	}
	if err := insertLinks(ctx, tx, by.Org.ID, added); err != nil {
		return err
	}
	for _, link := range added {
		if err := s.announceLink(ctx, tx, by, families, link); err != nil {
			return err
		}
	}
	return nil
}

// families is what is known of the people in some guardianships.
type families struct {
	people    map[uuid.UUID]Brief
	guardians map[uuid.UUID][]Brief
	removals  map[uuid.UUID]Removals
}

func loadFamilies(ctx context.Context, tx *db.Tx, place access.Place, links []Guardianship) (families, error) {
	var children, everyone []uuid.UUID
	for _, link := range links {
		children = append(children, link.Child)
		everyone = append(everyone, link.Child, link.Guardian)
	}
	rows, err := rosterdb.New(tx).Ages(ctx, rosterdb.AgesParams{OrgID: place.ID, Ids: db.IDList(everyone)})
	if err != nil {
		return families{}, err
	}
	f := families{people: make(map[uuid.UUID]Brief, len(rows))}
	today := place.Today(tx.Now())
	for _, row := range rows {
		f.people[row.ID] = Brief{
			ID:        row.ID,
			Name:      fullName(row.FirstName, row.LastName),
			Child:     isChild(row.Birthdate, row.Child, today),
			AccountID: row.AccountID,
		}
	}
	f.guardians, err = storedGuardians(ctx, tx, place.ID, children...)
	if err != nil {
		return families{}, err
	}
	f.removals, err = RemovalsOfEach(ctx, tx, place.ID, children)
	return f, err
}

// storedGuardians gives the ID and account of each person's guardians, whatever that person's age is now.
func storedGuardians(
	ctx context.Context, tx *db.Tx, orgID uuid.UUID, children ...uuid.UUID,
) (map[uuid.UUID][]Brief, error) {
	query := rosterdb.LinksOfChildrenParams{OrgID: orgID, Children: db.IDList(children)}
	rows, err := rosterdb.New(tx).LinksOfChildren(ctx, query)
	if err != nil {
		return nil, err
	}
	guardians := map[uuid.UUID][]Brief{}
	for _, row := range rows {
		guardians[row.ChildID] = append(guardians[row.ChildID], Brief{ID: row.GuardianID, AccountID: row.AccountID})
	}
	return guardians, nil
}

func (f families) checkAges(link Guardianship) error {
	child, childFound := f.people[link.Child]
	guardian, guardianFound := f.people[link.Guardian]
	switch {
	case !childFound:
		return fault.Recode(fault.NotFound, ErrNoSuchPerson).About("child_id")
	case !child.Child:
		return errNotAChild("child_id", child.Name)
	case !guardianFound:
		return fault.Recode(fault.NotFound, ErrNoSuchPerson).About("guardian_id")
	case guardian.Child:
		return fault.OnField(fault.Invalid, "guardian_id",
			"{guardian} is a child, so cannot be a guardian.", msg.Text("guardian", guardian.Name))
	}
	return nil
}

func errNotAChild(field, name string) error {
	return fault.OnField(fault.Invalid, field, "{name} is an adult, so cannot have a guardian.", msg.Text("name", name))
}

// allow checks a new link. When a leader chooses to undo a removal, it forgets that removal.
func (f families) allow(ctx context.Context, tx *db.Tx, by access.Standing, link Guardianship) error {
	child, guardian := f.people[link.Child], f.people[link.Guardian]
	if err := RefuseOwnGuardianship(by, guardian); err != nil {
		return err
	}
	if !link.Relink {
		if err := f.removals[child.ID].Refuse(by.Org, child, guardian); err != nil {
			return err
		}
		return f.removals[child.ID].refuseLookalike(by.Org, child, guardian, link.CheckedAt)
	}
	for _, removal := range f.removals[child.ID].of(guardian) {
		row := rosterdb.DeleteRemovalParams{OrgID: by.Org.ID, ChildID: child.ID, ID: removal.id}
		if err := rosterdb.New(tx).DeleteRemoval(ctx, row); err != nil {
			return err
		}
	}
	return nil
}

// RefuseOwnGuardianship stops a leader from making themselves a guardian, unless that shows them nothing new.
func RefuseOwnGuardianship(by access.Standing, guardian Brief) error {
	if !guardian.Is(by.Actor) || by.SeesWhatGuardiansSee() {
		return nil
	}
	return fault.New(fault.Forbidden,
		"You cannot make yourself a child's guardian, as that would show you more than your role does, "+
			"or for longer. Ask another leader to do it.")
}

func insertLinks(ctx context.Context, tx *db.Tx, orgID uuid.UUID, links []Guardianship) error {
	rows := make([][]any, len(links))
	for i, link := range links {
		rows[i] = []any{link.Child, link.Guardian}
	}
	return db.InBatches(slices.Values(rows), func(batch string) error {
		return rosterdb.New(tx).AddGuardianships(ctx, rosterdb.AddGuardianshipsParams{OrgID: orgID, Batch: batch})
	})
}

func (s *Service) announceLink(
	ctx context.Context,
	tx *db.Tx,
	by access.Standing,
	f families,
	link Guardianship,
) error {
	child, guardian := f.people[link.Child], f.people[link.Guardian]
	if !link.Routine || guardian.AccountID.Valid {
		event := audit.Event{
			Action:  "guardian.linked",
			Summary: msg.New("{actor} gave {subject} a guardian"),
			Subject: child.Party(),
			Detail:  msg.Just(msg.Person("guardian", guardian.Party())),
		}
		if len(f.removals[child.ID].of(guardian)) > 0 {
			event.Summary = msg.New("{actor} brought back a removed guardian of {subject}")
		}
		if err := by.Record(ctx, tx, event); err != nil {
			return err
		}
	}
	others := slices.DeleteFunc(slices.Clone(f.guardians[child.ID]), func(other Brief) bool {
		return other.ID == guardian.ID || slices.Contains(link.KnownTo, other.ID)
	})
	title := msg.New("{guardian} is now a guardian of {child}",
		msg.Person("guardian", guardian.Party()), msg.Person("child", child.Party()))
	body := msg.New("{actor} linked them in {organization}, so they can see this child's record and documents. "+
		"If that is wrong, tell a leader at once.",
		msg.Person("actor", by.Actor.Party()), msg.Text("organization", by.Org.Name))
	if len(f.removals[child.ID].of(guardian)) > 0 {
		body = msg.Sentences(msg.New("They had been removed, and a leader chose to undo that."), body)
	}
	if err := s.tellGuardians(ctx, tx, by.Org, title, body, Accounts(others)); err != nil {
		return err
	}
	return s.runJoinedOrLinked(ctx, tx, by, guardian)
}

// tellGuardians sends a notice that no preference can switch off.
func (s *Service) tellGuardians(
	ctx context.Context, tx *db.Tx, place access.Place, title, body msg.Message, accounts []uuid.UUID,
) error {
	return s.notify.Send(ctx, tx, notify.Notice{
		Org:    place.ID,
		Topic:  notify.Legal,
		Title:  title,
		Body:   body,
		Action: msg.New("Open My family"),
		Path:   place.Path("/parent-portal"),
	}, accounts...)
}
