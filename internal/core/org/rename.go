package org

import (
	"context"
	"strings"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/org/orgdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// maxFormerSlugs keeps one organization from hoarding addresses.
const maxFormerSlugs = 20

// ChangeSlug moves an organization to another address. The old one stays its own, and leads to the new.
func (s *Service) ChangeSlug(ctx context.Context, a access.Actor, slug, typed string) (Organization, error) {
	change := func(tx *db.Tx, st access.Standing) (Organization, error) {
		if err := changeSlug(ctx, tx, st, typed); err != nil {
			return Organization{}, err
		}
		return Load(ctx, tx, st.Org.ID)
	}
	return access.AcrossFrom(ctx, s.db, a, slug, access.ManageSettings, true, change)
}

func changeSlug(ctx context.Context, tx *db.Tx, st access.Standing, typed string) error {
	wanted := strings.ReplaceAll(input.Fold(typed), " ", "-")
	if wanted == "" {
		return fault.OnField(fault.Invalid, "slug", "Enter the new web address.")
	}
	if wanted == st.Org.Slug {
		return nil
	}
	q := orgdb.New(tx)
	if err := q.ForgetSlug(ctx, orgdb.ForgetSlugParams{OrgID: st.Org.ID, Slug: wanted}); err != nil {
		return err
	}
	chosen, err := ChooseSlug(ctx, tx, typed, "", "")
	if err != nil {
		return err
	}
	former, err := q.CountFormerSlugs(ctx, st.Org.ID)
	if err != nil {
		return err
	}
	if former >= maxFormerSlugs {
		return fault.OnField(fault.Conflict, "slug",
			"An organization can have {limit} earlier addresses. Go back to one of them, or keep this one.",
			msg.Number("limit", maxFormerSlugs))
	}
	if err := q.RememberSlug(ctx, orgdb.RememberSlugParams{OrgID: st.Org.ID, Slug: st.Org.Slug}); err != nil {
		return err
	}
	if err := q.SetSlug(ctx, orgdb.SetSlugParams{ID: st.Org.ID, Slug: chosen}); err != nil {
		return err
	}
	return st.Record(ctx, tx, audit.Event{
		Action:  "organization.slug_changed",
		Summary: msg.New("{actor} changed the web address"),
		Detail:  msg.New("From /{old} to /{new}", msg.Text("old", st.Org.Slug), msg.Text("new", chosen)),
	})
}

// MovedTo returns the present slug of the organization that once had this one, or nothing.
func (s *Service) MovedTo(ctx context.Context, slug string) (string, error) {
	if !slugShape.MatchString(slug) {
		return "", nil
	}
	now, err := db.ReadResult(ctx, s.db, db.Scope{}, func(tx *db.Tx) (string, error) {
		return orgdb.New(tx).MovedTo(ctx, slug)
	})
	return now, db.OrMissing(err, nil)
}
