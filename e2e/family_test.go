package e2e

import (
	"testing"
	"time"

	"muster/e2e/kit"
)

func child(first, last string) obj { return obj{"first_name": first, "last_name": last, "child": true} }

func askFor(u *kit.User, o kit.Org, children ...string) string {
	return u.Call(joinRoute, obj{"join_code": o.Code, "children": children}).Want(201).Str("id")
}

// admitParent approves a user as the guardian of children who are on the roster.
func admitParent(u *kit.User, o kit.Org, children ...string) string {
	links := []obj{}
	for _, id := range children {
		links = append(links, obj{"person_id": id})
	}
	return o.Call("POST /join-requests/"+u.AskToJoin(o)+"/approve", obj{"children": links}).Want(200).Str("person_id")
}

func TestOneApprovalSettlesAFamily(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		troop := verifyTroop(s.PlatformAdmin(), s.Register("Lee Leader"), newTroop("123", "Prairie"))
		jen := s.Register("Jen Carter")
		elizabeth := troop.Add(child("Elizabeth", "Carter"))
		other := troop.Add(child("Wren", "Abbott"))
		twin := troop.Add(obj{"first_name": "Jennifer", "last_name": "Cärter", "address": "1 Old Road"})
		id := askFor(jen, troop, "Lizzie Cartr", "Birdie", "Nora Carter")
		troop.Call("GET /join-requests/"+id).Is("plain", "false", "adult_matches.0.id", twin,
			"child_matches.#.matches.#", "[1,0,0]", "child_matches.0.matches.0.id", elizabeth)

		page := troop.Path("/admin-portal/requests/" + id + "/approve")
		roles := troop.Roles("Parent", "Cookie Chair")
		choices := []string{
			"role_ids",
			roles[0],
			"role_ids",
			roles[1],
			"child_1",
			"other",
			"child_1_other",
			"wren abbott",
			"child_2",
			"new",
		}
		troop.Admin.Send(page, choices...).Want(422).Has("Say who Lizzie Cartr is", "Say who Jen Carter is")
		troop.Call(
			"POST /join-requests/"+id+"/approve",
			obj{"children": []obj{{"name": "Nora Carter"}, {"person_id": twin}}},
		).Refuses("children.1", "is an adult")
		troop.Call("GET /people").Is("items.#", "4")
		troop.Admin.Send(page, append(choices, "child_0", elizabeth, "person_id", twin)...).Want(303)

		troop.Call("GET /people").Is("items.#", "5")
		troop.Call("GET /people/"+twin).Is("has_account", "true", "roles.#.name",
			`["Cookie Chair","Parent"]`, "children.#", "3", "address", "1 Old Road")
		troop.Call("GET /people/"+other).Is("guardians.0.id", twin, "guardians.0.name", "Jen Carter")
		jen.Call(troop.Route("GET /children")).Is("items.#.first_name", `["Wren","Elizabeth","Nora"]`)
		troop.Call("GET /audit?q=guardian").Is("items.#", "3")
	})
}

func TestAPendingParentWhoGuessesAChildLearnsNothing(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		real := church.Add(with(child("Elizabeth", "Carter"), "birthdate", "2016-04-09"))
		sees := func(u *kit.User, name string) (sizes [3]int) {
			id := askFor(u, church, name)
			for i, r := range []kit.Reply{
				u.Open("/welcome"),
				u.Open("/welcome/requests/" + id),
				u.Call("GET /api/notifications"),
			} {
				sizes[i] = len(r.Lacks("Elizabeth", "2016", "match").Body)
			}
			u.Call("GET /api/me").Lacks(real, "Elizabeth", "match")
			u.Call(church.Route("GET /people/" + real)).Want(404)
			u.Call(church.Route("GET /join-requests/" + id)).Want(404)
			return sizes
		}
		// A form's IDs vary in length by a few bytes.
		right := sees(s.Register("Pat One"), "Liz Carter")
		wrong := sees(s.Register("Pat Two"), "Kim Nobody")
		for i := range right {
			if diff := right[i] - wrong[i]; diff < -4 || diff > 4 {
				t.Errorf("the replies differ: %v and %v", right, wrong)
			}
		}
	})
}

func TestPeopleWhoShareAnEmailStayApart(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		const shared = "lees@example.org"
		church := s.Church()
		church.Add(obj{"first_name": "Pat", "last_name": "Lee", "email": shared})
		church.Add(obj{"first_name": "Kim", "last_name": "Lee", "email": shared})
		church.Add(with(child("Ann", "Lee"), "email", shared))
		pat := s.Unverified("Pat Lee", shared).Verify()
		pat.Call("GET /api/me").Is("status", "pending", "memberships", "[]")
		church.Call("GET /people?q=lees").Is("items.#.has_account", "[false,false,false]")
		id := pat.AskToJoin(church)
		church.Call("GET /join-requests/"+id).Is("adult_matches.#.first_name", `["Pat","Kim"]`)
		church.Call("POST /join-requests/approve", obj{"ids": []string{id}}).Is("approved", "[]", "skipped.0", id)
		church.Call("POST /join-requests/" + id + "/approve").Want(200)
		church.Call("GET /people?q=lees").Is("items.#", "4")
		pat.Call(church.Route("GET /children")).Is("items", "[]")
	}, kit.WithSMTP)
}

func TestGuardiansInTwoHomes(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		mum := s.Register("Mia Mum")
		dad := s.Register("Dan Dad")
		other := s.Register("Sam Stepmum")
		mum.Call("PUT /api/me/profile", obj{"name": "Mia Mum", "phone": "217 555 0171", "address": "9 Hidden Lane"}).
			Want(204)
		ann := church.Add(obj{
			"first_name": "Ann",
			"child":      true,
			"email":      mum.Email,
			"phone":      "2175550171",
			"address":    "9 Hidden Lane",
		})
		bo := church.Add(child("Bo", "Second"))
		mumID := admitParent(mum, church, ann)
		dadID := admitParent(dad, church, ann, bo)
		admitParent(other, church, bo)
		hers := []string{mum.Email, "555-0171", "5550171", "Hidden Lane"}

		dad.Call(church.Route("GET /children")).Is("items.#.first_name", `["Ann","Bo"]`).Lacks(hers...)
		dad.Open(church.Path("/parent-portal")).Has("Ann", "Bo Second").Lacks(hers...)
		dad.Open(church.Path("/parent-portal/children/" + ann)).Want(200).Lacks(hers...)
		dad.Call(church.Route("GET /people/" + mumID)).Want(404)
		dad.Call(church.Route("PUT /people/"+ann), obj{"first_name": "Annie", "birthdate": "2015-02-03"}).
			Want(200).
			Lacks(hers...)
		church.Call("GET /people/"+ann).Is("first_name", "Annie", "email", mum.Email, "address", "9 Hidden Lane")
		mum.Call(church.Route("GET /people/"+ann)).Is("email", mum.Email)
		mum.Call(church.Route("GET /people/" + bo)).Want(404)
		mum.Call(church.Route("PUT /people/"+bo), obj{"first_name": "X"}).Want(404)

		// Changing her number must not bring the old one into view.
		mum.Call("PUT /api/me/profile", obj{"name": "Mia Mum", "phone": "217 555 0172"}).Want(204)
		dad.Call(church.Route("GET /children")).Lacks("5550171", "5550172")

		church.Call("DELETE /people/" + ann + "/guardians/" + dadID).Want(204)
		dad.Call(church.Route("GET /people/" + ann)).Want(404)
		church.Call("DELETE /people/" + dadID).Want(204)
		church.Admit(dad)
		dad.Call(church.Route("GET /children")).Is("items", "[]")
	})
}

func TestALeaderNeverChangesHowSomeoneSignsIn(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee").Verify()
		id := church.Admit(pat)
		church.Call("PUT /people/"+id, obj{"first_name": "Patty", "email": "new@example.org", "partner": "Kim"}).
			Is("email_verified", "false")
		church.Call("POST /people", obj{"first_name": "Soon", "birthdate": "2999-01-01"}).Refuses("birthdate", "future")
		pat.SignIn().Call("GET /api/me").Is("name", "Pat Lee", "email", pat.Email)
		pat.Call("PUT /api/me/profile", obj{"name": "Pat Lee", "emergency_name": "Jo"}).
			Refuses("emergency_phone", "phone number")
		pat.Call("PUT /api/me/profile", obj{"name": "Pat Lee", "home_phone": "+44 20 7946 0000"}).Want(204)
		church.Call("GET /people/"+id).Is("first_name", "Patty", "partner", "Kim", "home_phone", "+442079460000")
	})
}

func TestMessagesBulkApprovalAndReminders(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		id := askFor(pat, church, "Ann Lee")
		reply := "POST /api/onboarding/join-request/" + id + "/messages"
		pat.Call(reply, obj{"message": "Hello?"}).Want(409)
		church.Call("POST /join-requests/"+id+"/messages", obj{"message": "Which grade?"}).Want(204)
		pat.Open(s.LastMail(pat.Email, "A message from").Path()).Has("Which grade?").Lacks("Ada Admin")
		pat.Call(reply, obj{"message": "Third."}).Want(204)
		church.Admin.Open(church.Path("/admin-portal")).Has("Which grade?", "Third.")

		ids := []string{id, s.Register("Kim One").AskToJoin(church), s.Register("Sam Two").AskToJoin(church)}
		church.Call("POST /join-requests/approve", obj{"ids": ids}).
			Is("approved.#.name", `["Kim One","Sam Two"]`, "skipped.#", "1")
		church.Admin.Call("GET /api/notifications").Is("unread", "2")

		for _, step := range []struct {
			hours     time.Duration
			reminders int
		}{{hours: 71, reminders: 0}, {hours: 2, reminders: 1}, {hours: 100, reminders: 1}} {
			s.Clock.Advance(step.hours * time.Hour)
			if err := s.Joining.RemindLeaders(t.Context()); err != nil {
				t.Fatal(err)
			}
			s.WantMails(step.reminders, church.Admin.Email, "Still waiting")
		}
	})
}

func TestAMemberAsksForAnotherChild(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		church.Admit(jen, "Volunteer")
		id := jen.Call(church.Route("POST /children"), obj{"children": []string{"Nora Carter"}}).Want(201).Str("id")
		jen.Call(church.Route("GET /children")).Is("items.#", "0")
		church.Call("POST /join-requests/"+id+"/approve", obj{"children": []obj{{"name": "Nora Carter"}}}).Want(200)
		jen.Call(church.Route("GET /children")).Is("items.#.first_name", `["Nora"]`)
		church.Call("GET /people?q=jen").Is("items.#", "1").Has("Volunteer")
	})
}
