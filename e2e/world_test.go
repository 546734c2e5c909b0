package e2e

import (
	"regexp"
	"strings"

	"muster/e2e/kit"
)

// marker is in every private thing of the world's church.
const marker = "zzsecret"

// world is a church with one of everything, and someone of each standing.
type world struct {
	church kit.Org
	// users are in the order of the access table's columns.
	users []*kit.User
	// ids fills a route's wildcard by the segment before it.
	ids map[string]string
}

var columns = []string{"visitor", "limbo", "pending", "member", "outsider", "admin"}

func newWorld(s *kit.Site) world {
	church := s.Register("Ada " + marker).Found("Grace Chapel")
	limbo, pending, member, outsider := s.Register("Lim Bo"), s.Register("Pen Ding"), s.Register("Mem Ber"), s.Register("Out Sider")
	outsider.Found("Other Church")
	church.Admit(member)
	pending.Ask(church)
	request := s.Register("Applicant "+marker).Call(joinRoute, obj{"join_code": church.Code, "message": marker}).Str("id")
	question := church.Call("POST /signup-questions", obj{"label": "What brings you?", "kind": "text"}).Str("id")
	w := world{church: church, users: []*kit.User{s.Visitor(), limbo, pending, member, outsider, church.Admin}, ids: map[string]string{
		"requests": request, "join-requests": request, "join-request": request,
		"questions": question, "signup-questions": question,
		"join": church.Code, "join-codes": church.Code,
		"sessions":      church.Admin.Call("GET /api/sessions").Str("items.0.id"),
		"notifications": church.Admin.Call("GET /api/notifications").Str("items.0.id"),
	}}
	w.addFamily(s)
	return w
}

var wildcard = regexp.MustCompile(`([\w-]*)/\{[\w.]+\}`)

// fill makes a route's pattern into a request about the church's records.
func (w world) fill(route string) string {
	return wildcard.ReplaceAllStringFunc(strings.ReplaceAll(route, "{slug}", w.church.Slug), func(match string) string {
		before, _, _ := strings.Cut(match, "/")
		if id, ok := w.ids[before]; ok {
			return before + "/" + id
		}
		return before + "/unknown"
	})
}

func (w world) addFamily(s *kit.Site) {
	church, parent := w.church, s.Register("Parent "+marker)
	parent.Raw("PUT /api/me/photo", "image/jpeg", kit.Photo(s.T, "upright.jpg")).Want(204)
	church.Admin.Raw("PUT /api/me/photo", "image/jpeg", kit.Photo(s.T, "upright.jpg")).Want(204)
	child := church.Add(obj{"first_name": "Child", "last_name": marker, "child": true})
	w.ids["people"], w.ids["children"], w.ids["guardians"], w.ids["family"] = church.Admit(parent), child, child, child
	church.Call("PUT /people/" + child + "/guardians/" + w.ids["people"]).Want(204)
	w.ids["invitations"] = church.Call("POST /invitations", obj{"emails": marker + "@example.org"}).Str("sent.0.id")
	w.ids["organization-requests"] = parent.Call(troopRoute, newTroop("9", marker)).Want(201).Str("id")
	w.ids["proposals"] = w.ids["organization-requests"]
	w.ids["programs"] = parent.Call("GET /api/organizations").Str("items.0.id")
}
