package auth

import (
	"muster/internal/web/page"
)

// Persona is a sample account that the demo signs in to with one click.
type Persona struct {
	Name, Email, Password string
	// Role and About say what signing in as them shows.
	Role, About string
}

func demoRoutes(public page.Area, personas []Persona) {
	show := func(c *page.Context) error { return c.Render(demoPage(personas)) }
	public.Form("/demo", show, func(c *page.Context) error {
		for _, p := range personas {
			if p.Email == c.Field("email") {
				return c.Finish(c.SignIn(p.Email, p.Password), "/", "")
			}
		}
		return page.ErrNoPage
	})
}
