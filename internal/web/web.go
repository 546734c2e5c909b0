// Package web is the HTML door onto the use cases. Each sub-package is one area.
package web

import (
	"muster/internal/service"
	"muster/internal/web/agenda"
	"muster/internal/web/auth"
	"muster/internal/web/family"
	"muster/internal/web/fundraising"
	"muster/internal/web/groups"
	"muster/internal/web/member"
	"muster/internal/web/memories"
	"muster/internal/web/moving"
	"muster/internal/web/network"
	"muster/internal/web/page"
	"muster/internal/web/paying"
	"muster/internal/web/platform"
	"muster/internal/web/portal"
	"muster/internal/web/profile"
	"muster/internal/web/questions"
	"muster/internal/web/rosters"
	"muster/internal/web/shelf"
	"muster/internal/web/site"
	"muster/internal/web/static"
	"muster/internal/web/survey"
	"muster/internal/web/treasury"
	"muster/internal/web/trips"
	"muster/internal/web/welcome"
)

// New routes every page. Personas, which only the demo has, add /demo.
func New(services *service.Set, personas []auth.Persona) *page.Router {
	r := page.NewRouter(services)
	r.Menu, r.Demo = menu, len(personas) > 0
	r.Raw(static.Route, static.Serve)
	site.Routes(r)
	auth.Routes(r, personas)
	welcome.Routes(r)
	profile.Routes(r)
	family.Routes(r)
	member.Routes(r)
	shelf.Routes(r)
	trips.Routes(r)
	treasury.Routes(r)
	paying.Routes(r)
	fundraising.Routes(r)
	agenda.Routes(r)
	memories.Routes(r)
	questions.Routes(r)
	groups.Routes(r)
	survey.Routes(r)
	network.Routes(r)
	moving.Routes(r)
	portal.Routes(r)
	rosters.Routes(r)
	platform.Routes(r)
	return r
}
