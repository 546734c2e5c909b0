package oidc

import "testing"

func TestWhenAProviderVouchesForAnAddress(t *testing.T) {
	for _, c := range []struct {
		issuer string
		claims claims
		want   bool
	}{
		{issuer: GoogleIssuer, claims: claims{Email: "a@Gmail.com", Verified: true}, want: true},
		{
			issuer: GoogleIssuer,
			claims: claims{Email: "a@example.org", Verified: "true", Domain: "example.org"},
			want:   true,
		},
		{issuer: GoogleIssuer, claims: claims{Email: "a@example.org", Verified: true}, want: false},
		{issuer: GoogleIssuer, claims: claims{Email: "a@gmail.com", Verified: "false"}, want: false},
		{issuer: "https://id.example.org", claims: claims{Email: "a@example.org", Verified: true}, want: true},
		{issuer: "https://id.example.org", claims: claims{Email: "a@example.org"}, want: false},
	} {
		if got := c.claims.ownsEmail(c.issuer); got != c.want {
			t.Errorf("%s %+v: %v", c.issuer, c.claims, got)
		}
	}
}
