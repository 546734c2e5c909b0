package founding

import (
	"testing"
)

func TestSplitLocation(t *testing.T) {
	for typed, want := range map[string][3]string{
		"Springfield, IL 62701":                  {"Springfield", "IL", "62701"},
		"Springfield IL 62701-1234":              {"Springfield", "IL", "62701-1234"},
		"St. Louis, Missouri, 63101":             {"St. Louis", "Missouri", "63101"},
		"Town Hall, Concord, NH":                 {"Concord", "NH", ""},
		"Salt Lake City":                         {"Salt Lake City", "", ""},
		"Boston 02108":                           {"Boston", "", "02108"},
		"10450 Main Street, Decatur, Illinois":   {"Decatur", "Illinois", ""},
		"Church basement, 12 Elm St, Chatham IL": {"Chatham", "IL", ""},
		"12 Elm St, Chatham":                     {"Chatham", "", ""},
		"12 Elm St":                              {"", "", ""},
		"Albany, New York":                       {"Albany", "New York", ""},
	} {
		if city, state, zip := splitLocation(typed); [3]string{city, state, zip} != want {
			t.Errorf("%q: %q, %q, %q", typed, city, state, zip)
		}
	}
}
