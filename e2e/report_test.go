package e2e

import (
	"testing"
	"time"

	"muster/e2e/kit"
)

func TestAReportCountsOneAccountOnce(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		diocese := s.Church()
		pat := s.Register("Pat Lee")
		a := suborg(diocese, "=Alpha")
		b := suborg(diocese, "Beta")
		a.Admit(pat, "Volunteer")
		id := pat.AskToJoin(b)
		s.Clock.Advance(10 * time.Hour)
		b.Call("POST /join-requests/"+id+"/approve", obj{"role_ids": b.Roles("Volunteer")}).Want(200)
		b.Add(child("Wren", "Abbott"))
		s.Register("Wai Ting").AskToJoin(a)

		diocese.Call("GET /report").
			Lacks("Pat", "Wren").
			Is("total.members", "3", "total.children", "1", "total.volunteers", "1", "total.waiting_requests", "1",
				"total.hours_to_decision", "5", "branches.#.members", "[2,3]", "growth.11.members", "3",
				"growth.0.members", "0")
		diocese.Call("GET /report.csv").Want(200).Has("'=Alpha", "Beta,3,1,1").Lacks("\n=Alpha")
	})
}
