package website

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/feature/calendar"
	"muster/internal/feature/library"
	"muster/internal/feature/website/websitedb"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// AddSamples gives a new organization the starter content of its kind. None of it is public.
func AddSamples(ctx context.Context, tx *db.Tx, orgID uuid.UUID) error {
	place, err := access.LoadPlace(ctx, tx, orgID)
	if err != nil {
		return err
	}
	rows, err := websitedb.New(tx).StarterContent(ctx, place.Kind)
	if err != nil {
		return err
	}
	for _, r := range rows {
		if r.Shelf != "events" {
			if err := library.AddSample(ctx, tx, orgID, r.Shelf, r.Title, r.Body); err != nil {
				return err
			}
			continue
		}
		today := place.Today(tx.Now())
		first := clock.AddDays(today, (int(r.Weekday)-int(clock.Date(today).Weekday())+7)%7)
		err := calendar.AddSample(ctx, tx, orgID, calendar.Draft{
			Details: calendar.Details{
				Title:       r.Title,
				Description: r.Body,
				StartsOn:    first,
				StartTime:   r.StartTime,
			},
			Repeat: "weekly",
			Until:  clock.AddDays(first, 21),
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Setup is a new organization's checklist, worked out from what it has done.
type Setup struct {
	Branded      bool  `json:"branded"`
	HasTrip      bool  `json:"has_trip"`
	InvitedStaff bool  `json:"invited_staff" doc:"Someone was invited, or there is a second leader."`
	SharedCode   bool  `json:"shared_code" doc:"Someone has asked to join."`
	Hidden       bool  `json:"hidden"`
	Samples      int64 `json:"samples" doc:"How many sample events, resources and FAQs remain."`
}

// Setup shows the checklist.
func (s *Service) Setup(ctx context.Context, a access.Actor, slug string) (Setup, error) {
	return access.Read(ctx, s.db, a, slug, access.ManageSettings, func(tx *db.Tx, st access.Standing) (Setup, error) {
		site, err := websitedb.New(tx).Site(ctx, st.Org.ID)
		if err != nil && !db.IsMissing(err) {
			return Setup{}, err
		}
		leaders, err := access.Holders(ctx, tx, st.Org, access.Role.Leads)
		if err != nil {
			return Setup{}, err
		}
		p, err := websitedb.New(tx).Progress(ctx, st.Org.ID)
		if err != nil {
			return Setup{}, err
		}
		return Setup{
			Branded:      p.Brands > 0,
			HasTrip:      p.Trips > 0,
			InvitedStaff: p.Invitations > 0 || len(leaders) > 1,
			SharedCode:   p.Requests > 0,
			Hidden:       site.ChecklistHidden,
			Samples:      p.SampleEvents + p.SampleItems,
		}, nil
	})
}

// HideChecklist hides the checklist for good.
func (s *Service) HideChecklist(ctx context.Context, a access.Actor, slug string) error {
	return access.Write(ctx, s.db, a, slug, access.ManageSettings, func(tx *db.Tx, st access.Standing) error {
		return websitedb.New(tx).HideChecklist(ctx, st.Org.ID)
	})
}

// RemoveSamples deletes every sample that nobody has edited.
func (s *Service) RemoveSamples(ctx context.Context, a access.Actor, slug string) error {
	return access.Write(ctx, s.db, a, slug, access.ManageSettings, func(tx *db.Tx, st access.Standing) error {
		if err := calendar.DeleteSamples(ctx, tx, st.Org.ID); err != nil {
			return err
		}
		if err := library.DeleteSamples(ctx, tx, st.Org.ID); err != nil {
			return err
		}
		return st.Record(ctx, tx, audit.Event{
			Action:  "samples.removed",
			Summary: msg.New("{actor} removed the samples"),
		})
	})
}
