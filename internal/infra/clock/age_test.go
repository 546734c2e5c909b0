package clock

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"muster/internal/infra/seeded"
)

func TestMain(m *testing.M) { seeded.Main(m) }

func TestAges(t *testing.T) {
	cases := []struct {
		name, born, today                  string
		saidToBeChild, child, needsConsent bool
	}{
		{name: "the day before 13", born: "2013-06-15", today: "2026-06-14", child: true, needsConsent: true},
		{name: "the 13th birthday", born: "2013-06-15", today: "2026-06-15", child: true},
		{name: "the day before 18", born: "2008-06-15", today: "2026-06-14", child: true},
		{name: "the 18th birthday", born: "2008-06-15", today: "2026-06-15"},
		{name: "a leap day's child on February 28", born: "2008-02-29", today: "2026-02-28", child: true},
		{name: "a leap day's child on March 1", born: "2008-02-29", today: "2026-03-01"},
		{name: "a date outranks what was said", born: "1990-01-01", today: "2026-06-15", saidToBeChild: true},
		{name: "a child with no date", today: "2026-06-15", saidToBeChild: true, child: true, needsConsent: true},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			if got := IsChild(c.born, c.saidToBeChild, c.today); got != c.child {
				t.Errorf("IsChild is %v", got)
			}
			if got := NeedsConsent(c.born, c.today); got != c.needsConsent {
				t.Errorf("NeedsConsent is %v", got)
			}
		})
	}
}

func TestAgesAgreeWithTheCalendar(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		born := time.Date(2000, time.January, 1+rapid.IntRange(0, 4000).Draw(t, "born"), 0, 0, 0, 0, time.UTC)
		years := rapid.SampledFrom([]int{ConsentAge, AdultAge}).Draw(t, "birthday")
		today := born.AddDate(years, 0, rapid.IntRange(-2, 2).Draw(t, "days after it"))
		birthdate := born.Format(time.DateOnly)
		day := today.Format(time.DateOnly)
		if IsChild(birthdate, false, day) != today.Before(born.AddDate(AdultAge, 0, 0)) {
			t.Errorf("IsChild is wrong on %s for %s", day, birthdate)
		}
		if NeedsConsent(birthdate, day) != today.Before(born.AddDate(ConsentAge, 0, 0)) {
			t.Errorf("NeedsConsent is wrong on %s for %s", day, birthdate)
		}
	})
}
