package e2e

import (
	"archive/zip"
	"io"
	"strings"
	"testing"

	"muster/e2e/kit"
)

// unzip returns an export as a reply whose body is each file's name and content.
func unzip(t *testing.T, r kit.Reply) kit.Reply {
	archive, err := zip.NewReader(strings.NewReader(r.Want(200).Body), int64(len(r.Body)))
	if err != nil {
		t.Fatal(err)
	}
	var all strings.Builder
	for _, f := range archive.File {
		content, err := f.Open()
		all.WriteString("\n" + f.Name + "\n")
		if err == nil {
			_, err = io.Copy(&all, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	r.Body = all.String()
	return r
}

var proof = obj{"current_password": kit.Password}

func TestDeletingAParentLeavesNoTraceAndTheLedgerStands(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		const secret, phone = "zzmarker", "5550177"
		operator := s.PlatformAdmin()
		church := s.Church()
		other := s.Register("Hal Hill").CreateChurch("Hill Chapel")
		other.Call("POST /invitations", obj{"emails": kit.EmailOf("Jen " + secret)}).Want(201)
		jen := s.Register("Jen " + secret)
		jen.Call("PUT /api/me/profile", obj{
			"name":    jen.Name,
			"phone":   "217" + phone,
			"address": "1 " + secret + " Road",
		}).Want(204)
		jen.Raw("PUT /api/me/photo", "image/jpeg", kit.Photo(t, "upright.jpg")).Want(204)
		jen.Call(troopRoute, newTroop("9", "Prairie")).Want(201)
		refused := jen.Call(joinRoute, obj{"join_code": other.Code, "message": secret}).Str("id")
		other.Call("POST /join-requests/"+refused+"/reject", obj{"reason": "No, " + secret}).Want(200)
		liz := church.Add(obj{
			"first_name":      "Liz",
			"last_name":       "Carter",
			"child":           true,
			"email":           jen.Email,
			"emergency_name":  jen.Name,
			"emergency_phone": "217" + phone,
		})
		request := jen.Call(joinRoute, obj{"join_code": church.Code, "message": secret}).Str("id")
		church.Call("POST /join-requests/"+request+"/messages", obj{"message": "Hello"}).Want(204)
		jen.Call("POST /api/onboarding/join-request/"+request+"/messages", obj{"message": secret}).Want(204)
		newRole(church, "Treasurer", "money.manage", "email.send", "people.manage")
		church.Call("POST /join-requests/"+request+"/approve", obj{
			"children": []obj{{"person_id": liz}},
			"role_ids": church.Roles("Treasurer"),
		}).Want(200)
		self := jen.PersonIn(church)

		trip := newTrip(church, obj{"cost": 5000})
		upload := "/requirements/" + require(church, trip, "Card", "upload", "") + "/people/" + liz
		slip := "/requirements/" + require(church, trip, "Slip", "sign", "May go.") + "/people/" + liz
		call := func(route string, body ...any) kit.Reply { return jen.Call(church.Route(route), body...) }
		call("PUT /trips/" + trip + "/people/" + liz).Want(200)
		call("PUT /trips/" + trip + "/people/" + self).Want(200)
		jen.Raw(church.Route("PUT "+upload+"/file"), "application/pdf", append([]byte(string(samplePDF)), secret...)).
			Want(204)
		call("POST "+slip+"/signature", obj{"name": jen.Name, "version": call("GET " + slip).Str("version")}).Want(204)
		call("POST /money/accounts/"+liz+"/reports", obj{
			"amount":      1000,
			"method":      "cheque",
			"description": "Check " + secret,
		}).Want(204)
		church.Call("POST /money/decisions/"+church.Call("GET /money/decisions").Str("items.0.id"), obj{"apply": true}).
			Want(204)
		call("POST /money/accounts/"+liz+"/entries", obj{"kind": "credit", "amount": 1}).Want(201)
		church.ConnectStripe()
		s.Stripe.Complete(
			call("POST /money/checkouts", obj{"shares": []obj{{"person_id": self, "amount": 2000}}}).Str("url"),
			false,
		).Send(t.Context())
		s.Stripe.Complete(jen.Call("POST /api/me/payment-methods/"+church.ID).Str("url"), false).Send(t.Context())
		call("POST /memories", obj{"text": secret, "photos": [][]byte{kit.Photo(t, "upright.jpg")}}).Want(201)
		church.Call(
			"POST /inquiries/"+call("POST /inquiries", obj{"text": secret}).Str("id")+"/answer",
			obj{"answer": "Yes."},
		).Want(204)
		call("POST /emails", obj{"subject": "Dues", "body": "Please pay."}).Want(201)
		call("GET /people/" + liz).Want(200)
		jen.Raw(church.Route("POST /imports?commit=true"), "text/csv", []byte("Name\nSam Sample\n")).Want(200)
		signForm(church, liz, jen).Want(204)
		operator.Call(church.Route("GET /people/" + self)).Want(200)
		s.AwaitJobs()
		s.SMTP.Down.Store(true)
		call("POST /inquiries", obj{"text": secret + ", still queued"}).Want(201)

		unzip(
			t,
			jen.Call("POST /api/me/export"),
		).Has("json/accounts.json", "csv/ledger_entries.csv", secret+" Road", "May go.", ".jpg").
			Lacks("argon2", "token_hash", "Hal Hill")
		jen.Call("GET /api/me/deletion").Is("children_left_without_guardian", `["Liz Carter, in Grace Chapel"]`)
		before := church.Call("GET /money")
		jen.Call("POST /api/me/deletion", obj{"current_password": "wrong"}).Want(422)
		if len(s.Traces(secret)) < 40 {
			t.Fatal("the search finds too little to prove anything")
		}
		jen.Call("POST /api/me/deletion", proof).Want(204)

		jen.Call("GET /api/me").Want(401)
		s.RestoreMail()
		s.WantNoTrace(secret, phone)
		s.WantFiles(0)
		church.Call("GET /money").
			Is("owed", before.Str("owed"), "owed", "6999", "trips.0.collected", before.Str("trips.0.collected"))
		church.Admin.Call("GET /api/notifications").Has("Liz Carter has no guardian")
		church.Call("GET /people/"+liz+"/consents").Is("guardians.#", "0", "shared", "false")
		if err := s.Checkouts.Reconcile(t.Context()); err != nil {
			t.Fatal(err)
		}
		s.Eventually("her card is detached", func() bool { return s.Stripe.Customers() == 0 })
	}, kit.WithSMTP)
}

func TestLeavingErasesNobodyElseAndStrandsNoOrganization(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		for i, admitted := range []bool{true, false} {
			namesake := s.Unverified("Ada Admin", string(rune('a'+i))+"@example.org")
			if admitted {
				church.Admit(namesake)
				church.Admin.Call("POST /api/me/deletion", proof).Want(409).Has("without an admin")
			} else {
				namesake.AskToJoin(church)
			}
			namesake.Call("POST /api/me/deletion", proof).Want(204)
			church.Call("GET /audit").Is(`items.#(action=="organization.created").actor`, "Ada Admin")
		}
		operator := s.PlatformAdmin()
		operator.Call("POST /api/me/deletion", proof).Want(409).Has("only platform admin")
		church.Admin.Call("GET /api/me/deletion").Is("organizations_closed", `["Grace Chapel"]`)
		church.Admin.Call("POST /api/me/deletion", proof).Want(204)
		s.WantNoTrace("Ada Admin")
		s.SweepAfter(31)
		s.Visitor().Open(church.Path("/")).Want(404)
	})
}

func TestAGuardianTakesAndDeletesAChildsData(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		other := s.Register("Hal Hill").CreateChurch("Hill Chapel")
		other.Add(child("Elsewhere", "Child"))
		kid := church.Add(with(aged(s, "Quillon", 14, 0), "address", "Her father's house"))
		church.Call(
			"POST /join-requests/"+askFor(jen, church, "Quillon Carter")+"/approve",
			obj{"children": []obj{{"person_id": kid}}},
		).Want(200)
		stock(s, church, jen, kid, newGroup(church, "Youth", kid, church.Add(child("Other", "Family"))), "in-the-file")
		giveSignIn(s, church, jen, kid, "first")
		student := giveSignIn(s, church, jen, kid, "second")
		student.Call(church.Route("POST /memories"), obj{"text": "Quillon's day"}).Want(201)

		unzip(t, church.Call("POST /export")).Has("csv/people.csv", "Her father", "Family", "%PDF", `"child": true`).
			Lacks("Elsewhere", "sealed", "argon2", church.Code)
		church.Call("POST /people/" + kid + "/export").Want(403)
		unzip(
			t,
			jen.Call(church.Route("POST /people/"+kid+"/export")),
		).Has("Quillon", "%PDF", "json/ledger_entries.json", "json/looks.json").
			Lacks("Her father", "Family")

		erase := church.Route("POST /people/" + kid + "/deletion")
		owed := church.Call("GET /money").Str("owed")
		church.Admin.Call(erase, obj{"name": "Quillon Carter"}).Want(403)
		jen.Call(erase, obj{"name": "Someone"}).Refuses("name", "to confirm")
		jen.Call(erase, obj{"name": "quillon carter"}).Want(204)
		student.Call(church.Route("GET /memories")).Want(401)
		s.WantNoTrace("Quillon", "father's house", "%PDF")
		church.Call("GET /money").Is("owed", owed)
		church.Admin.Call("GET /api/notifications").Has("deleted the record of a child, initials Q.C.")
	})
}

func TestRecordsGoWhenTheNoticeSaysTheyDo(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		church.Call("PUT /safety", obj{"former_member_days": 1}).Refuses("former_member_days", "from 7")
		church.Call("PUT /safety", obj{
			"rejected_request_days": 10,
			"former_member_days":    20,
			"trip_document_days":    25,
			"privacy_notice":        "Our own <words>.",
		}).Want(204)
		s.Visitor().
			Open(church.Path("/privacy")).
			Has("Our own", "10 days", "20 days after they leave").
			Lacks("<words>.<")
		church.Admin.Open(church.Path("/admin-portal/people/new")).
			Has(`class="privacy-link" href="` + church.Path("/privacy"))
		request := s.Register("Turned Down").
			Call(joinRoute, obj{"join_code": church.Code, "message": "zzrequest"}).
			Str("id")
		church.Call("POST /join-requests/"+request+"/reject", obj{"reason": "zzrequest"}).Want(200)
		liz := church.Add(child("Liz", "Carter"))
		left := purse{Org: church, id: church.Add(child("Zzformer", "Child"))}
		left.post("charge", 700, "").Want(201)
		church.Call("DELETE /people/" + left.id).Want(204)
		admitParent(jen, church, liz)
		today := s.Clock.Now().Format("2006-01-02")
		trip := newTrip(church, obj{"starts_on": today, "ends_on": today})
		church.Call("PUT /trips/" + trip + "/people/" + liz).Want(200)
		jen.Raw(
			church.Route("PUT /requirements/"+require(church, trip, "Card", "upload", "")+"/people/"+liz+"/file"),
			"application/pdf",
			samplePDF,
		).Want(204)
		s.AwaitJobs()

		for _, step := range []struct {
			wait int
			text string
		}{{wait: 9, text: "zzrequest"}, {wait: 8, text: "Zzformer"}, {wait: 3, text: "%PDF"}} {
			s.SweepAfter(step.wait)
			if len(s.Traces(step.text)) == 0 {
				t.Errorf("%s went early", step.text)
			}
			s.SweepAfter(map[bool]int{true: 3, false: 2}[step.wait == 3])
			s.WantNoTrace(step.text)
		}
		church.Call("GET /money").Is("owed", "700")
		church.Call("GET /people").Has("Liz", "Jen")
	})
}

func TestASignInOutlivesTheRecordThatAStudentTransferredFrom(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		from := s.Church()
		to := s.Register("Hal Hill").CreateChurch("Hill Chapel")
		jen := s.Register("Jen Carter")
		from.Call("PUT /safety", obj{"former_member_days": 7}).Want(204)
		liz := from.Add(aged(s, "Liz", 15, 0))
		nora := from.Add(aged(s, "Nora", 14, 0))
		admitParent(jen, from, liz, nora)
		student := giveSignIn(s, from, jen, liz, "liz")
		giveSignIn(s, from, jen, nora, "nora")
		transfer := jen.Call(from.Route("POST /transfers"), obj{"to": to.Slug, "family": true}).Want(201).Str("id")
		to.Call("POST /transfers/"+transfer+"/agree", obj{}).Want(200)
		giveSignIn(s, to, jen, to.Call("GET /people?q=nora").Str("items.0.id"), "nora")
		s.SweepAfter(8)
		from.Call("GET /audit").Lacks("Liz")
		student.Call(to.Route("GET /memories")).Want(200)
	})
}
