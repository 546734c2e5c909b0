package input

import "testing"

func TestPhonesAreWrittenAsPeopleReadThem(t *testing.T) {
	for e164, want := range map[string]string{
		"+12175550142":  "(217) 555-0142",
		"+16135550142":  "(613) 555-0142",
		"+442079460123": "+44 20 7946 0123",
		"":              "",
	} {
		if got := FormatPhone(e164); got != want {
			t.Errorf("%q is written %q, want %q", e164, got, want)
		}
	}
}
