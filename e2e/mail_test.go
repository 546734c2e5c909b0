package e2e

import (
	"strings"
	"testing"

	"muster/e2e/kit"
)

func TestWithoutSMTPMailIsHeldAndNothingIsDemanded(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		id := pat.AskToJoin(church)
		church.Admin.Open(church.Path("/admin-portal")).Has("Pat Lee", "email not verified")
		pat.Verify()
		church.Call("GET /join-requests/"+id).Is("email_verified", "true")
		church.Call("POST /join-requests/" + id + "/approve").Want(200)
		s.AwaitJobs()
		s.PlatformAdmin().
			Call("GET /api/admin/outbox?q=welcome").
			Is("items.#", "1", "items.0.to", pat.Email, "items.0.status", "held").
			Has("was approved")
	})
}

func TestApprovalSucceedsWhileTheMailServerIsDown(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		operator := s.PlatformAdmin()
		s.SMTP.Down.Store(true)
		church.Admit(pat)
		pat.Call("GET /api/me").Is("status", "active")
		s.Eventually("sending has failed", func() bool {
			return s.Count(`SELECT count(*) FROM outbox WHERE to_email = $1 AND last_error <> ''`, pat.Email) == 1
		})
		operator.Call("GET /api/admin/outbox?q=welcome").Is("items.0.status", "queued", "items.0.text", "")
		s.SMTP.Down.Store(false)
		s.Eventually("the mail is sent", func() bool { return len(s.Mails(pat.Email, "Welcome")) > 0 })
		s.WantMails(1, pat.Email, "Welcome")
	}, kit.WithSMTP)
}

func TestARefusedAddressIsNotRetried(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		s.Unverified("No Body", "nobody@example.org")
		s.PlatformAdmin().Call("GET /api/admin/outbox?q=nobody").Is("items.0.status", "failed").Has("no such mailbox")
	}, kit.WithSMTP)
}

func TestUsersTextStaysText(t *testing.T) {
	const name, churchName = `Pat "<b>" O'Brien, =?utf-8?q?x?=`, "Église Saint-Étienne <b>"
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Register("Ada Admin").CreateChurch(churchName)
		pat := s.Unverified(name, "o'brien@example.org").Verify()
		id := pat.Call("POST /api/onboarding/join-request", obj{
			"join_code": church.Code,
			"message":   "<b>hi</b>\r\nBcc: spy@example.org",
		}).Str("id")
		church.Call("GET /join-requests").Is("items.0.name", name)
		pages := []kit.Reply{
			church.Admin.Open(church.Path("/admin-portal")),
			pat.Open("/welcome"),
			church.Admin.Open("/notifications"),
		}
		church.Call("POST /join-requests/" + id + "/approve").Want(200)
		church.Call("GET /people?q=o%27brien").Is("items.#", "1")
		pages = append(pages,
			church.Admin.Open(church.Path("/admin-portal/people?q=%3Cb%3E")),
			church.Admin.Open(church.Path("/admin-portal/audit")),
			pat.Open(church.Path("/")))
		for _, page := range pages {
			if strings.Contains(page.Has(name, churchName).Body, "<b>") {
				t.Errorf("markup got through:\n%s", page.Body)
			}
		}

		asked := s.LastMail(church.Admin.Email, "asked")
		welcome := s.LastMail(pat.Email, "Welcome")
		if want := name + " asked to join " + churchName; asked.Subject != want || asked.Header.Get("Bcc") != "" ||
			len(asked.Recipients) != 1 {
			t.Errorf("subject %q, want %q; headers %v", asked.Subject, want, asked.Header)
		}
		to, err := welcome.Header.AddressList("To")
		if err != nil || len(to) != 1 || to[0].Name != name ||
			to[0].Address != pat.Email {
			t.Errorf("To: %v, %v", to, err)
		}
		if strings.Contains(asked.HTML, "<b>") || !strings.Contains(asked.HTML, "&lt;b&gt;hi") ||
			!strings.Contains(asked.Text, "<b>hi</b>") {
			t.Errorf("bodies:\n%s\n%s", asked.Text, asked.HTML)
		}
	}, kit.WithSMTP)
}
