package org

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/org/orgdb"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
)

// MaxPlaceName limits a city or state, in characters.
const MaxPlaceName = 80

// Details are the facts about an organization that its admins can edit.
type Details struct {
	Name         string `json:"name" doc:"Required."`
	City         string `json:"city" doc:"Required."`
	State        string `json:"state" doc:"Required. A state, province or region."`
	ContactEmail string `json:"contact_email" doc:"Required."`
	ContactPhone string `json:"contact_phone" doc:"Required."`
	TimeZone     string `json:"time_zone" doc:"An IANA name such as America/Chicago."`
}

// Clean checks the details. A missing time zone becomes usualZone.
func (d Details) Clean(check *input.Check, usualZone string) Details {
	clean := Details{
		Name:         check.Line("name", "the organization's name", d.Name, input.MaxName),
		City:         check.Line("city", "the city", d.City, MaxPlaceName),
		State:        check.Line("state", "the state or region", d.State, MaxPlaceName),
		ContactEmail: check.Email("contact_email", d.ContactEmail),
		ContactPhone: check.Phone("contact_phone", d.ContactPhone),
	}
	clean.TimeZone = CleanZone(check, d.TimeZone, usualZone)
	return clean
}

// CleanZone checks the time_zone field, which is usualZone when left empty.
func CleanZone(check *input.Check, raw, usualZone string) string {
	name := cmp.Or(check.OptionalLine("time_zone", "the time zone", raw, MaxPlaceName), usualZone)
	if _, ok := clock.Zone(name); !ok {
		check.Fail("time_zone", "Choose a time zone by its full name, like America/Chicago.")
	}
	return name
}

// Insert makes an organization, at the top of its own tree, with its starter
// roles. The details must be clean and the slug free.
func Insert(ctx context.Context, tx *db.Tx, id uuid.UUID, slug, kind string, d Details) error {
	q := orgdb.New(tx)
	err := q.Insert(ctx, orgdb.InsertParams{
		ID: id, Slug: slug, Name: d.Name, Kind: kind, City: d.City, State: d.State, TimeZone: d.TimeZone,
		ContactEmail: d.ContactEmail, ContactPhone: d.ContactPhone, CreatedAt: tx.Now(),
	})
	if err != nil {
		return err
	}
	if err := q.InsertTreeRow(ctx, orgdb.InsertTreeRowParams{AncestorID: id, OrgID: id, Shared: int32(db.SharesEverything)}); err != nil {
		return err
	}
	return access.CreateStarterRoles(ctx, tx, id, kind)
}

// Update replaces an organization's details.
func (s *Service) Update(ctx context.Context, a access.Actor, slug string, details Details) (Organization, error) {
	return access.Change(ctx, s.db, a, slug, access.ManageSettings, func(tx *db.Tx, st access.Standing) (Organization, error) {
		var check input.Check
		d := details.Clean(&check, st.Org.Zone.String())
		if err := check.Err(); err != nil {
			return Organization{}, err
		}
		err := orgdb.New(tx).Update(ctx, orgdb.UpdateParams{
			ID: st.Org.ID, Name: d.Name, City: d.City, State: d.State, TimeZone: d.TimeZone,
			ContactEmail: d.ContactEmail, ContactPhone: d.ContactPhone,
		})
		if err != nil {
			return Organization{}, err
		}
		err = st.Record(ctx, tx, audit.Event{Action: "organization.updated", Phrase: "changed the details of {}", Subject: audit.Party{ID: st.Org.ID, Name: d.Name}})
		if err != nil {
			return Organization{}, err
		}
		return Load(ctx, tx, st.Org.ID)
	})
}
