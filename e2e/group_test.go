package e2e

import (
	"strings"
	"testing"

	"muster/e2e/kit"
)

func newGroup(o kit.Org, name string, people ...string) string {
	id := o.Call("POST /groups", obj{"name": name}).Want(201).Str("id")
	for _, person := range people {
		o.Call("PUT /groups/" + id + "/people/" + person).Want(204)
	}
	return id
}

func TestGroupsNestAndArchive(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		steward := s.Register("Stu Ward")
		wren := church.Add(child("Wren", "Abbott"))
		youth := newGroup(church, "Youth", wren)
		stewardID := church.Admit(steward)
		middle := church.Call("POST /groups", obj{"name": "Middle", "parent_id": youth}).Want(201).Str("id")
		church.Call("PUT /groups/"+youth, obj{"name": "Youth", "parent_id": middle}).Want(422)
		church.Call("GET /groups").Is("items.#.name", `["Youth","Middle"]`, "items.#.depth", "[0,1]")
		church.Call("PUT /groups/" + youth + "/stewards/" + wren).Want(422)

		church.Call("PUT /groups/" + youth + "/stewards/" + stewardID).Want(204)
		steward.Call(church.Route("GET /people/" + wren)).Want(200)
		steward.Call(church.Route("PUT /people/"+wren), child("Robin", "Abbott")).Want(403)
		church.Call("PUT /groups/"+youth, obj{"name": "Teens", "archived": true}).Want(200)
		steward.Call(church.Route("GET /people/" + wren)).Want(404)
		steward.Call(church.Route("GET /people")).Lacks("Wren")
	})
}

func TestGroupEmailReachesGuardiansOnceAndUnsubscribesInOneClick(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		steward := s.Register("Stu Ward")
		jen := s.Register("Jen Carter")
		other := s.Register("Oth Er")
		twins := []string{church.Add(child("Liz", "Carter")), church.Add(child("Nora", "Carter"))}
		admitParent(jen, church, twins...)
		youth := newGroup(church, "Youth", twins...)
		choir := newGroup(church, "Choir", church.Admit(other))
		church.Call("PUT /groups/" + youth + "/stewards/" + church.Admit(steward)).Want(204)
		send := func(body obj) kit.Reply {
			return steward.Call(church.Route("POST /emails"), with(body, "body", "<b>Boots</b>"))
		}

		send(obj{"subject": "Camp"}).Want(403)
		send(obj{"subject": "Camp", "group_id": choir}).Want(404)
		send(obj{"subject": "Camp\r\nBcc: x@example.org", "group_id": youth}).Want(201).Is("recipients", "1")
		s.WantMails(0, other.Email, "Camp")
		m := s.LastMail(jen.Email, "Camp")
		if !strings.Contains(m.Header.Get("Reply-To"), steward.Email) ||
			m.Header.Get("List-Unsubscribe-Post") != "List-Unsubscribe=One-Click" ||
			len(m.Recipients) != 1 ||
			strings.Contains(m.HTML, "<b>Boots") {
			t.Errorf("%v\n%s", m.Header, m.HTML)
		}

		link := strings.TrimPrefix(strings.Trim(m.Header.Get("List-Unsubscribe"), "<>"), s.URL)
		s.Visitor().Open(link).Want(200) // as a mail scanner would
		church.Call("POST /emails", obj{"subject": "First", "body": "To all."}).Want(201)
		s.Visitor().Send(link, "List-Unsubscribe", "One-Click").Want(200)
		church.Call("POST /emails", obj{"subject": "Second", "body": "To all."}).Want(201)
		s.WantMails(1, jen.Email, "First")
		s.WantMails(0, jen.Email, "Second")
		s.WantMails(1, other.Email, "Second")
		steward.Call(church.Route("GET /emails")).Has("Camp").Lacks("Second")
	}, kit.WithSMTP)
}

func TestTheDirectoryShowsOnlyWhatAdultsChose(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		reader := s.Register("Ree Der")
		teen := s.Register("Tee Nager")
		pat.Call("PUT /api/me/profile", obj{"name": "Pat Lee", "phone": "217 555 0142", "address": "1 Old Road"}).
			Want(204)
		church.Admit(pat)
		church.Admit(reader)
		teenID := church.Admit(teen)
		teen.Call(church.Route("PUT /directory/me"), obj{"fields": []string{"email"}}).Want(204)
		church.Call("PUT /people/"+teenID, child("Tee", "Nager")).Want(200)
		teen.Call(church.Route("PUT /directory/me"), obj{"fields": []string{"email"}}).Want(403)
		reader.Call(church.Route("GET /directory")).Is("items.#", "0")

		pat.Call(church.Route("PUT /directory/me"), obj{"fields": []string{"phone"}}).Want(204)
		for _, r := range []kit.Reply{
			reader.Call(church.Route("GET /directory")),
			reader.Open(church.Path("/directory")),
		} {
			r.Has("Pat Lee", "0142").Lacks(pat.Email, "Old Road", "Nager")
		}
		reader.Call(church.Route("GET /directory?q=example.org")).Is("items.#", "0")
		pat.Call(church.Route("PUT /directory/me"), obj{"fields": []string{}}).Want(204)
		reader.Call(church.Route("GET /directory")).Is("items.#", "0")
	})
}

func TestAQuestionnaireIsAskedOfOneGroupAndTallied(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		other := s.Register("Oth Er")
		liz := church.Add(child("Liz", "Carter"))
		jenID := admitParent(jen, church, liz)
		otherID := church.Admit(other)
		poll := "/questionnaires/" + church.Call("POST /questionnaires", obj{
			"title":    "Camp",
			"group_id": newGroup(church, "Youth", liz, jenID),
		}).Want(201).
			Str("id")
		church.Call("PUT "+poll+"/open", obj{"enabled": true}).Want(409)
		scale := church.Call("POST "+poll+"/questions", obj{"label": "How was it?", "kind": "scale", "required": true}).
			Want(201).
			Str("id")
		answer := func(u *kit.User, person, value string) kit.Reply {
			return u.Call(church.Route("PUT "+poll+"/responses/"+person), obj{"answers": obj{scale: value}})
		}
		answer(jen, liz, "5").Want(404)
		church.Call("PUT "+poll+"/open", obj{"enabled": true}).Want(204)

		jen.Open(church.Path("/")).Has("Camp")
		other.Open(church.Path("/")).Lacks("Camp")
		answer(other, otherID, "1").Want(404)
		answer(other, liz, "1").Want(404)
		answer(jen, liz, "6").Want(422)
		answer(jen, liz, "1").Want(204)
		answer(jen, liz, "5").Want(204)
		answer(jen, jenID, "2").Want(204)
		church.Call("GET "+poll+"/results").
			Is("answered", "2", "tallies.0.counts", "[0,1,0,0,1]", "tallies.0.mean", "3.5")
		church.Call("PUT "+poll+"/open", obj{"enabled": false}).Want(204)
		answer(jen, liz, "1").Want(404)
	})
}

func TestPlatformTrainingReachesItsOrganizationsAndPlans(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		operator := s.PlatformAdmin()
		diocese := s.Church()
		other := s.Register("Oth Er").CreateChurch("Hill Chapel")
		val := s.Register("Val Unteer")
		parish := suborg(diocese, "Parish")
		parish.Admit(val, "Volunteer")
		id := operator.Call("POST /api/admin/training", obj{
			"title": "Safety",
			"body":  "<script>x</script> [a](javascript:x) **Two** adults",
		}).Want(201).
			Str("id")
		plan := operator.Call("POST /api/admin/plans", obj{"name": "Network"}).Want(201).Str("id")
		operator.Call("PUT /api/admin/training/" + id + "/assignments/" + plan).Want(204)
		val.Call(parish.Route("GET /training/" + id)).Want(404)

		operator.Call("PUT /api/admin/organizations/"+orgID(diocese)+"/terms", obj{"plan_id": plan}).Want(204)
		val.Open(parish.Path("/training/"+id)).Has("<strong>Two</strong>", "&lt;script&gt;x").Lacks(`href="javascript`)
		other.Call("GET /training").Lacks("Safety")
		parish.Call("PUT /training/"+id, obj{"title": "Mine now", "body": "x"}).Want(404)
		for range 2 {
			val.Call(parish.Route("POST /training/" + id + "/complete")).Want(204)
		}
		parish.Call("GET /training/"+id+"/progress").Is(`items.#(completed_at%"2*")#.name`, `["Val Unteer"]`)
		operator.Call("GET /api/admin/training/"+id).Is("completions.#.name", `["Parish"]`, "completions.0.done", "1")
		diocese.Call("GET /report").Is("total.training_done", "1")

		operator.Call("PUT /api/admin/training/" + id + "/assignments/" + orgID(other)).Want(204)
		other.Call("GET /training").Has("Safety")
	})
}
