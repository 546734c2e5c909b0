package e2e

import (
	"slices"
	"strings"
	"testing"

	"muster/e2e/kit"
)

const joinRoute = "POST /api/onboarding/join-request"

func TestJoiningAndBeingApproved(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat de la Cruz")
		typed := strings.ToLower(" " + church.Code[:4] + " – " + church.Code[4:])
		id := pat.Call(joinRoute, obj{"join_code": typed, "phone": "217.555.0142", "message": "We are new."}).
			Want(201).
			Is("status", "pending").
			Str("id")
		pat.Call("GET /api/me").
			Is("status", "pending", "requests.0.organization.name", "Grace Chapel").
			Lacks("office@example.org")
		pat.Open("/welcome/requests/"+id+"/status").Is("status", "pending 0")
		for _, page := range []string{"/admin-portal", "/admin-portal/requests"} {
			church.Admin.Open(church.Path(page)).Has("Pat de la Cruz", "(217) 555-0142", "We are new.")
		}
		church.Admin.Call("GET /api/notifications").
			Is("unread", "1", "items.0.title", "Pat de la Cruz asked to join Grace Chapel")
		s.WantMails(1, church.Admin.Email, "asked to join")

		church.Call("POST /join-requests/"+id+"/approve", obj{}).Want(200).Is("status", "approved")
		pat.Call("GET /api/me").Is("status", "active", "memberships.0.slug", church.Slug)
		pat.Open("/welcome/requests/" + id).RedirectsTo(church.Path("/"))
		pat.Call("GET /api/notifications").Is("unread", "1", "items.0.title", "Welcome to Grace Chapel")
		church.Call("GET /join-requests").Is("items", "[]")
		church.Call("GET /people?q=cruz").
			Is("items.0.last_name", "de la Cruz", "items.0.phone", "+12175550142", "items.0.roles.0.name", "Member")
		church.Call("GET /audit").Is("items.0.summary", "Ada Admin approved the request from Pat de la Cruz")
		pat.Call(joinRoute, obj{"join_code": church.Code}).Want(409).Has("already a member")
	}, kit.WithSMTP)
}

func TestTheJoinLinkSurvivesRegisteringAndVerifying(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Visitor()
		action := "/register?next=%2Fjoin%2F" + church.Code
		pat.Open("/join/"+church.Code).Has("Join Grace Chapel", action)
		pat.Send(action, "name", "Pat Lee", "email", "pat@example.org", "password", kit.Password).
			Follow().
			Has("Check your email")
		s.Visitor().
			Send(s.LastMail("pat@example.org", "Verify").Path(), "password", kit.Password).
			RedirectsTo("/join/" + church.Code).
			Follow().
			Has("Send request")
	}, kit.WithSMTP)
}

func TestRejectionAndWithdrawal(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		first := pat.AskToJoin(church)
		church.Call("POST /join-requests/"+first+"/reject", obj{"reason": " "}).Refuses("reason", "Enter a reason")
		church.Call("POST /join-requests/"+first+"/reject", obj{"reason": "Try the Lakeview parish."}).Want(200)
		pat.Open("/welcome").Has("Try the Lakeview parish.").Lacks("Ada Admin")
		if !strings.Contains(s.LastMail(pat.Email, "not approved").Text, "Try the Lakeview parish.") {
			t.Error("the mail lacks the reason")
		}
		second := pat.AskToJoin(church)
		pat.Open("/welcome").Lacks("Lakeview")
		s.Register("Kim Other").Call("DELETE /api/onboarding/join-request/" + second).Want(404)
		pat.Call("DELETE /api/onboarding/join-request/" + second).Want(204)
		church.Call("POST /join-requests/" + second + "/approve").Want(409).Has("withdrawn")
		church.Call("GET /audit").
			Is("items.0.action", "join_request.withdrawn", "items.2.detail", "Reason: Try the Lakeview parish.")
	})
}

func TestTheCodeCanBeSwitchedOffAndReplaced(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		church.Call("PUT /join-code", obj{"enabled": false}).Want(200)
		pat.Call(joinRoute, obj{"join_code": church.Code}).Want(404).Lacks("Grace")
		old := church.Code
		church.Code = church.Call("POST /join-code/replace").Is("enabled", "true").Str("code")
		pat.Open("/join/" + old).Want(404).Has("ask a leader").Lacks("Grace")
		pat.AskToJoin(church)
		church.Call("GET /audit?q=code").Is("items.#.action", `["join_code.replaced","join_code.disabled"]`)
	})
}

func TestSignUpQuestions(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		add := func(q obj) string { return church.Call("POST /signup-questions", q).Want(201).Str("id") }
		church.Call("POST /signup-questions", obj{"label": "One?", "kind": "choice", "choices": []string{"A", " a"}}).
			Refuses("choices", "between 2")
		service := add(obj{
			"label":    "Service?",
			"kind":     "choice",
			"choices":  []string{"Early", "Late"},
			"required": true,
		})
		help := add(obj{"label": "Help?", "kind": "yes_no", "required": true})
		born := add(obj{"label": "Since?", "kind": "date"})
		note := add(obj{"label": "Note", "kind": "text"})
		church.Call("POST /signup-questions/"+note+"/move", obj{"position": 1}).Want(200)
		pat.Call("GET /api/onboarding/join-codes/"+church.Code).
			Is("questions.#.label", `["Note","Service?","Help?","Since?"]`)

		ask := func(answers obj) kit.Reply {
			return pat.Call(joinRoute, obj{"join_code": church.Code, "answers": answers})
		}
		ask(obj{help: true}).Refuses("answers."+service, "Service?")
		ask(obj{service: "Noon", help: true}).Refuses("answers."+service, "one of its choices")
		ask(obj{service: "Late", help: true, born: "2026-02-30"}).Refuses("answers."+born, "real date")
		ask(obj{service: "Late", help: true, "other": "x"}).Refuses("answers", "not being asked")
		pat.Send("/join/"+church.Code, "answers."+note, "Keep this").Want(422).Has("Keep this")
		id := ask(obj{service: "late", help: false, born: "3 March 2020"}).Want(201).Str("id")

		church.Call("DELETE /signup-questions/" + service).Want(204)
		church.Call("PUT /signup-questions/"+help, obj{"label": "Reworded", "kind": "text"}).Want(200)
		church.Call("GET /signup-questions").Is("items.#.label", `["Note","Reworded","Since?"]`)
		church.Call("GET /join-requests/"+id).
			Is("answers.#.label", `["Service?","Help?","Since?"]`, "answers.#.value", `["Late","no","2020-03-03"]`)
	})
}

func TestADoubleSubmitMakesOneRequest(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		ask := func() kit.Reply { return pat.Call(joinRoute, obj{"join_code": church.Code}) }
		replies := kit.Together(ask, ask, ask, ask)
		id := church.Call("GET /join-requests").Is("items.#", "1").Str("items.0.id")
		for _, r := range replies {
			r.Want(201).Is("id", id)
		}
		s.WantMails(1, church.Admin.Email, "asked to join")
	})
}

func TestTwoAdminsDecidingAtOnceMakeOneDecision(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		bo := s.Register("Bo Second")
		church.Admit(bo, "Admin")
		for _, name := range []string{"Pat One", "Pat Two", "Pat Three", "Pat Four"} {
			pat := s.Register(name)
			path := "POST /join-requests/" + pat.AskToJoin(church)
			replies := kit.Together(
				func() kit.Reply { return church.Call(path + "/approve") },
				func() kit.Reply { return bo.Call(church.Route(path + "/approve")) },
				func() kit.Reply { return bo.Call(church.Route(path+"/reject"), obj{"reason": "No."}) },
			)
			if got := kit.Statuses(replies); !slices.Equal(got, []int{200, 409, 409}) {
				t.Fatalf("statuses %v", got)
			}
			s.WantMails(1, pat.Email, "Grace Chapel")
			church.Call("GET /audit?q=request+from+"+strings.ReplaceAll(name, " ", "+")).Is("items.#", "1")
		}
	}, kit.WithSMTP)
}

func TestAnApprovalThatNamesNoRoleGivesTheUsualOne(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		troop := verifyTroop(s.PlatformAdmin(), s.Register("Lee Leader"), newTroop("123", "Prairie"))
		parent := s.Register("Jen Carter")
		askFor(parent, troop, "Liz Carter")
		request := troop.Call("GET /join-requests").Want(200).Str("items.0.id")
		person := troop.Call("POST /join-requests/"+request+"/approve", obj{}).Want(200).Str("person_id")
		troop.Call("GET /people/"+person).Want(200).Is("roles.#.name", `["Parent"]`)
		troop.Call("GET /people/"+troop.Admit(s.Register("Max Member"))).Want(200).Is("roles.#.name", `["Member"]`)
	})
}
