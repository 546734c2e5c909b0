package e2e

import (
	"slices"
	"strings"
	"testing"
	"time"

	"muster/e2e/kit"
)

type obj = kit.JSON

const newPassword = "quiet walnut harbor"

func TestOneAddressIsOneAccount(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		register := func(email string) func() kit.Reply {
			return func() kit.Reply {
				return s.Visitor().Call("POST /api/accounts", obj{
					"name":     "Pat Lee",
					"email":    email,
					"password": kit.Password,
				})
			}
		}
		got := kit.Statuses(kit.Together(register("Pat.Lee@Example.org"), register("pat.lee@example.org")))
		if !slices.Equal(got, []int{201, 409}) {
			t.Fatalf("statuses %v", got)
		}
		pat := s.Visitor()
		pat.Email = " PAT.LEE@example.ORG "
		pat.SignIn().
			Call("GET /api/me").
			Is("email", "pat.lee@example.org", "status", "pending", "memberships", "[]", "requests", "[]").
			Lacks("argon2")
	})
}

func TestWeakPasswordsAreRefusedWithTheReason(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		try := func(password string) kit.Reply {
			return s.Visitor().Call("POST /api/accounts", obj{
				"name":     "Patrice Leeward",
				"email":    "pat@example.org",
				"password": password,
			})
		}
		for _, common := range []string{
			"password1234",
			"Password123!",
			"123456789012",
			"qwertyuiop123",
			"aaaaaaaaaaaaaa",
			"iloveyouiloveyou",
			"1q2w3e4r5t6y",
			"Password123456!",
			"JesusLovesMe1",
		} {
			try(common).Refuses("password", "too common").Lacks(common)
		}
		try("ёжик-туман1").Refuses("password", "12 characters or more")
		try("patriceleeward").Refuses("password", "your name")
		try("pat@example.org").Refuses("password", "your email")
		try(strings.Repeat("ab9 ", 65)).Refuses("password", "256 characters or fewer")
		try("caf\u00e9 on the green").Want(201)
		s.Visitor().
			Call("POST /api/sessions", obj{"email": "pat@example.org", "password": "cafe\u0301 on the green"}).
			Want(201)
	})
}

func TestSecretsAreStoredOnlyAsHashes(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		pat := s.Unverified("Pat Lee", "pat@example.org")
		token := pat.Call("POST /api/tokens", obj{"name": "Script", "current_password": kit.Password}).
			Want(201).
			Str("token")
		link := s.LastMail(pat.Email, "Verify").Token()
		stored := s.Count(`SELECT count(*) FROM sessions WHERE token_hash IN ($1, $2)`, token, pat.Token) +
			s.Count(`SELECT count(*) FROM email_links WHERE token_hash = $1`, link) +
			s.Count(`SELECT count(*) FROM outbox WHERE text_body LIKE $1 OR html_body LIKE $1`, "%"+link+"%")
		if stored != 0 || s.Count(`SELECT count(*) FROM accounts WHERE password_hash LIKE '$argon2id$v=19$m=%'`) != 1 {
			t.Fatal("a secret is stored as it is, or the password is not argon2id")
		}
		pat.Call("GET /api/sessions").Is("items.#", "2").Lacks(token)
		pat.Token = token
		pat.Call("GET /api/me").Want(200)
	}, kit.WithSMTP)
}

func TestSessionsEndAtOnce(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		pat := s.Register("Pat Lee")
		other := s.Register("Kim Other")
		pat.Open("/profile").Want(200)
		browser := pat.Call("GET /api/sessions").Str(`items.#(kind=="browser").id`)
		other.Call("DELETE /api/sessions/" + browser).Want(404)
		pat.Open("/profile").Want(200)
		pat.Call("DELETE /api/sessions/" + browser).Want(204)
		pat.Open("/profile").RedirectsTo("/login?next=%2Fprofile")
		pat.Call("DELETE /api/sessions/current").Want(204)
		pat.Call("GET /api/me").Want(401).Is("code", "unauthenticated")

		other.Open("/profile").Want(200)
		other.Send("/logout").RedirectsTo("/login")
		other.Call("GET /api/sessions").Is("items.#", "1")
	})
}

func TestSessionsExpire(t *testing.T) {
	const day = 24 * time.Hour
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		idle := s.Register("Ida Idle")
		busy := s.Register("Bo Busy")
		for range 3 {
			s.Clock.Advance(29 * day)
			busy.Call("GET /api/me").Want(200)
		}
		idle.Call("GET /api/me").Want(401)
		s.Clock.Advance(4 * day)
		busy.Call("GET /api/me").Want(401)
		if err := s.Sweep(t.Context()); err != nil {
			t.Fatal(err)
		}
		left := s.Count(
			`SELECT (SELECT count(*) FROM sessions) + (SELECT count(*) FROM email_links) + (SELECT count(*)
				FROM outbox)`,
		)
		if left != 0 {
			t.Fatalf("%d expired rows were kept", left)
		}
	})
}

func TestVerificationIsDemandedWhenMailWorks(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Unverified("Pat Lee", "pat@example.org")
		pat.Call("POST /api/onboarding/join-request", obj{"join_code": church.Code}).
			Want(403).
			Is("code", "email_unverified")
		pat.Call("POST /api/onboarding/create-organization", kit.ChurchBody("Mine")).Want(403)
		link := s.LastMail(pat.Email, "Verify")
		for _, scanner := range []*kit.User{s.Visitor(), pat} {
			scanner.Open(link.Path()).Want(200)
			scanner.Raw("HEAD "+link.Path(), "", nil).Want(200)
		}
		s.Visitor().Send(link.Path(), "password", "not the password").Want(422)
		church.Admin.Call("POST /api/me/email/verify", obj{"token": link.Token()}).Want(403)
		pat.Call("GET /api/me").Is("email_verified", "false")

		pat.Send(link.Path()).RedirectsTo("/welcome")
		pat.AskToJoin(church)
		church.Admin.Open(church.Path("/admin-portal")).Has("Pat Lee").Lacks("email not verified")
		s.Visitor().Open(link.Path()).Want(410).Has("Get a new link")
	}, kit.WithSMTP)
}

func TestPasswordReset(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		pat := s.Register("Pat Lee")
		browser := s.Visitor()
		browser.Send("/forgot-password", "email", "stranger@example.org").RedirectsTo("/forgot-password?sent=1")
		s.WantMails(0, "stranger@example.org", "")
		request := func() string {
			browser.Send("/forgot-password", "email", strings.ToUpper(pat.Email)).RedirectsTo("/forgot-password?sent=1")
			return s.LastMail(pat.Email, "Reset").Path()
		}
		expired := request()
		s.Clock.Advance(61 * time.Minute)
		browser.Send(expired, "password", newPassword).Want(410)

		earlier := request()
		link := request()
		s.Visitor().Open(link).Want(200)
		browser.Send(link, "password", "short").Want(422).Has("12 characters")
		pat.Call("GET /api/me").Want(200)
		browser.Send(link, "password", newPassword).Follow().Has("Your password was changed")
		pat.Call("GET /api/me").Want(401)
		for _, spent := range []string{link, earlier} {
			s.Visitor().Send(spent, "password", kit.Password).Want(410)
		}
		pat.Call("POST /api/sessions", obj{"email": pat.Email, "password": kit.Password}).Want(401)
		s.WantMails(1, pat.Email, "Password reset")
	}, kit.WithSMTP)
}

func TestChangingPasswordEndsOtherSessions(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		pat := s.Register("Pat Lee")
		pat.Open("/profile").Want(200)
		pat.Call("PUT /api/me/password", obj{"current_password": "wrong", "password": newPassword}).
			Refuses("current_password", "not your current")
		pat.Call("PUT /api/me/password", obj{"current_password": kit.Password, "password": newPassword}).Want(204)
		pat.Call("GET /api/me/events").Is("items.0.action", "password.changed")
		pat.Open("/profile").RedirectsTo("/login")
		pat.Call("POST /api/sessions", obj{"email": pat.Email, "password": newPassword}).Want(201)
	})
}

func TestASquatterCannotKeepTheOwnerFromRegistering(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		squatter := s.Unverified("Sly Squatter", "pat@example.org")
		owner := s.Visitor()
		owner.Send("/register", "name", "Pat Lee", "email", "pat@example.org", "password", newPassword).
			Want(409).
			Has("emailed it a link")
		link := s.LastMail("pat@example.org", "Finish registering").Path()
		s.Visitor().Open(link).Want(200)
		squatter.Call("GET /api/me").Want(200)
		owner.Send(link, "name", "Pat Lee", "password", newPassword).Follow().Has("Pat Lee").Lacks("Squatter")
		squatter.Call("GET /api/me").Want(401)
		s.Visitor().
			Send("/register", "name", "Sly", "email", "pat@example.org", "password", kit.Password).
			Want(409).
			Lacks("emailed it")
	}, kit.WithSMTP)
}

func TestTheFirstRunLinkMakesOneAdmin(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		token, err := s.Accounts.NewClaim(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		first := s.Register("First Comer")
		second := s.Visitor()
		first.Call("POST /api/admin/claim", obj{"token": "guess"}).Want(410)
		first.Call("GET /api/admin/outbox").Want(403)
		second.Open("/claim/" + token).Want(200)
		second.Send("/claim/"+token, "name", "Olive", "email", "olive@example.org", "password", kit.Password).
			RedirectsTo("/admin")
		second.Open("/admin/outbox").Has(first.Email, "/verify-email/")
		first.Call("POST /api/admin/claim", obj{"token": token}).Want(410)
		if again, err := s.Accounts.NewClaim(t.Context()); again != "" || err != nil {
			t.Fatalf("a site with an admin offered a link: %q, %v", again, err)
		}
	})
}
