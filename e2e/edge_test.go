package e2e

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"muster/e2e/kit"
	"muster/internal/app"
)

func behindProxy(_ *kit.Site, c *app.Config) { c.TrustedProxies = []string{"127.0.0.1", "::1"} }

func signInFrom(s *kit.Site, forwarded, email, password string) kit.Reply {
	u := s.Visitor()
	u.Header.Set("X-Forwarded-For", forwarded)
	return u.Call("POST /api/sessions", obj{"email": email, "password": password})
}

func TestSignInIsThrottledAndIgnoresUntrustedForwarding(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		pat := s.Register("Pat Lee")
		kim := s.Register("Kim Neighbor")
		for i := range 10 {
			signInFrom(s, fmt.Sprint("203.0.113.", i), pat.Email, "wrong").Want(401)
		}
		if signInFrom(s, "203.0.113.99", pat.Email, kit.Password).Want(429).
			Has("15 minutes").
			Header.Get("Retry-After") == "" {
			t.Error("no Retry-After")
		}
		kim.SignIn()
		s.Clock.Advance(16 * time.Minute)
		pat.SignIn()
	})
}

func TestATrustedProxyNamesTheClient(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		pat := s.Register("Pat Lee")
		for i := range 10 {
			signInFrom(s, fmt.Sprintf("198.51.100.%d, 203.0.113.7", i), pat.Email, "wrong").Want(401)
		}
		signInFrom(s, "203.0.113.7", pat.Email, kit.Password).Want(429)
		signInFrom(s, "203.0.113.8", pat.Email, kit.Password).Want(201)
	}, behindProxy)
}

func TestMailAndCodeGuessesAreThrottled(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		pat := s.Register("Pat Lee")
		for _, email := range []string{pat.Email, "stranger@example.org"} {
			for range 5 {
				s.Visitor().Call("POST /api/password-resets", obj{"email": email}).Want(204)
			}
			s.Visitor().Call("POST /api/password-resets", obj{"email": email}).Want(429)
		}
		s.WantMails(5, pat.Email, "Reset")

		for i := range 10 {
			pat.Call("POST /api/onboarding/join-request", obj{"join_code": fmt.Sprintf("AAAA%04d", i)}).Want(404)
		}
		pat.Call("POST /api/onboarding/join-request", obj{"join_code": church.Code}).Want(429)
		pat.Open("/join/" + church.Code).Want(429).Lacks("Grace Chapel")
		for i := range 290 {
			s.Visitor().Call(fmt.Sprintf("GET /api/onboarding/join-codes/CCCC%04d", i)).Want(404)
		}
		s.Visitor().Open("/join/" + church.Code).Want(429).Lacks("Grace Chapel")
		s.Clock.Advance(16 * time.Minute)
		pat.AskToJoin(church)
	})
}

func TestAHundredPeopleJoinFromOneNetwork(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		for i := range 100 {
			u := s.Register(fmt.Sprint("Sample Person ", i))
			u.Call("POST /api/onboarding/join-request", obj{"join_code": "AAAA-0000"}).Want(404)
			u.AskToJoin(church)
		}
		first := church.Call("GET /join-requests").Is("items.#", "50", "items.0.name", "Sample Person 0")
		church.Call("GET /join-requests?after="+first.Str("next")).
			Is("items.#", "50", "items.49.name", "Sample Person 99", "next", "")
		if n := s.Count(`SELECT count(*) FROM join_requests`); n != 100 {
			t.Fatalf("%d requests", n)
		}
	})
}

func TestLinksComeOnlyFromTheBaseURL(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		pat := s.Register("Pat Lee")
		forger := s.Visitor()
		forger.Header.Set("Host", "evil.example")
		forger.Header.Set("X-Forwarded-Host", "evil.example")
		forger.Call("POST /api/password-resets", obj{"email": pat.Email}).Want(204)
		text := s.LastMail(pat.Email, "Reset").Text
		if !strings.Contains(text, s.URL+"/reset-password/") ||
			strings.Contains(text, "evil") {
			t.Fatal(text)
		}
		for _, next := range []string{
			"//evil.example",
			"https://evil.example",
			`/\evil.example`,
			"///evil.example",
			"/\t/evil.example",
		} {
			pat.Open("/login?next=" + url.QueryEscape(next)).RedirectsTo("/welcome")
		}
	}, behindProxy)
}

func TestOtherSitesCannotActForABrowser(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		church := s.Church()
		admin := church.Admin
		policy := admin.Open("/profile").Header.Get("Content-Security-Policy")
		if !strings.Contains(policy, "default-src 'none'") ||
			strings.Contains(policy, "unsafe") {
			t.Errorf("policy %q", policy)
		}
		admin.Header.Set("Sec-Fetch-Site", "cross-site")
		admin.Send(church.Path("/admin-portal/settings/join-code/replace")).Want(403)
		church.Call("GET /join-code").Is("code", church.Code)
		admin.Token = ""
		admin.Call("GET /api/me").Want(401)
	})
}
