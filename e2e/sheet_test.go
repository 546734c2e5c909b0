package e2e

import (
	"testing"
	"time"

	"muster/e2e/kit"
)

func TestAStewardSeesOnlyTheirOwnGroupsOnAnEmergencySheet(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		stu := s.Register("Stu Ward")
		tomorrow := s.Clock.Now().AddDate(0, 0, 1).Format(time.DateOnly)
		trip := newTrip(church, obj{"starts_on": tomorrow, "ends_on": tomorrow})
		addTraveler := func(name, phone string) string {
			id := church.Add(with(with(child(name, "Abbott"), "emergency_name", "Gran"), "emergency_phone", phone))
			church.Call("PUT /trips/" + trip + "/people/" + id).Want(200)
			return id
		}
		wren := addTraveler("Wren", "217 555 0111")
		lark := addTraveler("Lark", "217 555 0122")
		own := addTraveler("Robin", "217 555 0133")
		steward := church.Admit(stu, "Steward")
		church.Call("PUT /people/" + own + "/guardians/" + steward).Want(204)
		sheet := church.Route("GET /trips/" + trip + "/emergency-sheet")
		page := church.Path("/trips/" + trip)

		stu.Call(church.Route("PUT /trips/" + trip + "/people/" + steward)).Want(200)
		stu.Call(sheet).Want(403).Has("Nobody in the groups that you steward").Lacks("Abbott")
		stu.Open(page+"/emergency").Want(403).Lacks("Wren", "Lark")
		stu.Open(page).Want(200).Lacks("Emergency sheet")

		church.Call("PUT /groups/" + newGroup(church, "Youth", wren) + "/stewards/" + steward).Want(204)
		stu.Open(page).Want(200).Has("Emergency sheet")
		// The number on his own child's record may be another guardian's.
		stu.Call(sheet).Want(200).Is("partial", "true").
			Has("Wren", "5550111", "Robin").Lacks("Lark", "5550122", "5550133")
		stu.Open(page+"/emergency").Want(200).Has("Wren", "This is not everyone").Lacks("Lark")
		church.Call("GET /people/" + wren + "/looks").Want(200).Has("Stu Ward")
		church.Call("GET /people/" + lark + "/looks").Want(200).Lacks("Stu Ward")
		church.Admin.Call(sheet).Want(200).Is("partial", "false").Has("5550111", "5550122", "5550133")
	})
}
