package e2e

import (
	"maps"

	"muster/e2e/kit"
)

var samplePDF = []byte("%PDF-1.4\n1 0 obj<</Type/Catalog>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n")

func newTrip(o kit.Org, more obj) string {
	plan := obj{"name": "Camp", "starts_on": "2099-07-03", "ends_on": "2099-07-05"}
	maps.Copy(plan, more)
	return o.Call("POST /trips", plan).Want(201).Str("id")
}

func require(o kit.Org, trip, name, kind, text string) string {
	return o.Call("POST /requirements", obj{"trip_id": trip, "name": name, "kind": kind, "text": text}).
		Want(201).
		Str("id")
}

// stock gives one family of a church one of everything in the portals, each holding secret.
// It returns the IDs, by the path segment before them.
func stock(s *kit.Site, church kit.Org, parent *kit.User, child, group, secret string) map[string]string {
	create := func(u *kit.User, route string, body obj) string {
		return u.Call(church.Route("POST "+route), body).Want(201).Str("id")
	}
	ids := map[string]string{"trips": newTrip(church, nil), "on": "2099-01-06", "photos": "1"}
	ids["requirements"] = require(church, ids["trips"], "Health form", "upload", "")
	parent.Call(church.Route("PUT /trips/" + ids["trips"] + "/people/" + child)).Want(200)
	parent.Raw(
		church.Route("PUT /requirements/"+ids["requirements"]+"/people/"+child+"/file"),
		"application/pdf",
		append(samplePDF[:len(samplePDF):len(samplePDF)], secret...),
	).Want(204)
	ids["memories"] = create(parent, "/memories", obj{
		"text":   secret,
		"photos": [][]byte{kit.Photo(s.T, "upright.jpg")},
	})
	ids["inquiries"] = create(parent, "/inquiries", obj{"text": secret})
	ids["events"] = create(church.Admin, "/events", obj{
		"title":     secret,
		"starts_on": ids["on"],
		"repeat":    "weekly",
		"rsvp":      true,
		"group_id":  group,
	})
	for _, shelf := range []string{"faqs", "blocks"} {
		create(church.Admin, "/"+shelf, obj{"title": secret, "body": secret, "group_id": group})
		ids[shelf] = create(church.Admin, "/"+shelf, obj{"title": "For members", "body": "Welcome."})
	}
	ids["accounts"], ids["payments"] = child, child
	ids["entries"] = create(church.Admin, "/money/accounts/"+child+"/entries", obj{
		"kind":        "charge",
		"amount":      100,
		"description": secret,
	})
	parent.Call(church.Route("POST /money/accounts/"+child+"/reports"), obj{
		"amount":      100,
		"method":      "cash",
		"description": secret,
	}).Want(204)
	ids["decisions"] = parent.Call(church.Route("GET /money/decisions")).Str("items.0.id")
	church.Call("PUT /money/settings", obj{"sales": true, "methods": []string{"cash"}}).Want(204)
	church.ConnectStripe()
	ids["checkouts"] = create(parent, "/money/checkouts", obj{"shares": []obj{{"person_id": child, "amount": 100}}})
	ids["pay"], ids["stripe"] = ids["checkouts"], church.ID
	ids["fundraisers"] = create(church.Admin, "/fundraisers", obj{
		"name":     "Cookies",
		"products": []obj{{"name": "Mint", "price": 600}},
	})
	book := "/fundraisers/" + ids["fundraisers"]
	parent.Call(church.Route("POST "+book+"/children/"+child), obj{
		"customer": secret,
		"lines":    []obj{{"product": "Mint", "quantity": 1}},
	}).Want(204)
	ids["sales"] = ids["fundraisers"]
	ids["orders"] = church.Call("GET " + book).Str("sellers.0.orders.0.id")
	ids["clearance-types"] = create(church.Admin, "/clearance-types", obj{
		"name":  "Driving record",
		"roles": []string{"volunteer"},
	})
	holder := "/people/" + parent.PersonIn(church) + "/clearances"
	church.Call("POST "+holder, obj{
		"type_id":      ids["clearance-types"],
		"completed_on": "2020-01-01",
		"expires_on":   "2099-01-01",
	}).Want(204)
	ids["types"] = ids["clearance-types"]
	ids["clearances"] = church.Call("GET " + holder).Str("clearances.0.records.0.id")
	ids["calendar"], ids["documents"] = ids["events"], ids["requirements"]
	return ids
}
