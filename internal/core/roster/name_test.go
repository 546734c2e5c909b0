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

func TestSplitNameWithAComma(t *testing.T) {
	for name, want := range map[string][2]string{
		"Al Smith, Jr.":    {"Al", "Smith, Jr."},
		"Lee, Pat":         {"Pat", "Lee"},
		"de la Cruz, Ana":  {"Ana", "de la Cruz"},
		"Thomas Reed, Jr.": {"Thomas", "Reed, Jr."},
	} {
		if first, last := SplitName(name); first != want[0] || last != want[1] {
			t.Errorf("%s: got %q and %q, want %q", name, first, last, want)
		}
	}
}
