package e2e

import (
	"testing"
	"time"

	"muster/e2e/kit"
)

func TestSuspensionAndDisablingBiteAtOnceAndSayWhy(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		church := s.Church()
		pat := s.Register("Pat Lee")
		church.Admit(pat)
		status := "PUT /api/admin/organizations/" + orgID(church) + "/status"
		operator.Call(status, obj{"status": "suspended", "note": "Call the office."}).Want(204)
		church.Call("GET /people").Want(403).Is("code", "organization_unavailable").Has("suspended", "Call the office.")
		pat.Open("/").Follow().Want(403).Has("suspended")
		s.Register("New Comer").
			Call(joinRoute, obj{"join_code": church.Code}).
			Want(403).
			Lacks("pending", "Call the office.")
		operator.Open(church.Path("/admin-portal")).Want(200).Has("platform admin")

		operator.Call(status, obj{"status": "archived"}).Want(204)
		church.Call("GET /people").Want(200)
		church.Call("POST /groups", obj{"name": "Choir"}).Want(403).Has("archived")
		operator.Call(status, obj{"status": "active"}).Want(204)
		church.Call("GET /audit").Has("suspended", operator.Name)

		disabled := "PUT /api/admin/accounts/" + operator.Call("GET /api/admin/accounts?q=pat").
			Is("items.#", "1").
			Str("items.0.id") +
			"/disabled"
		operator.Call(disabled, obj{"disabled": true, "reason": "At your request."}).Want(204)
		pat.Call("GET /api/me").Want(403).Has("disabled", "At your request.")
		pat.Open(church.Path("/")).Follow().Want(403).Has("disabled").Lacks("Your membership")
		s.Visitor().
			Call("POST /api/sessions", obj{"email": pat.Email, "password": "wrong wrong wrong"}).
			Want(401).
			Lacks("disabled")
		operator.Call(disabled, obj{"disabled": false}).Want(204)
		pat.SignIn().Open(church.Path("/")).Want(200)
		operator.Call(
			"PUT /api/admin/accounts/"+operator.Call("GET /api/me").Str("id")+"/disabled",
			obj{"disabled": true},
		).Want(409)
	})
}

func TestDeletingNeedsTypingAndWaitsOutAGracePeriod(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		w := newWorld(s)
		operator := s.PlatformAdmin()
		id := orgID(w.church)
		path := "/api/admin/organizations/" + id
		deleting := obj{"status": "deleting", "confirm": "grace chapel"}
		operator.Call("PUT "+path+"/status", deleting).Want(409) // it has one below it
		w.church.Call("DELETE /suborgs/" + w.ids["suborgs"]).Want(204)
		operator.Call("PUT "+path+"/status", obj{"status": "deleting", "confirm": "yes"}).Want(422)
		operator.Call("PUT "+path+"/status", deleting).Want(204)
		w.church.Call("GET /people").Want(403)

		for _, want := range []int{200, 404} {
			s.Clock.Advance(16 * 24 * time.Hour)
			if err := s.Sweep(t.Context()); err != nil {
				t.Fatal(err)
			}
			operator.SignIn().Call("GET " + path).Want(want)
		}
		for _, table := range []string{"people", "roles", "join_requests", "questionnaires", "documents", "memories"} {
			if n := s.Count("SELECT count(*) FROM "+table+" WHERE org_id = $1", id); n != 0 {
				t.Errorf("%d rows are left in %s", n, table)
			}
		}
		s.AwaitJobs()
		s.WantFiles(4) // two accounts' photos, each with its source
		w.church.Admin.SignIn().Call("GET /api/me").Is("memberships.#.slug", `["youth"]`)
	})
}

func TestAPlanLimitsEverythingBelowIt(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		pat := s.Register("Pat Lee")
		draft := with(kit.ChurchBody("Diocese"), "admin_email", pat.Email)
		made := operator.Call("POST /api/admin/organizations", draft).Want(201)
		pat.Send(made.Str("invitation.sent.0.link")[len(s.URL):]).Want(303)
		diocese := kit.Org{Admin: pat, Slug: made.Str("slug")}
		plan := operator.Call("POST /api/admin/plans", obj{"name": "Small", "max_people": 3, "max_suborgs": 1}).
			Want(201).
			Str("id")
		operator.Call("PUT /api/admin/organizations/"+made.Str("id")+"/terms", obj{
			"plan_id": plan,
			"partner": "partner",
		}).Want(204)

		parish := suborg(diocese, "Parish")
		operator.Call("GET /api/admin/organizations/"+orgID(parish)).Is("plan.name", "Small", "plan.set_on", "Diocese")
		diocese.Call("POST /suborgs", obj{"name": "Youth", "kind": "ministry"}).Want(409).Has("Small")
		parish.Add(child("Wren", "Abbott"))
		parish.Add(child("Lark", "Abbott"))
		parish.Call("POST /people", child("Robin", "Abbott")).Want(409).Has("Small")
		operator.Send("/admin/plans/new", "name", "None", "max_suborgs", "0").Want(422).Has("1 or more")
		operator.Call("DELETE /api/admin/plans/" + plan).Want(409)
	})
}

func TestAVisitorsInterestReachesOnlyThePlatformAdmin(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		visitor := s.Visitor()
		form := obj{
			"name":         "Pat <Lee>",
			"email":        "pat@example.org",
			"organization": "Valley",
			"message":      "Forty churches.",
			"stamp":        visitor.Call("GET /api/form-stamp").Str("stamp"),
		}
		visitor.Call("POST /api/interest", with(form, "stamp", "made up")).Want(422)
		s.Clock.Advance(time.Minute)
		visitor.Call("POST /api/interest", form).Want(204)
		visitor.Call("POST /api/interest", form).Want(422)
		operator.Open("/admin/interest").Has("Pat &lt;Lee&gt;", "Forty churches.")
		operator.Call("GET /api/admin/overview").Is("interest_forms", "1")

		operator.Call("PUT /api/admin/pages/about", obj{"body": "We are **small**."}).Want(204)
		operator.Call("POST /api/admin/resources", obj{"title": "Open to all", "body": "x", "public": true}).Want(201)
		operator.Call("POST /api/admin/resources", obj{"title": "Partners only", "body": "x"}).Want(201)
		visitor.Open("/about").Has("<strong>small</strong>")
		visitor.Open("/resources").Has("Open to all").Lacks("Partners only")
	})
}

func TestThePlatformAdminCanEndAnAccountsSessions(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		pat := s.Register("Pat Lee")
		operator.Call("DELETE /api/admin/accounts/" + pat.Call("GET /api/me").Str("id") + "/sessions").Want(204)
		pat.Call("GET /api/me").Want(401)
		pat.SignIn().Call("GET /api/me/events").Has("by a platform admin")
	})
}

func disabledRoute(u *kit.User) string {
	return "PUT /api/admin/accounts/" + u.Call("GET /api/me").Want(200).Str("id") + "/disabled"
}

func TestThePlatformAdminIsWarnedBeforeDisablingAnOnlyAdmin(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		church := s.Church()
		disable := obj{"disabled": true, "reason": "Stolen."}
		ada := disabledRoute(church.Admin)
		page := "/admin/accounts/" + church.Admin.Call("GET /api/me").Str("id")
		dee := secondAdmin(s, church, "Dee Puty").Admin
		operator.Open(page).Want(200).Lacks("only working admin")
		operator.Call(disabledRoute(dee), disable).Want(204)

		operator.Open(page).Want(200).Has("Ada Admin is the only working admin of")
		operator.Send(page, "disabled", "on", "reason", "Stolen.").Want(409).Has("only working admin of Grace Chapel")
		operator.Call(ada, disable).Want(409).Is("errors.0.field", "confirm_only_admin").Has("Grace Chapel")
		church.Call("GET /people").Want(200)

		operator.Call(ada, with(disable, "confirm_only_admin", true)).Want(204)
		church.Call("GET /people").Want(403).Has("disabled")
		operator.Call(church.Route("GET /audit")).Want(200).Has("disabled the account of Ada Admin")
	})
}
