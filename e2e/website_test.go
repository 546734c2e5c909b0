package e2e

import (
	"bytes"
	"mime/multipart"
	"regexp"
	"strings"
	"testing"

	"muster/e2e/kit"
)

func TestThePublicSiteShowsOnlyWhatIsPublic(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		visitor := s.Visitor()
		church.Call("PUT /site", obj{"description": "A small church.", "website": "example.org"}).Want(204)
		for title, public := range map[string]bool{"Open": true, "Private": false} {
			for _, shelf := range []string{"blocks", "faqs", "resources"} {
				church.Call("POST /"+shelf, obj{"title": title + " " + shelf, "body": "x", "public": public}).Want(201)
			}
			church.Call("POST /events", obj{
				"title":     title + " event",
				"starts_on": "2020-01-01",
				"repeat":    "monthly_date",
				"public":    public,
			}).Want(201)
			church.Call(
				"PUT /trips/" + newTrip(church, obj{"name": title + " trip", "public": public}) + "/people/" +
					church.Admin.PersonIn(church),
			).Want(200)
		}
		for _, r := range []kit.Reply{visitor.Open(church.Path("/")), visitor.Call(church.Route("GET /site"))} {
			r.Has(
				"A small church.",
				"https://example.org",
				"Open blocks",
				"Open faqs",
				"Open resources",
				"Open event",
				"Open trip",
			).Lacks("Private", "Ada", church.Code, "Youth night", "packing list", "bring a friend")
		}

		church.Call("PUT /slug", obj{"slug": "admin"}).Want(422)
		church.Call("PUT /slug", obj{"slug": "Grace Church"}).Is("slug", "grace-church")
		moved := visitor.Open(church.Path("/calendar?month=2030-01")).Want(308)
		visitor.Open(moved.Header.Get("Location")).Has("January 2030", `href="/grace-church/`)
		church.Call("GET /people").Want(200)
		s.Register("Hal Hill").CreateChurch("Hill Chapel").Call("PUT /slug", obj{"slug": church.Slug}).Want(409)
		church.Call("PUT /slug", obj{"slug": church.Slug}).Is("slug", church.Slug)
		visitor.Open(church.Path("/")).Want(200)
		visitor.Open("/grace-church/").Want(308)
	})
}

func TestANewOrganizationsSamplesAndChecklist(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		troop := verifyTroop(s.PlatformAdmin(), s.Register("Lee Leader"), newTroop("123", "Prairie"))
		troop.Call("GET /calendar").Is("items.0.title", "Troop meeting", "items.0.sample", "true")
		troop.Admin.Open(troop.Path("/questions")).Has("Can my scout", "Sample")
		church.Call("PUT /resources/"+church.Call("GET /resources").Str("items.0.id"), obj{
			"title": "Our list",
			"body":  "x",
		}).Want(200)
		church.Admin.Send(church.Path("/admin-portal/samples/remove")).
			Follow().
			Has("0 of 4 done").
			Lacks("Remove the samples")
		church.Call("GET /calendar").Is("items.#", "0")
		church.Call("GET /faqs").Is("items.#", "0")
		church.Call("GET /resources").Is("items.#.title", `["Our list"]`)

		church.Call("PUT /branding", obj{"accent": "#123456"}).Want(204)
		newTrip(church, nil)
		church.Call("POST /invitations", obj{"emails": "staff@example.org"})
		church.Admin.Open(church.Path("/admin-portal")).Has("3 of 4 done")
		s.Register("Pat Lee").AskToJoin(church)
		church.Admin.Open(church.Path("/admin-portal")).Lacks("Get set up")
	})
}

var liveMarkup = regexp.MustCompile(
	`(?i)<(script>|img src=x|iframe)|(href|src)="(javascript|data):|src="https://example`,
)

func TestMarkdownFileNamesAndLinksStayInert(t *testing.T) {
	const hostile = "<script>x</script><img src=x onerror=x> [a](javascript:x) [b](data:text/html,x) " +
		"![c](https://example.org/c.png) <iframe>"
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		self := church.Admin.PersonIn(church)
		church.Call("PUT /site", obj{"website": "javascript:alert(1)"}).Want(422)
		church.Call("POST /resources", obj{"title": "x", "links": []obj{{"url": " JavaScript:alert(1)"}}}).Want(422)
		church.Call("PUT /site", obj{"description": hostile}).Want(204)
		church.Call("POST /blocks", obj{"title": hostile, "body": hostile, "public": true}).Want(201)
		event := church.Call("POST /events", obj{"title": hostile, "description": hostile, "starts_on": "2099-01-01"}).
			Str("id")
		memory := church.Call("POST /memories", obj{"text": hostile}).Str("id")
		church.Call("POST /inquiries", obj{"text": hostile}).Want(201)
		trip := newTrip(church, obj{"description": hostile, "public": true})
		folder := church.Path(
			"/documents/" + require(church, trip, `../"<script>.html`, "upload", hostile) + "/" + self,
		)
		church.Call("PUT /trips/" + trip + "/people/" + self).Want(200)

		var body bytes.Buffer
		form := multipart.NewWriter(&body)
		part, _ := form.CreateFormFile("file", `../../evil"<script>.html`)
		_, _ = part.Write(samplePDF)
		_ = form.Close()
		church.Admin.Raw("POST "+folder+"/file", form.FormDataContentType(), body.Bytes()).Want(303)
		h := church.Admin.Open(folder + "/file?preview=1").Want(200).Header
		if h.Get("Content-Disposition") != "attachment; filename=ada-admin-script-html.pdf" ||
			h.Get("Content-Type") != "application/pdf" ||
			h.Get("X-Content-Type-Options") != "nosniff" ||
			!strings.Contains(h.Get("Content-Security-Policy"), "sandbox") {
			t.Error(h)
		}
		for _, path := range []string{
			"/site",
			"/trips/" + trip,
			"/calendar/" + event + "/on/2099-01-01",
			"/memories/" + memory,
			"/admin-portal/questions",
			folder[len(church.Path("")):],
		} {
			live := liveMarkup.FindString(church.Admin.Open(church.Path(path)).Has("&lt;script&gt;").Lacks("evil").Body)
			if live != "" {
				t.Errorf("%s holds %s", path, live)
			}
		}
	})
}
