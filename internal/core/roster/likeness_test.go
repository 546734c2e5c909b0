package roster

import "testing"

func TestWhichNamesAreSuggested(t *testing.T) {
	for _, c := range []struct {
		typed, first, last string
		want               bool
	}{
		{typed: "Lizzie Smith", first: "Elizabeth", last: "Smith", want: true},
		{typed: "bill o brien", first: "William", last: "Brien", want: true},
		{typed: "Zoe Nunez", first: "Zoë", last: "Núñez", want: true},
		{typed: "Sohpie Jonhson", first: "Sophie", last: "Johnson", want: true},
		{typed: "Maya", first: "Maya", last: "Patel", want: true},
		{typed: "Maya P.", first: "Maya", last: "Patel", want: true},
		{typed: "Ana García López", first: "Ana", last: "García", want: true},
		{typed: "Sam Lee", first: "Samantha", last: "Lee-Park", want: true},
		{typed: "Smith, Elizabeth", first: "Elizabeth", last: "Smith", want: true},
		{typed: "Oliver Smith", first: "Elizabeth", last: "Smith", want: false},
		{typed: "Elizabeth Jones", first: "Elizabeth", last: "Smith", want: false},
		{typed: "Ana de Leon", first: "Ana", last: "de Souza", want: false},
		{typed: "?", first: "Ana", last: "Lee", want: false},
	} {
		if got := typedParts(c.typed).likeness(partsOf(c.first, c.last)) > unlike; got != c.want {
			t.Errorf("%q against %s %s: %v", c.typed, c.first, c.last, got)
		}
	}
}

func TestSomeoneBornOnLeapDayComesOfAgeOnTheFirstOfMarch(t *testing.T) {
	if !isChild("2008-02-29", false, "2026-02-28") || isChild("2008-02-29", true, "2026-03-01") ||
		!isChild("2010-03-01", false, "2028-02-29") {
		t.Fail()
	}
}
