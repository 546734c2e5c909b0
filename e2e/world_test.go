package e2e

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"muster/e2e/kit"
)

// marker is in every private thing of the world's church.
const marker = "zzsecret"

// world is a church with one of everything, and someone of each standing.
type world struct {
	church kit.Org
	parent *kit.User
	// users are in the order of the access table's columns.
	users []*kit.User
	// ids fills a route's wildcard by the segment before it.
	ids map[string]string
}

var columns = []string{"visitor", "limbo", "pending", "member", "outsider", "admin"}

func newWorld(s *kit.Site) world {
	church := s.Register("Ada " + marker).CreateChurch("Grace Chapel")
	limbo := s.Register("Lim Bo")
	pending := s.Register("Pen Ding")
	member := s.Register("Mem Ber")
	outsider := s.Register("Out Sider")
	outsider.CreateChurch("Other Church")
	church.Admit(member)
	pending.AskToJoin(church)
	request := s.Register("Applicant "+marker).
		Call(joinRoute, obj{"join_code": church.Code, "message": marker}).
		Str("id")
	question := church.Call("POST /signup-questions", obj{"label": "What brings you?", "kind": "text"}).Str("id")
	w := world{
		church: church,
		parent: s.Register("Parent " + marker),
		users:  []*kit.User{s.Visitor(), limbo, pending, member, outsider, church.Admin},
		ids: map[string]string{
			"requests": request, "join-requests": request, "join-request": request,
			"questions": question, "signup-questions": question,
			"join": church.Code, "join-codes": church.Code,
			"sessions":      church.Admin.Call("GET /api/sessions").Str("items.0.id"),
			"notifications": church.Admin.Call("GET /api/notifications").Str("items.0.id"),
		},
	}
	w.addFamily(s)
	w.addNetwork(s)
	w.addImport()
	maps.Copy(w.ids, stock(s, church, w.parent, w.ids["children"], w.ids["groups"], marker))
	for _, add := range samples {
		add(w)
	}
	return w
}

// samples let a feature's own test file give the church one of its records. The function, which the file adds in init,
// puts marker in the record's private text, and its ID in w.ids under the part of the path that comes before it.
var samples []func(w world)

// withoutSample are the parts of a path whose wildcard is tried only with a value that names nothing.
var withoutSample = []string{
	"", "assignments", "auth", "claim", "confirm", "connect", "consent", "email", "feeds", "finish",
	"identities", "interest", "passkeys", "payment-methods", "plans", "reset-password", "static", "twilio",
	"units", "unsubscribe", "verify-email",
}

var wildcard = regexp.MustCompile(`([\w-]*)/\{[\w.]+\}`)

// fill makes a route's pattern into a request about the church's records.
func (w world) fill(route string) string {
	route = strings.NewReplacer(
		"network/requests/{id}", "network/requests/"+w.ids["affiliations"],
		"{id}/questions/{part}", "{id}/questions/"+w.ids["questionnaire-questions"],
		"documents/{id}/{part}", "documents/{id}/"+w.ids["children"],
		"requirements/{id}/people/{part}", "requirements/{id}/people/"+w.ids["children"],
		"admin-portal/questions/{id}", "admin-portal/questions/"+w.ids["inquiries"],
		"people/{id}/privacy", "people/"+w.ids["children"]+"/privacy",
		"people/{id}/deletion", "people/"+w.ids["children"]+"/deletion",
		"people/{id}/consents", "people/"+w.ids["children"]+"/consents",
		"{id}/{part}", "{id}/"+w.ids["people"],
	).Replace(route)
	return wildcard.ReplaceAllStringFunc(strings.ReplaceAll(route, "{slug}", w.church.Slug), func(match string) string {
		before, _, _ := strings.Cut(match, "/")
		if id, ok := w.ids[before]; ok {
			return before + "/" + id
		}
		if !slices.Contains(withoutSample, before) {
			panic("no record fills " + match + " in " + route + ": add one to samples")
		}
		return before + "/unknown"
	})
}

func (w world) addFamily(s *kit.Site) {
	church, parent := w.church, w.parent
	parent.Raw("PUT /api/me/photo", "image/jpeg", kit.Photo(s.T, "upright.jpg")).Want(204)
	church.Admin.Raw("PUT /api/me/photo", "image/jpeg", kit.Photo(s.T, "upright.jpg")).Want(204)
	child := church.Add(obj{"first_name": "Child", "last_name": marker, "child": true})
	w.ids["people"] = church.Admit(parent)
	w.ids["children"] = child
	w.ids["guardians"] = child
	w.ids["family"] = child
	church.Call("PUT /people/" + child + "/guardians/" + w.ids["people"]).Want(204)
	w.ids["invitations"] = church.Call("POST /invitations", obj{"emails": marker + "@example.org"}).Str("sent.0.id")
	w.ids["organization-requests"] = parent.Call(troopRoute, newTroop("9", marker)).Want(201).Str("id")
	w.ids["proposals"] = w.ids["organization-requests"]
	w.ids["programs"] = parent.Call("GET /api/organizations").Str("items.0.id")
}

func (w world) addNetwork(s *kit.Site) {
	church, ids := w.church, w.ids
	create := func(route string, body obj) string { return church.Call("POST "+route, body).Want(201).Str("id") }
	ids["roles"] = create("/roles", obj{"name": "Treasurer"})
	ids["terms"] = create("/people/"+ids["people"]+"/terms", obj{"role_id": ids["roles"]})
	ids["groups"] = create("/groups", obj{"name": marker})
	ids["stewards"] = ids["people"]
	ids["transfer"] = ids["people"]
	church.Call("PUT /groups/" + ids["groups"] + "/people/" + ids["people"]).Want(204)
	ids["training"] = create("/training", obj{"title": marker, "body": marker})
	ids["resources"] = create("/resources", obj{"title": "Hymns", "body": "For every member"})
	ids["focus-sets"] = create("/focus-sets", obj{
		"title":     "Hope",
		"body":      "For every member",
		"starts_on": "2020-01-01",
		"ends_on":   "2099-01-01",
	})
	ids["questionnaires"] = create("/questionnaires", obj{"title": marker, "group_id": ids["groups"]})
	ids["questionnaire-questions"] = create("/questionnaires/"+ids["questionnaires"]+"/questions", obj{
		"label": marker,
		"kind":  "scale",
	})
	ids["responses"], ids["pages"] = ids["people"], "about"
	church.Admin.Raw(church.Route("PUT /branding/logo"), "image/jpeg", kit.Photo(s.T, "upright.jpg")).Want(204)

	neighbor := s.Register("Neighbor " + marker).CreateChurch("Hill Chapel")
	ids["suborgs"] = church.Call("POST /suborgs", obj{"name": "Youth", "kind": "ministry"}).Want(201).Str("slug")
	ids["affiliations"] = neighbor.Call("POST /move", obj{"parent": church.Slug}).Str("id")
	mover := s.Register("Mover " + marker)
	neighbor.Admit(mover)
	ids["transfers"] = mover.Call(neighbor.Route("POST /transfers"), obj{"to": church.Slug}).Want(201).Str("id")
	ids["organizations"] = ids["transfers"]
}

// addImport leaves a file waiting at its preview.
func (w world) addImport() {
	church := w.church
	w.ids["fields"] = church.Call("POST /fields", obj{"name": marker}).Want(201).Str("id")
	w.ids["duplicates"] = church.Add(obj{"first_name": "Parent", "last_name": marker})
	waiting := church.Admin.Send(church.Path("/admin-portal/imports"), "cells", "Name,Born\nNew "+marker+",3/4/1980").
		Want(303)
	w.ids["imports"] = path.Base(waiting.Header.Get("Location"))
}
