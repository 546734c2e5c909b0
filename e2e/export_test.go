package e2e

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"muster/e2e/kit"
)

func TestAnExportImportsAsTheSamePeopleAndShowsOnlyWhatIsInSight(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		field := church.Call("POST /fields", obj{"name": "Work phone"}).Want(201).Str("id")
		church.Call("POST /fields", obj{"name": "work PHONE"}).Refuses("name", "already")
		mother := church.Add(obj{
			"first_name":             "Zoë & Co",
			"last_name":              "=1+1",
			"email":                  "zoe@example.org",
			"home_phone":             "+44 20 7946 0100",
			"address":                "1 Test St\nSalem",
			"available_to_volunteer": true,
		})
		kid := church.Add(obj{
			"first_name":      "Kid",
			"child":           true,
			"emergency_name":  "Gran (mom)",
			"emergency_phone": "217 555 0101",
		})
		church.Add(obj{"first_name": "Pat", "last_name": "Lee"})
		church.Add(obj{"first_name": "Pat", "last_name": "Lee"})
		group := church.Call("POST /groups", obj{"name": "Owls, older"}).Str("id")
		church.Call("PUT /people/" + kid + "/guardians/" + mother).Want(204)
		church.Call("PUT /groups/" + group + "/people/" + kid).Want(204)
		church.Call("PUT /people/"+kid+"/fields", obj{"values": obj{field: "@cmd\n217-555-0100"}}).Want(204)
		church.Call("PUT /people/"+kid+"/fields", obj{"values": obj{kid: "x"}}).Refuses("values", "does not exist")

		lines := func(o kit.Org) []string {
			text := regexp.MustCompile(`[0-9a-f-]{36}`).ReplaceAllString(o.Call("GET /people.csv").Want(200).Body, "")
			return slices.Sorted(strings.Lines(text))
		}
		church.Call("GET /people.csv").Has("\ufeffFirst name", "Zoë & Co,'=1+1", "'@cmd").Lacks(",=", ",+", ",@")
		for _, format := range []string{"csv", "xlsx"} {
			file := church.Call("GET /people." + format).Want(200).Body
			imported(church, file).Is(tally, "[0,0,5,0]")
			other := church.Admin.CreateChurch("Copy " + format)
			imported(other, file).Is("counts.new", "4", "counts.attention", "0")
			imported(other, file).Is(tally, "[0,0,5,0]")
			if got, want := lines(other), lines(church); !slices.Equal(got, want) {
				t.Errorf("%s: got %q, want %q", format, got, want)
			}
		}
		church.Call("GET /people.csv?age=children").Has("Kid", "zoe@example.org").Lacks("Pat")
		church.Admin.Open(church.Path("/admin-portal/export/print?q=pat")).Has("Pat Lee", "2 people").Lacks("Kid")

		steward := s.Register("Stu Ward")
		church.Call("PUT /groups/" + group + "/stewards/" + church.Admit(steward)).Want(204)
		steward.Call(church.Route("GET /people.csv")).
			Has("Kid", "Zoë", "@cmd").
			Lacks("Pat", "zoe@example.org", "Test St")
		steward.Open(church.Path("/admin-portal/export/print")).Has("Kid").Lacks("Pat Lee", "Test St")

		parent := s.Register("Par Ent")
		admitParent(parent, church, kid)
		parent.Call(church.Route("GET /people/" + kid)).Want(200).Lacks("@cmd")
		church.Call("DELETE /fields/" + field).Want(204)
		church.Call("GET /people/" + kid).Lacks("@cmd")
	})
}
