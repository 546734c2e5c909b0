package settings

import (
	"muster/internal/core/brand"
	"muster/internal/infra/photo"
	"muster/internal/web/page"
	"muster/internal/web/paths"
)

func brandingRoutes(manage page.Area) {
	show := page.View(
		func(c *page.Context) (brand.Brand, error) { return c.Brands.Get(c, c.Actor, c.Slug()) },
		brandingPage,
	)
	manage.Form(paths.Branding, show, func(c *page.Context) error {
		choice := brand.Choice{
			Name:   c.Field("name"),
			Accent: c.Field("accent"),
			Bar:    c.Field("bar"),
			Locked: c.Checked("locked"),
		}
		return c.Finish(c.Brands.Set(c, c.Actor, c.Slug(), choice), c.OrgPath(paths.Branding), "Branding saved.")
	})
	manage.WithUploadLimit(photo.MaxBytes).Post(paths.Branding+"/logo", saveLogo, show)
}

func saveLogo(c *page.Context) error {
	if c.Checked("remove") {
		return c.Finish(c.Brands.RemoveLogo(c, c.Actor, c.Slug()), c.OrgPath(paths.Branding), "Your logo was removed.")
	}
	_, upload, err := c.Upload("logo")
	if err != nil {
		return err
	}
	return c.Finish(c.Brands.SetLogo(c, c.Actor, c.Slug(), upload), c.OrgPath(paths.Branding), "Your logo was saved.")
}
