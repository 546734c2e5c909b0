package cents

import "testing"

func TestParse(t *testing.T) {
	for typed, want := range map[string]int64{
		"":        0,
		"$1,250":  125000,
		" 12.5 ":  1250,
		"€ 7.050": 705,
		"12,50":   -1,
		"1.005":   -1,
		"-3":      -1,
		"free":    -1,
	} {
		if got := Parse(typed, "USD"); got != want {
			t.Errorf("%q: %d, want %d", typed, got, want)
		}
	}
	got := Format(Parse("1250.05", "usd"), "USD") + " " + Format(Parse("1,250", "JPY"), "JPY")
	if got != "$1,250.05 ¥1,250" {
		t.Error(got)
	}
}
