package e2e

import (
	"regexp"
	"strings"
	"testing"

	"muster/e2e/kit"
)

func TestLeavingUnderAChargesNameChangesNobodysDues(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		trickster := s.Register("Tom Trick")
		liz := church.Add(child("Liz", "Carter"))
		admitParent(jen, church, liz)
		church.Admit(trickster)
		dues := obj{"description": "Annual dues", "amount": 4000, "commit": true}
		church.Call("POST /money/dues", dues).Want(200).Is("people.#", "4")
		statement := church.Route("GET /money/accounts/" + liz)
		before, inbox := jen.Call(statement).Want(200).Has("Annual dues").Body, inboxOf(jen).Body

		takeName(trickster, "Annual dues")
		trickster.Call("POST /api/me/deletion", proof).Want(204)

		if after := jen.Call(statement).Want(200).Body; after != before {
			t.Errorf("her child's statement was\n%s\nand is now\n%s", before, after)
		}
		if after := inboxOf(jen).Body; after != inbox {
			t.Errorf("her inbox was\n%s\nand is now\n%s", inbox, after)
		}
		church.Call("POST /money/dues", dues).Want(200).Is("people.#", "0", "skipped", "3")
		s.WantNoTrace("Tom Trick")
	})
}

func TestLeavingWithAnothersNameAndNumberErasesNothingOfTheirs(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		trickster := s.Register("Tom Trick")
		contact := with(with(child("Liz", "Carter"), "emergency_name", "Gran Carter"), "emergency_phone", "2175550177")
		liz := church.Add(contact)
		church.Call("POST /invitations", obj{"emails": "gran@example.org", "note": "For Gran Carter"}).Want(201)
		church.Admit(trickster)

		trickster.Call("PUT /api/me/profile", obj{"name": "Gran Carter", "phone": "2175550177"}).Want(204)
		trickster.Call("POST /api/me/deletion", proof).Want(204)

		church.Call("GET /people/"+liz).Want(200).Is("emergency_name", "Gran Carter", "emergency_phone", "+12175550177")
		s.WantMails(1, "gran@example.org", "")
	})
}

// withForm puts a child on a new trip that asks for a form, and returns the path of their copy.
func withForm(church kit.Org, kid string) string {
	trip := newTrip(church, obj{"cost": 5000})
	church.Call("PUT /trips/" + trip + "/people/" + kid).Want(200)
	return "/requirements/" + require(church, trip, "Health form", "upload", "") + "/people/" + kid
}

func TestAFormerLeadersDeletionKeepsTheFormsThatTheyUploaded(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		leader := s.Register("Lee Zzleader")
		liz := church.Add(child("Liz", "Carter"))
		admitParent(jen, church, liz)
		newRole(church, "Nurse", "trips.manage", "documents.review")
		lee := church.Admit(leader, "Nurse")
		form := withForm(church, liz)
		leader.Raw(church.Route("PUT "+form+"/file"), "application/pdf", samplePDF).Want(204)
		church.Call("POST "+form+"/review", obj{"state": "accepted"}).Want(204)
		church.Call("DELETE /people/" + lee).Want(204)

		leader.Call("POST /api/me/deletion", proof).Want(204)

		s.WantNoTrace("Zzleader")
		jen.Call(church.Route("GET " + form)).Want(200).Has(`"accepted"`)
		jen.Call(church.Route("GET " + form + "/file")).Want(200).Has("%PDF")
	})
}

func TestASharedChildKeepsUploadsAndPaymentNotesWhenOneGuardianLeaves(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		dan := s.Register("Dan Zzfather")
		liz := church.Add(child("Liz", "Carter"))
		admitParent(jen, church, liz)
		admitParent(dan, church, liz)
		form := withForm(church, liz)
		dan.Raw(church.Route("PUT "+form+"/file"), "application/pdf", samplePDF).Want(204)
		report := func(by *kit.User, note string) {
			payment := obj{"amount": 1000, "method": "cheque", "description": note}
			by.Call(church.Route("POST /money/accounts/"+liz+"/reports"), payment).Want(204)
		}
		confirm := func() {
			waiting := church.Call("GET /money/decisions").Str("items.0.id")
			church.Call("POST /money/decisions/"+waiting, obj{"apply": true}).Want(204)
		}
		report(jen, "Check 101")
		confirm()
		report(dan, "Check 202 from Dan Zzfather")
		confirm()
		report(dan, "Check 303 from Dan Zzfather")

		dan.Call("POST /api/me/deletion", proof).Want(204)

		s.WantNoTrace("Zzfather")
		jen.Call(church.Route("GET " + form + "/file")).Want(200).Has("%PDF")
		jen.Call(church.Route("GET /money/accounts/"+liz)).Want(200).Has("Check 101", "Check 202 from Former member")
		church.Call("GET /money/decisions").Want(200).Has("Check 303 from Former member")

		// They go with the last guardian who sent them.
		jen.Call("POST /api/me/deletion", proof).Want(204)
		s.WantNoTrace("Check 101")
	})
}

func TestAPlatformAdminsHistoryForgetsOnlyTheDeletedAccount(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		leaver := s.Register("Pat Zzleaver")
		other := s.Register("Kim Other")
		for _, u := range []*kit.User{leaver, other} {
			account := "/api/admin/accounts/" + u.Call("GET /api/me").Str("id")
			operator.Call("PUT "+account+"/disabled", obj{"disabled": true, "reason": "Spam"}).Want(204)
			operator.Call("PUT "+account+"/disabled", obj{"disabled": false}).Want(204)
			operator.Call("DELETE " + account + "/sessions").Want(204)
		}

		leaver.SignIn().Call("POST /api/me/deletion", proof).Want(204)

		s.WantNoTrace("Zzleaver")
		n := s.Count(`SELECT count(*) FROM account_events WHERE summary LIKE $1`, "Account "+other.Email+"%")
		if n != 3 {
			t.Errorf("the history names the other account %d times, want 3", n)
		}
	})
}

// textAboutRequests has a leader told of each request to join by text, as well as by mail.
func textAboutRequests(s *kit.Site, u *kit.User) {
	u.Call("POST /api/me/texts", obj{"phone": "217 555 0142"}).Want(204)
	s.Eventually("the code is sent", func() bool { return len(s.Twilio.Accepted()) == 1 })
	code := regexp.MustCompile(`\d{6}`).FindString(s.Twilio.Accepted()[0].Get("Body"))
	u.Call("POST /api/me/texts/confirm", obj{"code": code}).Want(204)
	both := obj{"topic": "requests", "text": true, "email": true}
	u.Call("PUT /api/me/notification-settings", obj{"preferences": []obj{both}}).Want(204)
}

func TestWaitingMailAndTextsAreForgottenByWhomTheyMention(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		textAboutRequests(s, church.Admin)
		leaver := s.Register("Pat Lee")
		namesake := s.Unverified("Pat Lee", "other.pat@example.org").Verify()
		s.AwaitJobs()
		s.SMTP.Down.Store(true)
		s.Twilio.Down.Store(true)
		leaver.AskToJoin(church)
		staying := namesake.AskToJoin(church)
		s.Eventually("both texts wait", func() bool { return s.Count(`SELECT count(*) FROM texts`) == 2 })

		leaver.Call("POST /api/me/deletion", proof).Want(204)

		s.RestoreMail()
		s.Twilio.Down.Store(false)
		s.Eventually("nothing waits", func() bool {
			return s.Count(`SELECT count(*) FROM texts`)+s.Count(
				`SELECT count(*) FROM outbox WHERE status = 'queued'`,
			) == 0
		})
		mails := s.Mails(church.Admin.Email, "Pat Lee asked")
		if len(mails) != 1 || !strings.Contains(mails[0].Text, staying) {
			t.Errorf("want only the mail about the namesake's request, got %v", mails)
		}
		if texts := s.Twilio.Accepted(); len(texts) != 2 || !strings.Contains(texts[1].Get("Body"), "Pat Lee asked") {
			t.Errorf("want the code and one text about a request, got %v", texts)
		}
	}, kit.WithSMTP, kit.WithTwilio)
}
