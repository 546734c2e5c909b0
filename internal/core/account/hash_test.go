package account

import (
	"strings"
	"testing"
)

func TestAHashHasTheDocumentedCostAndMatchesOnlyItsPassword(t *testing.T) {
	hash, err := hashPassword(t.Context(), "caf\u00e9 lantern meadow")
	if err != nil || !strings.HasPrefix(hash, "$argon2id$v=19$m=19456,t=2,p=1$") {
		t.Fatal(hash, err)
	}
	for password, want := range map[string]bool{"cafe\u0301 lantern meadow": true, "cafe lantern meadow": false} {
		if got, err := passwordMatches(t.Context(), password, hash); got != want || err != nil {
			t.Errorf("%q: %v, %v", password, got, err)
		}
	}
}
