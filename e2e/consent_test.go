package e2e

import (
	"testing"
	"time"

	"github.com/oauth2-proxy/mockoidc"

	"muster/e2e/kit"
)

func signForm(o kit.Org, child string, guardian *kit.User) kit.Reply {
	return o.Call("POST /people/"+child+"/consents/sharing", obj{
		"guardian_id": guardian.PersonIn(o),
		"signed_on":   "2020-01-01",
	})
}

func TestAChildUnderThirteenLeavesOnlyAParentsAddress(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		kid := s.VisitorWithoutAge()
		born := func(years, days int) string { return s.Clock.Now().AddDate(-years, 0, days).Format(time.DateOnly) }
		for _, path := range []string{"/register", "/start", "/join/" + church.Code} {
			kid.Open(path).Has("Your date of birth").Lacks(`name="email"`, `name="password"`, "under 13")
		}
		atProvider := func(u *kit.User) kit.Reply {
			return u.Open(
				s.AtProvider(u.Open("/auth/oidc").Header.Get("Location"), mockoidc.MockUser{
					Subject:       "1",
					Email:         "tiny@example.org",
					EmailVerified: true,
				}),
			)
		}
		atProvider(kid).RedirectsTo("/register/age")
		kid.Send("/register", "name", "Tiny Tim", "email", "tiny@example.org", "password", kit.Password).
			Has("Your date of birth")
		kid.Send("/register/age", "birthdate", born(13, 2)).RedirectsTo("/register/parent")
		kid.Send("/register/age", "birthdate", "1980-01-01").RedirectsTo("/register/parent")
		kid.Send("/register", "name", "Tiny Tim", "email", "tiny@example.org", "password", kit.Password).
			RedirectsTo("/register/parent")
		atProvider(kid).RedirectsTo("/register/age")
		register := func(name, birthdate string) kit.Reply {
			return s.Visitor().Call("POST /api/accounts", obj{
				"name":      name,
				"email":     kit.EmailOf(name),
				"password":  kit.Password,
				"birthdate": birthdate,
			})
		}
		register("Tiny Tim", born(13, 2)).Refuses("birthdate", "parent or guardian")
		register("Grown Up", "1971-02-03").Want(201)
		s.WantNoTrace("tiny", "1971-02-03")

		for _, email := range []string{"answers@example.org", "silent@example.org"} {
			kid.Send("/register/parent", "email", email).Want(303)
		}
		link := "/consent/" + s.LastMail("answers@example.org", "Your child").Token()
		s.Visitor().Open(link).Has("within 14 days")
		s.Visitor().Send(link).RedirectsTo("/")
		s.WantNoTrace("answers@")
		s.SweepAfter(13)
		if len(s.Traces("silent@")) == 0 {
			t.Error("the address went early")
		}
		s.SweepAfter(2)
		s.WantNoTrace("silent@")
	}, kit.WithSMTP, kit.WithOIDC)
}

func TestConsentOpensASignInAndWithdrawingEndsItAtOnce(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		tom := s.Register("Tom Carter")
		other := s.Register("Oth Er")
		nora := church.Add(child("Nora", "Carter"))
		admitParent(jen, church, nora)
		admitParent(tom, church, nora)
		jen.Call("GET /api/notifications").Has("Tom Carter is now a guardian of Nora")
		church.Admit(other)
		consents := "/people/" + nora + "/consents"
		login := obj{"username": "nora", "password": kit.Password}
		agreement := obj{"version": jen.Call(church.Route("GET " + consents)).Str("sign_in_text.version")}
		church.Call("POST "+consents+"/sign-in", agreement).Want(403)
		jen.Call(church.Route("POST "+consents+"/sign-in"), obj{"version": "old"}).Want(409)
		jen.Call(church.Route("POST "+consents+"/sign-in"), agreement).Want(204)
		jen.Call(church.Route("PUT /people/"+nora+"/sign-in"), login).Want(409)
		link := obj{"token": s.LastMail(jen.Email, "Confirm your consent").Token()}
		tom.Call(church.Route("POST "+consents+"/confirm"), link).Want(410)
		jen.Call(church.Route("POST "+consents+"/confirm"), link).Want(204)
		student := giveSignIn(s, church, jen, nora, "nora")
		s.SweepAfter(1)
		s.SweepAfter(1)
		s.WantMails(1, jen.Email, "You consented")

		memory := "/memories/" + student.Call(church.Route("POST /memories"), obj{"text": "Sunset"}).Str("id")
		church.Call("PUT "+memory+"/status", obj{"status": "declined", "reason": "See me after."}).Want(204)
		tom.Call("GET /api/notifications").Has("Sent to Nora", "See me after.")
		church.Call("PUT "+memory+"/status", obj{"status": "approved"}).Want(204)
		other.Call(church.Route("GET " + memory)).Want(404)
		jen.Call(church.Route("POST "+consents+"/sharing"), obj{}).Want(403)
		signForm(church, nora, other).Refuses("guardian_id", "guardians")
		signForm(church, nora, jen).Want(204)
		other.Call(church.Route("GET " + memory)).Want(200)

		tom.Call(church.Route("POST "+consents+"/withdraw"), obj{}).Want(204)
		student.Call(church.Route("GET /memories")).Want(401)
		other.Call(church.Route("GET " + memory)).Want(404)
		signForm(church, nora, jen).Refuses("signed_on", "withdrawn")
		jen.Call(church.Route("GET "+consents)).
			Is(
				"consents.#.method",
				`["signed_form","email_plus"]`,
				"consents.1.guardian",
				"Jen Carter",
				"consents.1.revoked_by",
				"Tom Carter",
			).Has("I agree to their having a sign-in")

		// A leader cannot undo a withdrawal for a teenager either.
		liz := church.Add(aged(s, "Liz", 15, 0))
		church.Call("PUT /people/" + liz + "/guardians/" + jen.PersonIn(church)).Want(204)
		jen.Call(church.Route("POST /people/"+liz+"/consents/withdraw"), obj{}).Want(204)
		church.Call("PUT /people/"+liz+"/sign-in", login).Want(409)
	}, kit.WithSMTP)
}

func TestAMinorLeadsNothingAndIsNeverWrittenToAlone(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		teen := s.Visitor()
		teen.Name, teen.Email = "Teen Ager", "teen@example.org"
		teen.Call("POST /api/accounts", obj{
			"name":      teen.Name,
			"email":     teen.Email,
			"password":  kit.Password,
			"birthdate": aged(s, "", 16, 0)["birthdate"],
		}).Want(201)
		teen.SignIn().
			Call("POST /api/onboarding/create-organization", kit.ChurchBody("Teen Church")).
			Want(409).
			Has("under 18")
		teen.Call(troopRoute, newTroop("5", "Prairie")).Want(403)
		request := "/join-requests/" + teen.AskToJoin(church)
		church.Call("POST "+request+"/messages", obj{"message": "Hello"}).Want(409).Has("under 18")
		church.Call("POST "+request+"/approve", obj{"role_ids": church.Roles("Steward")}).Want(409).Has("under 18")
		helper := newRole(church, "Helper")
		id := church.Call("POST "+request+"/approve", obj{"role_ids": []string{helper}}).Want(200).Str("person_id")
		church.Call("POST /people/"+id+"/terms", obj{"role_id": church.Roles("Admin")[0]}).Want(409)
		church.Call("PUT /roles/"+helper, obj{"name": "Helper", "permissions": []string{"people.view"}}).Want(409)
		church.Call("PUT /people/"+church.Admin.PersonIn(church), aged(s, "Ada", 17, 0)).Want(409)

		answer := "POST /inquiries/" + teen.Call(church.Route("POST /inquiries"), obj{"text": "When?"}).Str("id") +
			"/answer"
		church.Call(answer, obj{"answer": "At nine."}).Want(409).Has("guardian too")
		jen := s.Register("Jen Ager")
		admitParent(jen, church, id)
		church.Call(answer, obj{"answer": "At nine."}).Want(204)
		jen.Call("GET /api/notifications").Is(`items.#(quote=="At nine.")#|#`, "1")
	})
}

func TestBirthdaysTakeEffectOnTheDayInTheOrganizationsZone(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		chicago, _ := time.LoadLocation("America/Chicago")
		midnight := func(year int) time.Time { return time.Date(year, time.March, 1, 0, 0, 0, 0, chicago) }
		s.Clock.Set(midnight(2041).Add(-time.Minute))
		church := s.Church()
		jen := s.Register("Jen Carter")
		liz := church.Add(obj{
			"first_name": "Liz",
			"last_name":  "Carter",
			"birthdate":  "2028-02-29",
			"email":      "liz@example.org",
		})
		admitParent(jen, church, liz)
		church.Call("PUT /people/"+liz+"/sign-in", obj{"username": "liz", "password": kit.Password}).Want(409)
		jen.Call(church.Route("PUT /people/"+liz), obj{"first_name": "Liz", "birthdate": "2027-01-01"}).
			Refuses("birthdate", "13 or over")
		s.Clock.Set(midnight(2041))
		student := giveSignIn(s, church, church.Admin, liz, "liz")
		memory := "/memories/" + student.Call(church.Route("POST /memories"), obj{"text": "Never shared"}).Str("id")
		church.Call("PUT "+memory+"/status", obj{"status": "approved"}).Want(204)

		s.Clock.Set(midnight(2046).AddDate(0, 0, -20))
		s.SweepAfter(0)
		s.SweepAfter(1)
		s.WantMails(1, jen.Email, "turns 18 soon")
		s.Clock.Set(midnight(2046).Add(-time.Minute))
		church.Admin.SignIn()
		paths := []string{"/people/" + liz, "/money/accounts/" + liz, "/people/" + liz + "/looks", memory}
		sees := func(status int) {
			for _, path := range paths {
				jen.Call(church.Route("GET " + path)).Want(status)
			}
		}
		jen.SignIn()
		sees(200)
		student.SignIn().Call(church.Route("GET /memories")).Want(200)
		s.Clock.Set(midnight(2046))
		sees(404)
		jen.Call(church.Route("GET /children")).Lacks("Liz")
		student.Call(church.Route("GET /memories")).Want(401)

		s.SweepAfter(0)
		sees(404)
		adult := s.Visitor()
		token := s.LastMail("liz@example.org", "invited").Token()
		adult.Send("/invitations/"+token, "name", "Liz Carter", "password", kit.Password).RedirectsTo(church.Path("/"))
		church.Call("GET /people/"+liz).Is("has_account", "true", "guardians.#", "0")
	}, kit.WithSMTP)
}

func TestGuardiansReadWhoLooked(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		liz := church.Add(child("Liz", "Carter"))
		unseen := church.Add(child("Wren", "Abbott"))
		admitParent(jen, church, liz)
		ids := stock(s, church, jen, liz, newGroup(church, "Youth", liz), "x")
		for _, route := range []string{
			"GET /people/" + liz,
			"GET /people/" + liz,
			"GET /requirements/" + ids["requirements"] + "/people/" + liz + "/file",
			"GET /people.csv?q=carter",
			"GET /money/entries.csv",
		} {
			church.Call(route).Want(200)
		}
		church.Call("GET /people/"+unseen+"/looks").Is("items.#", "0")
		church.Call("POST /export").Want(200)
		s.PlatformAdmin().Call(church.Route("GET /people/" + liz)).Want(200)
		jen.Call(church.Route("GET /people/"+liz+"/looks")).
			Is("items.0.role", "Platform admin", `items.#(viewer=="Ada Admin")#.what`,
				`["exported the whole organization","exported the ledger","exported or printed the roster","opened `+
					`“Health form” for Camp","opened their record"]`)
		jen.Open(church.Path("/people/" + liz + "/privacy")).Has("Olive Operator")
		jen.Call(church.Route("GET /people/" + unseen + "/looks")).Want(404)
	})
}
