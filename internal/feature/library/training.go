package library

import (
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/library/librarydb"
	"muster/internal/infra/db"
)

// Complete records that the actor has done a training.
func (s *Service) Complete(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.TakeTraining, func(tx *db.Tx, st access.Standing) error {
		_, err := open(ctx, tx, st, Training, id)
		if err != nil {
			return err
		}
		if err := st.RequireMember(); err != nil {
			return err
		}
		return librarydb.New(tx).Complete(ctx, librarydb.CompleteParams{
			OrgID:       st.Org.ID,
			ItemID:      id,
			PersonID:    st.PersonID,
			CompletedAt: tx.Now(),
		})
	})
}

// Trainee is someone whose role lets them take the training.
type Trainee struct {
	roster.Brief
	CompletedAt *time.Time `json:"completed_at"`
}

// Progress lists who has and has not done a training.
func (s *Service) Progress(ctx context.Context, a access.Actor, slug string, id uuid.UUID) ([]Trainee, error) {
	return access.Read(ctx, s.db, a, slug, ManageTraining, func(tx *db.Tx, st access.Standing) ([]Trainee, error) {
		_, err := open(ctx, tx, st, Training, id)
		if err != nil {
			return nil, err
		}
		people, err := roster.WithRole(ctx, tx, st.Org, func(r access.Role) bool {
			return r.Allows(access.TakeTraining)
		})
		if err != nil {
			return nil, err
		}
		rows, err := librarydb.New(tx).CompletionsOfItem(ctx, librarydb.CompletionsOfItemParams{
			OrgID:  st.Org.ID,
			ItemID: id,
		})
		if err != nil {
			return nil, err
		}
		done := map[uuid.UUID]*time.Time{}
		for _, r := range rows {
			done[r.PersonID] = &r.CompletedAt
		}
		people = roster.OnlyVisible(st, people)
		trainees := make([]Trainee, len(people))
		for i, p := range people {
			trainees[i] = Trainee{Brief: p, CompletedAt: done[p.ID]}
		}
		return trainees, nil
	})
}
