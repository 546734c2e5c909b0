package e2e

import (
	"testing"

	"muster/e2e/kit"
)

func TestEachSeesOnlyTheirOwnInTwoFullChurches(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		churches := []kit.Org{s.Church(), s.Register("Hal Hill").CreateChurch("Hill Chapel")}
		for i, secret := range []string{"Aardvark", "Buffalo"} {
			church, other := churches[i], churches[1-i]
			parent := s.Register("Parent " + other.Slug)
			neighbor := s.Register("Neighbor " + other.Slug)
			kid := church.Add(child("Kid", secret))
			admitParent(parent, church, kid)
			admitParent(neighbor, church, church.Add(child("Other", "Child")))
			ids := stock(s, church, parent, kid, newGroup(church, "Youth", kid), secret)
			folder := "/requirements/" + ids["requirements"] + "/people/" + kid
			page := "/documents/" + ids["requirements"] + "/" + kid

			for api, path := range map[string]string{
				"/children":                   "/parent-portal",
				"/people/" + kid:              "/parent-portal/children/" + kid,
				"/people/" + kid + "/sign-in": "/people/" + kid + "/sign-in",
				"/trips/" + ids["trips"]:      "/trips/" + ids["trips"], folder: page, folder + "/file": page + "/file",
				"/memories": "/memories/waiting", "/inquiries": "/questions", "/faqs": "/faqs", "/blocks": "/blocks",
				"/money/accounts":        "/payments",
				"/money/accounts/" + kid: "/payments/" + kid, "/money/decisions": "/payments",
				"/calendar?from=2099-01-01": "/calendar?month=2099-01",
			} {
				parent.Call(church.Route("GET " + api)).Has(secret)
				parent.Open(church.Path(path)).Has(secret)
				for _, u := range []*kit.User{neighbor, other.Admin, s.Visitor()} {
					u.Call(church.Route("GET "+api)).WantAny(200, 401, 404).Lacks(secret)
					u.Open(church.Path(path)).WantAny(200, 303, 404).Lacks(secret)
				}
				other.Call("GET "+api).WantAny(200, 404).Lacks(secret)
			}
			for _, api := range []string{
				"/people",
				"/trips/" + ids["trips"] + "/people",
				folder + "/file",
				"/memories",
				"/inquiries",
				"/faqs",
				"/calendar?from=2099-01-01",
			} {
				church.Call("GET " + api).Has(secret)
				operator.Call(church.Route("GET " + api)).Has(secret)
			}

			// Planning a trip is not a right to open its documents.
			neighbor.Call(church.Route("PUT /trips/" + ids["trips"] + "/people/" + kid)).Want(404)
			church.Call(
				"POST /people/"+neighbor.PersonIn(church)+"/terms",
				obj{"role_id": newRole(church, "Planner", "trips.manage")},
			).Want(201)
			neighbor.Call(church.Route("GET /trips/"+ids["trips"]+"/people")).
				Is("people.0.documents.0.state", "submitted")
			neighbor.Call(church.Route("GET " + folder + "/file")).Want(403)
		}
	})
}

func giveSignIn(s *kit.Site, church kit.Org, by *kit.User, id, username string) *kit.User {
	by.Call(church.Route("PUT /people/"+id+"/sign-in"), obj{"username": username, "password": kit.Password}).Want(204)
	u := s.Visitor()
	u.Name, u.Email = username, username
	return u.SignIn()
}

func aged(s *kit.Site, first string, years, days int) obj {
	return obj{
		"first_name": first,
		"last_name":  "Carter",
		"birthdate":  s.Clock.Now().AddDate(-years, 0, days).Format("2006-01-02"),
	}
}
