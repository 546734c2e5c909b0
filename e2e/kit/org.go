package kit

import "strings"

// Org is an organization and its first admin.
type Org struct {
	ID, Slug, Code string
	Admin          *User
}

// ChurchBody is a valid body for creating a church.
func ChurchBody(name string) JSON {
	return JSON{
		"name": name, "kind": "church", "city": "Springfield", "state": "IL", "time_zone": "America/Chicago",
		"contact_email": "office@example.org", "contact_phone": "(217) 555-0100",
	}
}

// CreateChurch creates a church with this user as its admin.
func (u *User) CreateChurch(name string) Org {
	u.site.T.Helper()
	r := u.Call("POST /api/onboarding/create-organization", ChurchBody(name)).Want(201)
	return Org{ID: r.Str("id"), Slug: r.Str("slug"), Code: r.Str("join_code"), Admin: u}
}

// Church is an organization to test in.
func (s *Site) Church() Org {
	s.T.Helper()
	return s.Register("Ada Admin").CreateChurch("Grace Chapel")
}

// Route turns "GET /people" into this organization's API route.
func (o Org) Route(route string) string { return strings.Replace(route, " ", " /api/orgs/"+o.Slug, 1) }

// Path is one of this organization's pages.
func (o Org) Path(rest string) string { return "/" + o.Slug + rest }

// Call uses this organization's part of the API as its admin.
func (o Org) Call(route string, body ...any) Reply {
	o.Admin.site.T.Helper()
	return o.Admin.Call(o.Route(route), body...)
}

// AskToJoin sends a request to join and returns its ID.
func (u *User) AskToJoin(o Org) string {
	u.site.T.Helper()
	return u.Call("POST /api/onboarding/join-request", JSON{"join_code": o.Code}).Want(201).Str("id")
}

// Admit has the user ask and be approved with the named roles, and returns their person's ID.
func (o Org) Admit(u *User, roles ...string) string {
	u.site.T.Helper()
	return o.Call("POST /join-requests/"+u.AskToJoin(o)+"/approve", JSON{"role_ids": o.Roles(roles...)}).
		Want(200).
		Str("person_id")
}

// Roles finds roles' IDs by name.
func (o Org) Roles(names ...string) []string {
	o.Admin.site.T.Helper()
	ids := []string{}
	for _, name := range names {
		ids = append(ids, o.Call("GET /roles").Want(200).Str(`items.#(name=="`+name+`").id`))
	}
	return ids
}

// PersonIn is the ID of the user's record in an organization.
func (u *User) PersonIn(o Org) string {
	u.site.T.Helper()
	return u.Call("GET /api/me").Str(`memberships.#(slug=="` + o.Slug + `").person_id`)
}

// Add puts someone without an account on the roster and returns their ID.
func (o Org) Add(person JSON) string {
	o.Admin.site.T.Helper()
	return o.Call("POST /people", person).Want(201).Str("id")
}
