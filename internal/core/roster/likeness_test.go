package roster

import "testing"

func TestWhichNamesAreSuggested(t *testing.T) {
	for _, c := range []struct {
		typed, first, last string
		want               bool
	}{
		{"Lizzie Smith", "Elizabeth", "Smith", true},
		{"bill o brien", "William", "Brien", true},
		{"Zoe Nunez", "Zoë", "Núñez", true},
		{"Sohpie Jonhson", "Sophie", "Johnson", true},
		{"Maya", "Maya", "Patel", true},
		{"Maya P.", "Maya", "Patel", true},
		{"Ana García López", "Ana", "García", true},
		{"Sam Lee", "Samantha", "Lee-Park", true},
		{"Smith, Elizabeth", "Elizabeth", "Smith", true},
		{"Oliver Smith", "Elizabeth", "Smith", false},
		{"Elizabeth Jones", "Elizabeth", "Smith", false},
		{"Ana de Leon", "Ana", "de Souza", false},
		{"?", "Ana", "Lee", false},
	} {
		if got := typedParts(c.typed).likeness(partsOf(c.first, c.last)) > unlike; got != c.want {
			t.Errorf("%q against %s %s: %v", c.typed, c.first, c.last, got)
		}
	}
}

func TestSomeoneBornOnLeapDayComesOfAgeOnTheFirstOfMarch(t *testing.T) {
	if !isChild("2008-02-29", false, "2026-02-28") || isChild("2008-02-29", true, "2026-03-01") || !isChild("2010-03-01", false, "2028-02-29") {
		t.Fail()
	}
}
