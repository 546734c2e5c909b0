package e2e

import (
	"strings"
	"testing"
	"time"

	"muster/e2e/kit"
)

func TestAVisitorsQuestionIsAnsweredByEmailAndBecomesAFAQ(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		visitor := s.Visitor()
		pat := s.Register("Pat Lee")
		stamp := visitor.Call("GET /api/form-stamp").Str("stamp")
		form := []string{"name", "Vi Sitor", "email", "vi@example.org", "text", "Is there parking?", "stamp", stamp}
		s.Clock.Advance(time.Minute)
		visitor.Send(church.Path("/site"), append(form, "fax_number", "1")...).Want(422).Has("Is there parking?")
		visitor.Send(church.Path("/site"), form...).Want(303)
		s.WantMails(0, "vi@example.org", "")
		path := "/inquiries/" + church.Call("GET /inquiries").Is("items.#", "1").Str("items.0.id")
		church.Call("POST "+path+"/answer", obj{"answer": "Behind the hall."}).Want(204)
		church.Call("POST "+path+"/answer", obj{"answer": "Again."}).Want(409)
		if m := s.LastMail("vi@example.org", "answered"); !strings.Contains(m.Text, "Behind the hall.") {
			t.Error(m.Text)
		}
		church.Call("POST "+path+"/faq", obj{"public": true}).Want(201)
		visitor.Open(church.Path("/")).Has("Is there parking?", "Behind the hall.").Lacks("Sitor", "vi@")

		church.Admit(pat)
		own := pat.Call(church.Route("POST /inquiries"), obj{"text": "When is camp?"}).Want(201).Str("id")
		church.Call("POST /inquiries/"+own+"/answer", obj{"answer": "In July."}).Want(204)
		pat.Call("GET /api/notifications").Has("In July.")
		pat.Call(church.Route("GET /inquiries")).Is("items.#", "1")
	}, kit.WithSMTP)
}
