// Package website is an organization's public site, and the help that it gets in setting up.
package website

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/org"
	"muster/internal/feature/calendar"
	"muster/internal/feature/library"
	"muster/internal/feature/trip"
	"muster/internal/feature/website/websitedb"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const comingEvents = 6

// Service holds the use cases of the public site.
type Service struct{ db *db.DB }

// New makes the service.
func New(d *db.DB) *Service { return &Service{db: d} }

// About is how an organization introduces itself.
type About struct {
	Description string `json:"description" doc:"Plain text, up to 2,000 characters."`
	Website     string `json:"website"`
}

// Site is all that a visitor sees. Nothing in it comes from the roster.
type Site struct {
	org.Card
	About
	Listed    bool                  `json:"listed" doc:"Whether people can ask to join without a code."`
	Trips     []trip.Trip           `json:"trips" doc:"The public ones that have yet to end."`
	Events    []calendar.Occurrence `json:"events"`
	Blocks    []library.Item        `json:"blocks"`
	Resources []library.Item        `json:"resources"`
	FAQs      []library.Item        `json:"faqs"`
}

// Get shows anyone the public site.
func (s *Service) Get(ctx context.Context, slug string) (Site, error) {
	return access.Visit(ctx, s.db, slug, false, func(tx *db.Tx, st access.Standing) (Site, error) {
		o, err := org.Load(ctx, tx, st.Org.ID)
		if err != nil {
			return Site{}, err
		}
		row, err := websitedb.New(tx).Site(ctx, st.Org.ID)
		if err != nil && !db.IsMissing(err) {
			return Site{}, err
		}
		trips, err := trip.Visible(ctx, tx, st, st.Org.Today(tx.Now()))
		if err != nil {
			return Site{}, err
		}
		listing, err := calendar.Between(ctx, tx, st, "", "")
		if err != nil {
			return Site{}, err
		}
		site := Site{
			Card:   o.Card,
			About:  About{Description: row.Description, Website: row.Website},
			Listed: o.Listed,
			Events: listing.Items[:min(len(listing.Items), comingEvents)],
		}
		site.Trips = append([]trip.Trip{}, trips...)
		for kind, into := range map[library.Kind]*[]library.Item{
			library.Blocks:    &site.Blocks,
			library.Resources: &site.Resources,
			library.FAQs:      &site.FAQs,
		} {
			items, err := library.Readable(ctx, tx, st, kind)
			if err != nil {
				return Site{}, err
			}
			*into = append([]library.Item{}, items...)
		}
		return site, nil
	})
}

// SetAbout changes the top of the public site.
func (s *Service) SetAbout(ctx context.Context, a access.Actor, slug string, about About) error {
	return access.Write(ctx, s.db, a, slug, access.ManageContent, func(tx *db.Tx, st access.Standing) error {
		var check input.Check
		row := websitedb.SaveAboutParams{
			OrgID:       st.Org.ID,
			Description: check.OptionalText("description", "the description", about.Description, input.MaxMessage),
			Website:     check.OptionalURL("website", about.Website),
		}
		if err := check.Err(); err != nil {
			return err
		}
		if err := websitedb.New(tx).SaveAbout(ctx, row); err != nil {
			return err
		}
		return st.Record(ctx, tx, audit.Event{
			Action:  "site.saved",
			Summary: msg.New("{actor} changed the public site"),
		})
	})
}
