package e2e

import (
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
