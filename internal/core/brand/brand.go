// Package brand holds each organization's display name, logo and colors, for pages and email.
// Organizations inherit them from those above.
package brand

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/brand/branddb"
	"muster/internal/infra/blob"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/mail"
	"muster/internal/infra/msg"
	"muster/internal/infra/photo"
)

// Service holds the branding use cases.
type Service struct {
	db    *db.DB
	files *blob.Files
}

// New makes the service.
func New(d *db.DB, files *blob.Files) *Service { return &Service{db: d, files: files} }

// Choice is what one organization sets. What it leaves empty comes from above.
type Choice struct {
	Name   string `json:"name" doc:"The name shown."`
	Accent string `json:"accent" doc:"#rrggbb, for buttons and links."`
	Bar    string `json:"bar" doc:"#rrggbb, for the top bar."`
	Locked bool   `json:"locked" doc:"Whether the organizations below must use it."`
}

// Part is one part of a brand, and the organization that it comes from.
type Part struct {
	Value string `json:"value"`
	From  string `json:"from"`
}

// Brand is what applies to one organization. An empty part is Muster's own.
type Brand struct {
	Name     Part   `json:"name"`
	Logo     Part   `json:"logo" doc:"Its value is a path."`
	Accent   Part   `json:"accent"`
	Bar      Part   `json:"bar"`
	LockedBy string `json:"locked_by" doc:"The organization above that has locked it, if any."`
	Own      Choice `json:"own"`

	logoKey, ownLogoKey string
}

// HasOwnLogo reports whether the organization has uploaded one itself.
func (b Brand) HasOwnLogo() bool { return b.ownLogoKey != "" }

// Resolve works down from the top of the tree, and stops at the first lock.
func Resolve(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (b Brand, err error) {
	rows, err := branddb.New(tx).FromTheTop(ctx, orgID)
	if err != nil {
		return Brand{}, err
	}
	for _, r := range rows {
		if r.OrgID == orgID {
			b.Own = Choice{Name: r.Name, Accent: r.Accent, Bar: r.Bar, Locked: r.Locked}
			b.ownLogoKey = r.Logo
		}
		if b.LockedBy != "" {
			continue
		}
		for part, value := range map[*Part]string{&b.Name: r.Name, &b.Accent: r.Accent, &b.Bar: r.Bar} {
			if value != "" {
				*part = Part{Value: value, From: r.OrgName}
			}
		}
		if r.Logo != "" {
			b.Logo = Part{Value: "/" + r.Slug + "/logo.png", From: r.OrgName}
			b.logoKey = r.Logo
		}
		if r.Locked && r.OrgID != orgID {
			b.LockedBy = r.OrgName
		}
	}
	return b, nil
}

// ForMail returns the parts of the brand that an email uses.
func (b Brand) ForMail() mail.Brand {
	look := mail.Brand{Name: b.Name.Value, Logo: b.Logo.Value}
	if b.Accent.Value != "" {
		look.Accent = parse(b.Accent.Value).readableOn(lightBackground).String()
	}
	return look
}

// Public returns an organization's brand, which anyone can see on its pages.
func (s *Service) Public(ctx context.Context, slug string) (Brand, error) {
	return db.ReadResult(ctx, s.db, db.Scope{}, func(tx *db.Tx) (Brand, error) {
		id, err := branddb.New(tx).OrgIDBySlug(ctx, input.Printable(slug))
		if err != nil {
			return Brand{}, db.OrMissing(err, nil)
		}
		return Resolve(ctx, tx, id)
	})
}

// Logo returns an organization's logo as a PNG, for anyone.
func (s *Service) Logo(ctx context.Context, slug string) ([]byte, error) {
	b, err := s.Public(ctx, slug)
	if err != nil {
		return nil, err
	}
	if b.logoKey == "" {
		return nil, fault.New(fault.NotFound, "That organization has no logo.")
	}
	return s.files.Read(ctx, b.logoKey)
}

// Get shows a member their organization's brand, and where each part comes from.
func (s *Service) Get(ctx context.Context, a access.Actor, slug string) (Brand, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Brand, error) {
		return Resolve(ctx, tx, st.Org.ID)
	})
}

// Set replaces the organization's own display name and colors.
func (s *Service) Set(ctx context.Context, a access.Actor, slug string, c Choice) error {
	return s.change(ctx, a, slug, func(_ *db.Tx, own *branddb.SaveParams) error {
		var check input.Check
		own.Name = check.OptionalLine("name", "the name shown", c.Name, input.MaxName)
		own.Locked = c.Locked
		own.Accent = cleanColor(&check, "accent", c.Accent)
		own.Bar = cleanColor(&check, "bar", c.Bar)
		return check.Err()
	})
}

// SetLogo replaces the organization's own logo.
func (s *Service) SetLogo(ctx context.Context, a access.Actor, slug string, upload []byte) error {
	if _, err := access.Check(ctx, s.db, a, slug, access.ManageSettings); err != nil {
		return err
	}
	logo, err := photo.Logo(ctx, "logo", upload)
	if err != nil {
		return err
	}
	return s.files.Save(ctx, [][]byte{logo}, func(keys []string) error { return s.pointLogoAt(ctx, a, slug, keys[0]) })
}

// RemoveLogo goes back to the logo from above.
func (s *Service) RemoveLogo(ctx context.Context, a access.Actor, slug string) error {
	return s.pointLogoAt(ctx, a, slug, "")
}

func (s *Service) pointLogoAt(ctx context.Context, a access.Actor, slug, key string) error {
	return s.change(ctx, a, slug, func(tx *db.Tx, own *branddb.SaveParams) error {
		old := own.Logo
		own.Logo = key
		return s.files.Discard(ctx, tx, old)
	})
}

func (s *Service) change(
	ctx context.Context,
	a access.Actor,
	slug string,
	edit func(*db.Tx, *branddb.SaveParams) error,
) error {
	return access.Write(ctx, s.db, a, slug, access.ManageSettings, func(tx *db.Tx, st access.Standing) error {
		b, err := Resolve(ctx, tx, st.Org.ID)
		if err != nil {
			return err
		}
		if b.LockedBy != "" {
			return fault.New(fault.Conflict,
				"{locked_by} has locked the branding for the organizations below it.",
				msg.Text("locked_by", b.LockedBy))
		}
		own := branddb.SaveParams{
			OrgID:  st.Org.ID,
			Name:   b.Own.Name,
			Logo:   b.ownLogoKey,
			Accent: b.Own.Accent,
			Bar:    b.Own.Bar,
			Locked: b.Own.Locked,
		}
		if err := edit(tx, &own); err != nil {
			return err
		}
		if err := branddb.New(tx).Save(ctx, own); err != nil {
			return err
		}
		return st.Record(ctx, tx, audit.Event{
			Action:  "branding.changed",
			Summary: msg.New("{actor} changed the branding"),
		})
	})
}
