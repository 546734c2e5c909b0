package oidc

import "testing"

func TestWhenAProviderVouchesForAnAddress(t *testing.T) {
	for _, c := range []struct {
		issuer string
		claims claims
		want   bool
	}{
		{GoogleIssuer, claims{Email: "a@Gmail.com", Verified: true}, true},
		{GoogleIssuer, claims{Email: "a@example.org", Verified: "true", Domain: "example.org"}, true},
		{GoogleIssuer, claims{Email: "a@example.org", Verified: true}, false},
		{GoogleIssuer, claims{Email: "a@gmail.com", Verified: "false"}, false},
		{"https://id.example.org", claims{Email: "a@example.org", Verified: true}, true},
		{"https://id.example.org", claims{Email: "a@example.org"}, false},
	} {
		if got := c.claims.ownsEmail(c.issuer); got != c.want {
			t.Errorf("%s %+v: %v", c.issuer, c.claims, got)
		}
	}
}
