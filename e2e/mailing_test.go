package e2e

import (
	"strings"
	"testing"

	"muster/e2e/kit"
)

func init() {
	samples = append(samples, func(w world) {
		w.ids["emails"] = w.church.Call("POST /emails", obj{"subject": marker, "body": marker}).Want(201).Str("id")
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
