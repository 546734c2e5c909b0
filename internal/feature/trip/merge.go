package trip

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/trip/tripdb"
	"muster/internal/infra/db"
)

// beforeMerge drops the enrollments that either record had in an earlier membership. The merged
// record takes the earlier day of joining, which would put them back in line ahead of others.
func (s *Service) beforeMerge(ctx context.Context, tx *db.Tx, by access.Standing, kept, other uuid.UUID) error {
	if err := s.dropReturnedDuplicates(ctx, tx, by.Org.ID, kept, other); err != nil {
		return err
	}
	if err := s.dropReturnedDuplicates(ctx, tx, by.Org.ID, other, kept); err != nil {
		return err
	}
	return tripdb.New(tx).DropStaleEnrollments(ctx, tripdb.DropStaleEnrollmentsParams{
		OrgID: by.Org.ID, People: db.IDList([]uuid.UUID{kept, other}),
	})
}

// dropReturnedDuplicates deletes one record's returned documents wherever the other's newest was accepted.
// The newest document counts after a merge, and a returned one must not replace a good one.
func (s *Service) dropReturnedDuplicates(ctx context.Context, tx *db.Tx, orgID, person, twin uuid.UUID) error {
	query := tripdb.DropReturnedTwinsParams{OrgID: orgID, PersonID: person, TwinID: twin}
	keys, err := tripdb.New(tx).DropReturnedTwins(ctx, query)
	if err != nil {
		return err
	}
	return s.files.Discard(ctx, tx, keys...)
}

// afterMerge leaves the merged person with one file for each document and one charge for each place.
// A place that the merge has freed goes to the next in line.
func (s *Service) afterMerge(ctx context.Context, tx *db.Tx, by access.Standing, kept, _ uuid.UUID) error {
	if err := s.discardReplacedFiles(ctx, tx, by.Org.ID, kept); err != nil {
		return err
	}
	trips, err := tripdb.New(tx).TripsOfPerson(ctx, tripdb.TripsOfPersonParams{OrgID: by.Org.ID, PersonID: kept})
	if err != nil {
		return err
	}
	var going []uuid.UUID
	for _, id := range trips {
		b, err := load(ctx, tx, by.Org, id)
		if err != nil {
			return err
		}
		if roster.Has(b.enrollees[:b.going()], kept) {
			going = append(going, id)
		}
		if err := s.promote(ctx, tx, by.Org, id); err != nil {
			return err
		}
	}
	return s.money.AskAboutDuplicateTripCharges(ctx, tx, by, kept, going)
}
