package browser

import (
	"testing"

	"muster/e2e/kit"
)

func TestATreasurerCancelsTheChargeThatAMergeDoubled(t *testing.T) {
	eachScreen(t, func(_ *testing.T, s *kit.Site, open func(string) *tab) {
		church := s.Church()
		parent := s.Register("Jen Carter")
		plan := kit.JSON{"name": "Summer camp", "starts_on": "2099-07-03", "ends_on": "2099-07-05", "cost": 10000}
		trip := church.Call("POST /trips", plan).Want(201).Str("id")
		born := s.Clock.Now().AddDate(-12, 0, 0).Format("2006-01-02")
		record := kit.JSON{"first_name": "Liz", "last_name": "Carter", "birthdate": born}
		liz := church.Add(record)
		double := church.Add(record)
		church.Call("PUT /people/" + liz + "/guardians/" + church.Admit(parent)).Want(204)
		for _, id := range []string{liz, double} {
			church.Call("PUT /trips/" + trip + "/people/" + id).Want(200)
		}
		church.Call("POST /duplicates/"+liz+"/"+double+"/merge", kit.JSON{}).Want(204)

		open("/").signIn(parent).menu("Payments").see("looks like a duplicate")
		ada := open("/").signIn(church.Admin).menu("Money").see("has a duplicate charge")
		ada.press("Cancel the duplicate").see("$100 is owed").press("Liz Carter").see("Duplicate charge")
	})
}
