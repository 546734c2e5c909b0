package roster

import "testing"

func TestSplitName(t *testing.T) {
	for _, want := range [][2]string{
		{"Pat", "Lee"}, {"Mary Ann", "O'Brien"}, {"José", "de la Cruz"}, {"Thomas", "Reed Jr."}, {"Van", "Morris"},
		{"Cher", ""},
	} {
		if first, last := SplitName(want[0] + " " + want[1]); first != want[0] || last != want[1] {
			t.Errorf("got %q and %q, want %q", first, last, want)
		}
	}
}
