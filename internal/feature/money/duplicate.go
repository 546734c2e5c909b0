package money

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/feature/money/moneydb"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
)

// question is what the treasurers have been asked about a charge.
type question int

const (
	notAsked question = iota
	askedAsWithdrawn
	askedAsDuplicate
)

// liveCharge is a charge that has not been reversed.
type liveCharge struct {
	Entry
	question question
}

// purpose is the same for two charges that are for the same thing: one trip, or dues of one name.
type purpose struct {
	trip uuid.UUID
	dues string
}

func (e Entry) purpose() purpose {
	if e.TripID != uuid.Nil {
		return purpose{trip: e.TripID}
	}
	return purpose{dues: input.Fold(e.Description)}
}

// liveCharges groups a statement's charges by purpose. Each group starts with the best one to keep.
func (a Statement) liveCharges(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (map[purpose][]liveCharge, error) {
	rows, err := moneydb.New(tx).InQuestion(ctx, moneydb.InQuestionParams{OrgID: orgID, PersonID: a.PersonID})
	if err != nil {
		return nil, err
	}
	questions := map[uuid.UUID]question{}
	for _, row := range rows {
		questions[row.ChargeID.UUID] = askedAsWithdrawn
		if row.Duplicate {
			questions[row.ChargeID.UUID] = askedAsDuplicate
		}
	}
	groups := map[purpose][]liveCharge{}
	for _, e := range a.Entries {
		if e.Kind == Charge && !e.Reversed {
			groups[e.purpose()] = append(groups[e.purpose()], liveCharge{Entry: e, question: questions[e.ID]})
		}
	}
	for _, group := range groups {
		slices.SortFunc(group, bestKeptFirst)
	}
	return groups, nil
}

// inOrder lists the groups' purposes so that the same ledger always raises its questions in the same order.
func inOrder(groups map[purpose][]liveCharge) []purpose {
	return slices.SortedFunc(maps.Keys(groups), func(x, y purpose) int {
		return cmp.Or(slices.Compare(x.trip[:], y.trip[:]), cmp.Compare(x.dues, y.dues))
	})
}

// bestKeptFirst prefers a charge that is not in question, then the one with more taken off it, then the older.
// What was taken off counts because canceling a charge takes its discounts and scholarships with it.
func bestKeptFirst(x, y liveCharge) int {
	return cmp.Or(
		cmp.Compare(x.question, y.question),
		cmp.Compare(y.Amount-y.Remaining, x.Amount-x.Remaining),
		x.CreatedAt.Compare(y.CreatedAt),
		slices.Compare(x.ID[:], y.ID[:]),
	)
}

func unquestioned(group []liveCharge) []liveCharge {
	return slices.DeleteFunc(slices.Clone(group), func(c liveCharge) bool { return c.question != notAsked })
}

// keepOne drops any question about a group's first charge, and asks about each of the others as a duplicate.
func (s *Service) keepOne(
	ctx context.Context, tx *db.Tx, place access.Place, by audit.Party, a Statement, group []liveCharge,
) error {
	if len(group) == 0 {
		return nil
	}
	if err := dropDecision(ctx, tx, place.ID, group[0].ID); err != nil {
		return err
	}
	for _, extra := range group[1:] {
		if extra.question == askedAsDuplicate {
			continue
		}
		if err := s.askAboutDuplicate(ctx, tx, place, by, a, extra.Entry); err != nil {
			return err
		}
	}
	return nil
}

// askAboutDuplicateDues asks the treasurers about dues that both of two records were charged. It runs before
// they are merged, because two charges of one name on a single record are not a duplicate.
func (s *Service) askAboutDuplicateDues(
	ctx context.Context,
	tx *db.Tx,
	by access.Standing,
	kept, other uuid.UUID,
) error {
	a, mine, err := loadCharges(ctx, tx, by.Org, kept)
	if err != nil {
		return err
	}
	_, theirs, err := loadCharges(ctx, tx, by.Org, other)
	if err != nil {
		return err
	}
	for _, p := range inOrder(mine) {
		if p.trip != uuid.Nil {
			continue
		}
		left := unquestioned(mine[p])
		right := unquestioned(theirs[p])
		for i := range min(len(left), len(right)) {
			extra := slices.MaxFunc([]liveCharge{left[i], right[i]}, bestKeptFirst)
			if err := s.askAboutDuplicate(ctx, tx, by.Org, by.Actor.Party(), a, extra.Entry); err != nil {
				return err
			}
		}
	}
	return nil
}

// AskAboutDuplicateTripCharges asks the treasurers about each extra charge for a trip that a merge has left one
// person with. going lists the trips on which they have a place.
func (s *Service) AskAboutDuplicateTripCharges(
	ctx context.Context, tx *db.Tx, by access.Standing, personID uuid.UUID, going []uuid.UUID,
) error {
	a, groups, err := loadCharges(ctx, tx, by.Org, personID)
	if err != nil {
		return err
	}
	for _, p := range inOrder(groups) {
		if p.trip == uuid.Nil {
			continue
		}
		group := groups[p]
		if !slices.Contains(going, p.trip) {
			// They are still not going, so a question that waits is still the right one.
			group = unquestioned(group)
		}
		if err := s.keepOne(ctx, tx, by.Org, by.Actor.Party(), a, group); err != nil {
			return err
		}
	}
	return nil
}

func loadCharges(
	ctx context.Context, tx *db.Tx, place access.Place, personID uuid.UUID,
) (Statement, map[purpose][]liveCharge, error) {
	a, err := Load(ctx, tx, place, personID)
	if err != nil {
		return Statement{}, nil, err
	}
	groups, err := a.liveCharges(ctx, tx, place.ID)
	return a, groups, err
}

// dropQuestions removes the decisions that reversing an entry has answered. One is about the entry itself.
// The other is about a duplicate that has become the only charge that stands.
func (a Statement) dropQuestions(ctx context.Context, tx *db.Tx, orgID, reversedID uuid.UUID) error {
	reversed, err := a.Entry(reversedID)
	if err != nil || reversed.Kind != Charge {
		return err
	}
	if err := dropDecision(ctx, tx, orgID, reversedID); err != nil {
		return err
	}
	groups, err := a.liveCharges(ctx, tx, orgID)
	if err != nil {
		return err
	}
	rest := slices.DeleteFunc(groups[reversed.purpose()], func(c liveCharge) bool { return c.ID == reversedID })
	if len(rest) == 0 || rest[0].question != askedAsDuplicate {
		return nil
	}
	return dropDecision(ctx, tx, orgID, rest[0].ID)
}
