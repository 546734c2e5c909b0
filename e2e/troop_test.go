package e2e

import (
	"net/url"
	"slices"
	"testing"

	"muster/e2e/kit"
)

const troopRoute = "POST /api/onboarding/create-troop"

func newTroop(number, council string) obj {
	return obj{
		"organization_id": "Girl Scouts USA",
		"council":         council,
		"number":          number,
		"location":        "Springfield, IL 62704",
	}
}

func verifyTroop(operator, leader *kit.User, troop obj) kit.Org {
	id := leader.Call(troopRoute, troop).Want(201).Is("status", "pending").Str("id")
	r := operator.Call("POST /api/admin/organization-requests/" + id + "/approve").Want(200)
	return kit.Org{ID: r.Str("id"), Slug: r.Str("slug"), Code: r.Str("join_code"), Admin: leader}
}

func TestANewTroopIsVerifiedByThePlatformAdmin(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		lee := s.Register("Lee Leader")
		program := lee.Call("GET /api/organizations").
			Is("items.#.name", `["Cub Scouts","Girl Scouts USA","Scouts BSA"]`).
			Str("items.1.id")
		body := with(newTroop("Troop 0123", "Girl Scouts of Central Illinois"), "organization_id", program)
		id := lee.Call(troopRoute, body).Want(201).Str("id")
		lee.Call(troopRoute, body).Is("id", id)
		lee.Open("/welcome").Has("Troop 123", "awaits verification")
		lee.Call("GET /api/units").Is("items", "[]")
		s.WantMails(1, operator.Email, "Troop 123 awaits verification")

		approve := func() kit.Reply { return operator.Call("POST /api/admin/organization-requests/" + id + "/approve") }
		if got := kit.Statuses(kit.Together(approve, approve)); !slices.Equal(got, []int{200, 409}) {
			t.Fatalf("statuses %v", got)
		}
		lee.Call("GET /api/orgs/troop-123/people").Is("items.0.roles.0.name", "Troop leader")
		lee.Call("GET /api/units?organization="+program).
			Is("items.#", "1", "items.0.council", "Girl Scouts of Central Illinois")
		s.WantMails(1, lee.Email, "Troop 123 is ready")

		kim := s.Register("Kim Second")
		twin := newTroop("123", "central illinois council")
		kim.Call(troopRoute, twin).Want(409).Has("already exists")
		kim.Send(
			"/welcome/new-unit",
			"program",
			"girl",
			"council",
			"Central Illinois",
			"number",
			"123",
			"location",
			"Peoria",
		).Want(409).
			Has("Ask to join the existing unit")
		second := kim.Call(troopRoute, with(twin, "allow_duplicate", true)).Want(201).Str("id")
		operator.Call("GET /api/admin/organization-requests").Is("items.#", "1", "items.0.duplicate", "true")
		operator.Call("POST /api/admin/organization-requests/"+second+"/reject", obj{}).
			Refuses("reason", "Enter a reason")
		operator.Call(
			"POST /api/admin/organization-requests/"+second+"/reject",
			obj{"reason": "Join the one that exists."},
		).Want(204)
		kim.Open("/welcome").Has("Join the one that exists.")
	})
}

func TestFindingAUnit(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		lee := s.Register("Lee Leader")
		verifyTroop(operator, lee, newTroop("123", "Prairie Council"))
		verifyTroop(operator, lee, with(newTroop("1234", "Lakes Council"), "location", "Boston, MA 02108"))
		verifyTroop(operator, lee, with(newTroop("123", "Prairie Council"), "organization_id", "Cub Scouts"))
		lee.Call(createRoute, with(kit.ChurchBody("St. Mark’s Church"), "listed", true)).Want(201)
		hidden := lee.CreateChurch("St. Mark’s Chapel")

		find := func(want string, query ...string) {
			t.Helper()
			values := url.Values{}
			for i := 0; i < len(query); i += 2 {
				values.Set(query[i], query[i+1])
			}
			s.Visitor().
				Call("GET /api/units?"+values.Encode()).
				Want(200).
				Is("items.#.name", want).
				Lacks("Leader", "example.org")
		}
		for _, typed := range []string{"Troop 0123", "troop123", "123", "#123", " TROOP  No. 123 "} {
			find(`["Troop 123"]`, "organization", "girl-scouts-usa", "number", typed)
			find(`["Troop 123"]`, "organization", "Girl Scouts USA", "q", typed)
		}
		find(`["Pack 123","Troop 123"]`, "q", "123 springfield")
		find(`["Troop 1234"]`, "zip", "02108")
		find(`["Troop 1234"]`, "q", "02108")
		find(`["Troop 1234"]`, "council", "lakes")
		find(`["Troop 1234"]`, "q", "Lakes Council")
		find(`["St. Mark’s Church"]`, "q", "saint marks, Springfield")
		find(`[]`, "q", "%")
		s.Visitor().Call("GET /api/units").Is("items.0.@keys", `["id","name","number","council","town"]`)
		s.Register("Pat Lee").Call(joinRoute, obj{"unit_id": hidden.ID}).Want(404)
	})
}

func TestThePlatformAdminEditsTheProgramsAndWhoMayCreate(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		pat := s.Register("Pat Lee")
		id := operator.Call("POST /api/admin/programs", obj{"name": "Venturing", "unit_kind": "crew", "listed": true}).
			Want(201).
			Str("id")
		operator.Call("POST /api/admin/programs", obj{"name": "venturing", "unit_kind": "crew"}).
			Refuses("name", "already")
		pat.Open("/welcome/programs?q=vent").Is("items.#.name", `["Venturing"]`)
		operator.Call("PUT /api/admin/programs/"+id, obj{"name": "Venturing", "unit_kind": "crew"}).Want(200)
		pat.Call(troopRoute, with(newTroop("1", "Prairie"), "organization_id", id)).
			Refuses("organization_id", "Cub Scouts")

		policy := func(p string) {
			operator.Call("PUT /api/admin/settings/creation", obj{"church_creation": p}).Want(204)
		}
		policy("closed")
		pat.Call(createRoute, kit.ChurchBody("Mine")).Want(403)
		s.Visitor().Send("/start", startForm("217 555 0100")...).Want(403).Has("not taking new churches")
		operator.CreateChurch("The Operator’s")
		policy("approval")
		request := pat.Call(createRoute, with(kit.ChurchBody("Mine"), "slug", "mine")).
			Want(202).
			Is("status", "pending", "join_code", "").
			Str("id")
		pat.Call("GET /api/me").Is("status", "pending")
		operator.Call("POST /api/admin/organization-requests/"+request+"/approve").Is("slug", "mine")
		pat.Call("GET /api/orgs/mine/people").Want(200)
	})
}

func TestTheWizardResumesOnAnotherDevice(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		troop := verifyTroop(s.PlatformAdmin(), s.Register("Lee Leader"), newTroop("123", "Prairie"))
		pat := s.Register("Pat Lee")
		pat.Send("/welcome/who", "role_intent", "parent").RedirectsTo("/welcome/find")
		pat.Send("/welcome/find", "unit_id", troop.ID).RedirectsTo("/welcome/details")
		pat.Send("/welcome/details", "children", "Ann Lee\r\n\r\nBo Lee", "message", "Hello there").
			RedirectsTo("/welcome/check")
		troop.Call("GET /join-requests").Is("items", "[]")

		laptop := s.Visitor()
		laptop.Send("/login", "email", pat.Email, "password", kit.Password).Follow().Has("Carry on where you left off")
		laptop.Open("/welcome/details").Has("Hello there")
		laptop.Send("/welcome/check").Follow().Has("Troop 123", "Complete your profile").Lacks("Lee Leader")
		laptop.Open("/welcome").Lacks("Carry on")
		id := troop.Call("GET /join-requests").
			Is("items.0.children", `["Ann Lee","Bo Lee"]`, "items.0.role_intent", "parent").
			Str("items.0.id")
		troop.Call("PUT ", obj{
			"name":          "Troop 123",
			"city":          "Springfield",
			"state":         "il",
			"contact_email": "a@example.org",
			"contact_name":  "Lee L.",
			"listed":        true,
		}).Is("state", "IL")
		laptop.Open("/welcome").Has("Lee L.")

		troop.Call("POST /join-requests/"+id+"/reject", obj{"reason": "Full."}).Want(200)
		laptop.Send("/welcome/requests/"+id+"/again").Follow().Has("Hello there", "Ann Lee")
	})
}
