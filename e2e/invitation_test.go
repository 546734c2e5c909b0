package e2e

import (
	"strings"
	"testing"
	"time"

	"muster/e2e/kit"
)

func TestInvitingAgainWorksAndOldLinksSayWhatHappened(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		const email = "pat@example.org"
		church := s.Church()
		pat := s.Visitor()
		invite := func() (id, link string) {
			id = church.Call("POST /invitations", obj{
				"emails":   "Pat <Pat@Example.org>",
				"role_ids": church.Roles("Parent"),
			}).Want(201).
				Is("sent.0.link", "").
				Str("sent.0.id")
			return id, s.LastMail(email, "invited").Path()
		}
		id, revoked := invite()
		church.Call("DELETE /invitations/" + id).Want(204)
		_, expired := invite()
		s.Clock.Advance(15 * 24 * time.Hour)
		church.Call("GET /invitations").Is("items.#.status", `["expired"]`)
		id, replaced := invite()
		church.Call("POST /invitations/" + id + "/resend").Want(200)
		link := s.LastMail(email, "invited").Path()
		church.Call("GET /invitations").Is("items.#.status", `["pending"]`)
		for old, happened := range map[string]string{
			revoked:  "withdrawn",
			expired:  "has expired",
			replaced: "replaced",
		} {
			pat.Open(old).Want(410).Has(happened)
			pat.Send(old, "name", "Pat Lee", "password", kit.Password).Want(410)
		}

		s.Visitor().Open(link).Want(200)
		s.Register("Kim Forwarded").Send(link).Want(403)
		pat.Send(link, "name", "Pat Lee", "password", kit.Password).RedirectsTo(church.Path("/"))
		pat.Send(link).RedirectsTo(church.Path("/"))
		pat.Open(link).Follow().Has("Your membership")
		s.Visitor().Open(link).Follow().Has("Sign in to Grace Chapel")
		church.Call("GET /people?q=pat").
			Is("items.#", "1", "items.0.roles.#.name", `["Parent"]`, "items.0.email_verified", "true")
		church.Call("GET /join-requests").Is("items", "[]")
		church.Call("POST /invitations", obj{"emails": email}).Is("sent", "[]", "already_members.0", email)
	}, kit.WithSMTP)
}

func TestASquatterGainsNoInvitationOrRecord(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		const email = "pat@example.org"
		church := s.Church()
		squatter := s.Unverified("Sly Squatter", email)
		record := church.Add(obj{"first_name": "Pat", "email": email})
		ann := church.Add(child("Annabelle", "Lee"))
		id := church.Call("POST /invitations", obj{"emails": email, "person_id": record, "child_id": ann}).
			Want(201).
			Str("sent.0.id")
		squatter.Call("GET /api/me/invitations").Is("items", "[]")
		squatter.Open("/welcome").Lacks("Grace Chapel")
		squatter.Call("POST /api/me/invitations/" + id + "/accept").Want(404)

		owner := s.Visitor()
		link := s.LastMail(email, "invited").Path()
		owner.Open(link).Has("Create account and join").Lacks("Annabelle")
		owner.Send(link, "name", "Pat Lee", "password", newPassword).RedirectsTo(church.Path("/"))
		owner.Open(church.Path("/parent-portal")).Has("Annabelle")
		squatter.Call("GET /api/me").Want(401)
		church.Call("GET /people/"+ann).Is("guardians.0.id", record, "guardians.0.name", "Pat Lee")
	}, kit.WithSMTP)
}

func TestInvitationsWithoutMail(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		kim := s.Register("Kim Lee")
		church.Call("POST /invitations", obj{"emails": pat.Email + "\nkim.example.org"}).
			Refuses("emails", "kim.example.org")
		church.Call("GET /invitations").Is("items", "[]")
		pat.AskToJoin(church)
		sent := church.Call("POST /invitations", obj{"emails": pat.Email + "; " + kim.Email}).Want(201)
		patLink := strings.TrimPrefix(sent.Str("sent.0.link"), s.URL)
		kimLink := strings.TrimPrefix(sent.Str("sent.1.link"), s.URL)

		// The leader has seen the link, so it proves nothing about the mailbox.
		s.Visitor().Send(patLink, "name", "Not Pat", "password", newPassword).Want(409)
		pat.Call("POST /api" + patLink + "/accept").Want(200)
		pat.Call("GET /api/me").Is("email_verified", "false", "requests.0.status", "approved")

		church.Call("DELETE /people/" + church.Admit(kim)).Want(204)
		kim.Call("POST /api" + kimLink + "/accept").Want(410)
	})
}

func TestALeaderCannotInviteOrApproveAboveThemselves(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		troop := verifyTroop(s.PlatformAdmin(), s.Register("Lee Leader"), newTroop("123", "Prairie"))
		co := s.Register("Cora Coleader")
		troop.Admit(co, "Co-leader")
		top := troop.Roles("Troop leader")
		record := troop.Add(obj{"first_name": "Future"})
		troop.Call("PUT /people/"+record+"/roles", obj{"role_ids": top}).Want(204)
		approve := troop.Route("POST /join-requests/" + s.Register("Pat Lee").AskToJoin(troop) + "/approve")
		for _, body := range []obj{{"role_ids": top}, {"person_id": record}} {
			co.Call(approve, body).Want(403)
			co.Call(troop.Route("POST /invitations"), with(body, "emails", "x@example.org")).Want(403)
		}
		co.Call(troop.Route("DELETE /people/" + troop.Admin.PersonIn(troop))).Want(403)
		co.Call(approve).Want(200)
	})
}

func TestAnInvitationLinksTheRightPersonAndKeepsTheirRequest(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		shared := "lees@example.org"
		pat := church.Add(obj{"first_name": "Pat", "last_name": "Lee", "email": shared})
		church.Call("POST /invitations", obj{"emails": shared, "person_id": pat}).Want(201)
		s.Visitor().
			Send(s.LastMail(shared, "invited").Path(), "name", "Kim Lee", "password", kit.Password).
			Want(409).
			Has("is for Pat Lee")
		church.Call("GET /people/"+pat).Is("has_account", "false")

		jen := s.Register("Jen Carter")
		record := church.Add(obj{"first_name": "Jennifer", "last_name": "Carter", "email": jen.Email})
		request := askFor(jen, church, "Liz Carter")
		church.Call("POST /invitations", obj{"emails": jen.Email}).Want(201)
		jen.Send(s.LastMail(jen.Email, "invited").Path()).Want(303)
		church.Call("GET /people?q=carter").Is("items.#.id", `["`+record+`"]`, "items.0.has_account", "true")
		church.Call("GET /join-requests").Is("items.#.id", `["`+request+`"]`)
	}, kit.WithSMTP)
}

func TestANoteIsLeftOutForAnAddressThatOnlyAChildHas(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		church.Add(with(aged(s, "Una", 14, 0), "email", "una@example.org"))
		invitation := obj{"emails": "una@example.org, pat@example.org", "note": "Meet me after."}
		church.Call("POST /invitations", invitation).Is("sent.#", "2")

		for address, want := range map[string]bool{"una@example.org": false, "pat@example.org": true} {
			if got := strings.Contains(s.LastMail(address, "").Text, "Meet me after."); got != want {
				t.Errorf("the note reached %s: %v, want %v", address, got, want)
			}
		}
	})
}
