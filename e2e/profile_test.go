package e2e

import (
	"net/url"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"muster/e2e/kit"
	"muster/internal/app"
)

func TestPhotos(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		kim := s.Register("Kim Other")
		upload := func(content []byte) kit.Reply { return pat.Raw("PUT /api/me/photo", "image/jpeg", content) }
		files := func() int {
			s.AwaitJobs()
			found, _ := filepath.Glob(s.FileDir + "/*/*")
			return len(found)
		}
		upload(kit.Photo(t, "upright.webp")).Want(204)
		photo := church.Route("GET /people/" + church.Admit(pat) + "/photo")
		church.Admit(kim)
		first := church.Admin.Call(photo).Want(200)
		kim.Call(photo).Want(404)

		upload([]byte("%PDF-1.7")).Refuses("photo", "not a JPEG")
		upload(make([]byte, 25<<20+1)).Want(413).Has("25 MB")
		if pat.Call("GET /api/me/photo").Body != first.Body || first.Header.Get("Content-Type") != "image/jpeg" {
			t.Error("a refused upload changed the photo")
		}
		pat.Call("POST /api/me/photo/crop", obj{"x": 0, "y": 0, "zoom": 200}).Want(204)
		if church.Admin.Call(photo).Want(200).Body == first.Body || files() != 2 {
			t.Errorf("after cropping: the same photo, or %d files", files())
		}
		pat.Call("DELETE /api/me/photo").Want(204)
		church.Admin.Call(photo).Want(404)
		if files() != 0 {
			t.Error("files were left behind")
		}
	})
}

func TestChangingEmail(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		const fresh = "fresh@example.org"
		church := s.Church()
		pat := s.Register("Pat Lee")
		person := church.Admit(pat)
		squatter := s.Unverified("Sly Squatter", fresh)
		change := func(email, password string) kit.Reply {
			return pat.Call("POST /api/me/email/change", obj{"email": email, "current_password": password})
		}
		change(fresh, "wrong").Refuses("current_password", "not your current")
		change(church.Admin.Email, kit.Password).Want(409)
		change(fresh, kit.Password).Want(204)
		s.WantMails(1, pat.Email, "Change of email address requested")
		pat.Call("POST /api/password-resets", obj{"email": pat.Email}).Want(204)
		link := s.LastMail(fresh, "Confirm your new").Path()
		s.Visitor().Send(link).RedirectsTo("/login")
		pat.Open(link).Want(200)
		pat.Call("GET /api/me").Is("email", pat.Email)

		pat.Send(link).RedirectsTo("/profile")
		church.Call("GET /people/"+person).Is("email", fresh, "email_verified", "true")
		s.WantMails(1, pat.Email, "Email address changed")
		s.Visitor().Open(s.LastMail(pat.Email, "Reset").Path()).Want(410)
		squatter.Call("GET /api/me").Want(401)
	}, kit.WithSMTP)
}

func TestChannelsFollowPreferences(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		ada := s.Register("Ada Admin")
		church := ada.CreateChurch("St. Mark’s")
		texts := func(want int) []url.Values {
			t.Helper()
			s.Eventually("no text waits",
				func() bool { s.AwaitJobs(); return s.Count(`SELECT count(*) FROM texts`) == 0 })
			if got := s.Twilio.Accepted(); len(got) != want {
				t.Fatalf("want %d texts, got %v", want, got)
			}
			return s.Twilio.Accepted()
		}
		optIn := func(nth int) {
			ada.Call("POST /api/me/texts", obj{"phone": "217 555 0142"}).Want(204)
			ada.Call("POST /api/me/texts/confirm", obj{"code": "x"}).Refuses("code", "wrong")
			ada.Call("POST /api/me/texts/confirm", obj{
				"code": regexp.MustCompile(`\d{6}`).FindString(texts(nth)[nth-1].Get("Body")),
			}).Want(204)
		}
		s.Register("Pat Zero").AskToJoin(church)
		texts(0)
		optIn(1)
		ada.Call("PUT /api/me/notification-settings", obj{"preferences": []obj{{"topic": "requests", "text": true}}}).
			Want(204)
		s.Twilio.RefuseNext(429, 20429)
		s.Register("Pat One").AskToJoin(church)
		text := texts(2)[1]
		if text.Get("To") != "+12175550142" ||
			!strings.HasPrefix(text.Get("Body"), "Muster: Pat One asked to join St. Mark's https://") {
			t.Errorf("%v", text)
		}
		s.WantMails(0, ada.Email, "Pat One")
		ada.Call("GET /api/notifications").Is("unread", "2")

		s.Twilio.RefuseNext(400, 21610)
		s.Register("Pat Two").AskToJoin(church)
		texts(2)
		ada.Call("GET /api/me/notification-settings").Is("texts.status", "off").Has("START")

		optIn(3)
		twilio := s.Visitor()
		callback := text.Get("StatusCallback")
		report := func() kit.Reply {
			return twilio.Send(
				strings.TrimPrefix(callback, s.BaseURL.String()),
				"To",
				"+12175550142",
				"ErrorCode",
				"30006",
			)
		}
		report().Want(403)
		twilio.Header.Set("X-Twilio-Signature", s.Twilio.Sign(callback+"ErrorCode30006To+12175550142"))
		report().Want(204)
		ada.Call("GET /api/me/notification-settings").Is("texts.status", "off").Has("cannot receive")
	}, kit.WithTwilio, func(_ *kit.Site, c *app.Config) { c.BaseURL = "https://members.example.org" })
}
