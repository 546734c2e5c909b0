package e2e

import (
	"testing"

	"muster/e2e/kit"
)

func takeName(u *kit.User, name string) {
	u.Call("PUT /api/me/profile", obj{"name": name}).Want(204)
}

func inboxOf(u *kit.User) kit.Reply { return u.Call("GET /api/notifications?limit=100").Want(200) }

func TestABorrowedNameDoesNotStayInWhoLooked(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		snoop := s.Register("Sid Snoop")
		liz := church.Add(child("Liz", "Carter"))
		admitParent(jen, church, liz)
		newRole(church, "Clerk", "people.manage")
		sid := church.Admit(snoop, "Clerk")

		takeName(snoop, "Ada Admin")
		snoop.Call(church.Route("GET /people/" + liz)).Want(200)
		snoop.Call(church.Route("POST /people"), child("Nora", "Lee")).Want(201)
		looks := church.Route("GET /people/" + liz + "/looks")
		jen.Call(looks).Want(200).Is("items.0.viewer", "Ada Admin", "items.0.person_id", sid)
		takeName(snoop, "Sid Snoop")

		jen.Call(looks).Want(200).Is("items.0.viewer", "Sid Snoop", "items.0.what", "opened their record")
		jen.Open(church.Path("/people/" + liz + "/privacy")).Want(200).Has("<strong>Sid Snoop</strong> opened")
		unzip(t, jen.Call(church.Route("POST /people/"+liz+"/export"))).Has(`"viewer_name": "Sid Snoop"`)
		church.Call("GET /audit?q=nora").Want(200).Is("items.#.summary", `["Sid Snoop added Nora Lee to the roster"]`)

		// Someone who has left goes by the name that they joined under, whatever they take before or after.
		takeName(snoop, "Ada Admin")
		church.Call("DELETE /people/" + sid).Want(204)
		takeName(snoop, "Hal Hidden")
		jen.Call(looks).Want(200).Is(`items.#(viewer=="Sid Snoop")#.what`, `["opened their record"]`)
		church.Call("GET /audit").Want(200).Has("Sid Snoop").Lacks("Hidden")
		church.Call("GET /audit?q=hidden").Want(200).Is("items", "[]")
	})
}

func TestTheLogShowsAndFindsPeopleByTheirPresentName(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		operator := s.PlatformAdmin()
		liz := church.Add(child("Liz", "Carter"))
		admitParent(jen, church, liz)
		operator.Call(church.Route("POST /people"), child("Nora", "Lee")).Want(201)

		takeName(jen, "Jen Okafor")
		takeName(church.Admin, "Ada Lovelace")
		takeName(operator, "Olive Quince")
		church.Call("PUT /people/"+liz, child("Beth", "Carter")).Want(200)

		const linked, added = `items.#(action=="guardian.linked")`, `items.#(action=="person.added")#.summary`
		for _, words := range []string{"", "lovelace", "beth", "okafor", "okafor+lovelace+guardian"} {
			church.Call("GET /audit?q="+words).Want(200).
				Is(linked+".actor", "Ada Lovelace", linked+".subject", "Beth Carter", linked+".detail", "Jen Okafor")
		}
		church.Call("GET /audit?q=quince").Want(200).Is(added, `["Olive Quince added Nora Lee to the roster"]`)
		church.Call("GET /audit?q=okafor+nora").Want(200).Is("items.#", "0")
		church.Admin.Open(church.Path("/admin-portal/audit?q=okafor")).Want(200).Has("Ada Lovelace", "Jen Okafor")
	})
}

func TestTheInboxFollowsANewNameOnlyWhileBothAreOnTheRoster(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		dan := s.Register("Dan Carter")
		kim := s.Register("Kim Carter")
		liz := church.Add(child("Liz", "Carter"))
		father := admitParent(dan, church, liz)
		admitParent(kim, church, liz)
		mother := admitParent(jen, church, liz)

		takeName(jen, "Jen Okafor")
		inboxOf(dan).Has("Jen Okafor is now a guardian of Liz Carter").Lacks("Jen Carter")

		church.Call("DELETE /people/" + liz + "/guardians/" + father).Want(204)
		church.Call("PUT /people/"+liz, child("Liz", "Hidden")).Want(200)
		inboxOf(dan).Has("guardian of Liz Carter").Lacks("Hidden")

		church.Call("DELETE /people/" + father).Want(204)
		takeName(jen, "Jen Hidden")
		inboxOf(dan).Has("Jen Carter is now a guardian of Liz Carter").Lacks("Hidden")
		inboxOf(kim).Has("Jen Hidden is now a guardian of Liz Hidden")

		church.Call("DELETE /people/" + mother).Want(204)
		takeName(jen, "Jen Elsewhere")
		inboxOf(kim).Has("Jen Carter is now a guardian").Lacks("Elsewhere")
	})
}

func TestARecordThatWasMergedAwayIsStillNamedAndErased(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Zzkept")
		dan := s.Register("Dan Carter")
		liz := church.Add(child("Liz", "Carter"))
		admitParent(dan, church, liz)
		first := church.Add(obj{"first_name": "Jenny", "last_name": "Zzfirst"})
		second := church.Add(obj{"first_name": "Jennifer", "last_name": "Zzsecond"})
		church.Call("PUT /people/" + liz + "/guardians/" + first).Want(204)
		church.Call("POST /duplicates/"+second+"/"+first+"/merge", obj{}).Want(204)
		church.Call("POST /duplicates/"+church.Admit(jen)+"/"+second+"/merge", obj{}).Want(204)

		inboxOf(dan).Has("Jen Zzkept is now a guardian").Lacks("Zzfirst")
		church.Call("GET /audit?q=zzkept+guardian").Want(200).Has("Jen Zzkept").Lacks("Zzfirst", "Zzsecond")
		church.Call("GET /audit").Want(200).Lacks("Zzfirst", "Zzsecond")

		jen.Call("POST /api/me/deletion", proof).Want(204)
		s.WantNoTrace("Zzfirst", "Zzsecond", "Zzkept")
		inboxOf(dan).Has("Former member is now a guardian of Liz Carter")
	})
}

func TestEachSideOfATransferErasesItsOwnLog(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		from := s.Church()
		to := s.Register("Hal Hill").CreateChurch("Hill Chapel")
		jen := s.Register("Jen Carter")
		from.Call("PUT /safety", obj{"former_member_days": 7}).Want(204)
		admitParent(jen, from, from.Add(child("Quillon", "Carter")))
		transfer := jen.Call(from.Route("POST /transfers"), obj{"to": to.Slug, "family": true}).Want(201).Str("id")
		to.Call("POST /transfers/"+transfer+"/agree", obj{}).Want(200)

		s.SweepAfter(8)
		const started = `items.#(action=="transfer.started").subject`
		from.Call("GET /audit").Want(200).Is(started, "Former member, Former member").Lacks("Quillon", "Jen")
		to.Call("GET /audit").Want(200).Has("transfer of").Lacks("Former member")

		moved := to.Call("GET /people?q=quillon").Str("items.0.id")
		jen.Call(to.Route("POST /people/"+moved+"/deletion"), obj{"name": "Quillon Carter"}).Want(204)
		s.WantNoTrace("Quillon")
		to.Call("GET /audit?q=transfer").Want(200).Has("Former member", "Jen Carter")
	})
}
