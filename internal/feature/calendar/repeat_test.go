package calendar

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"muster/internal/infra/clock"
	"muster/internal/infra/seeded"
)

func TestMain(m *testing.M) { seeded.Main(m) }

func series(first, repeat string) Draft {
	return Draft{Details: Details{StartsOn: first}, Repeat: repeat}
}

func TestTheDaysOfASeries(t *testing.T) {
	cases := []struct{ name, first, repeat, to, want string }{
		{name: "once", first: "2027-01-05", to: "2027-12-31", want: "2027-01-05"},
		{
			name:   "every two weeks",
			first:  "2027-01-05",
			repeat: "fortnightly",
			to:     "2027-02-02",
			want:   "2027-01-05 2027-01-19 2027-02-02",
		},
		{
			name:   "a fifth Friday becomes the last",
			first:  "2027-01-29",
			repeat: "monthly",
			to:     "2027-03-31",
			want:   "2027-01-29 2027-02-26 2027-03-26",
		},
		{
			name:   "the 31st skips short months",
			first:  "2027-01-31",
			repeat: "monthly_date",
			to:     "2027-04-30",
			want:   "2027-01-31 2027-03-31",
		},
		{
			name:   "a leap day waits four years",
			first:  "2028-02-29",
			repeat: "yearly",
			to:     "2032-12-31",
			want:   "2028-02-29 2032-02-29",
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			if got := strings.Join(series(c.first, c.repeat).days("2027-01-01", c.to), " "); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestASeriesIsTheSameHoweverItsSpanIsCut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		first := clock.AddDays("2027-01-01", rapid.IntRange(0, 500).Draw(t, "first day"))
		draft := series(first, rapid.SampledFrom(Repeats).Draw(t, "repeat").Key)
		draft.Until = clock.AddDays(first, rapid.IntRange(0, 800).Draw(t, "length"))
		cut := clock.AddDays(first, rapid.IntRange(-5, 800).Draw(t, "cut"))
		whole := draft.days("2026-01-01", "2032-01-01")
		inParts := slices.Concat(draft.days("2026-01-01", cut), draft.days(clock.AddDays(cut, 1), "2032-01-01"))
		if !slices.Equal(whole, inParts) {
			t.Fatalf("whole it is %v, and in parts %v", whole, inParts)
		}
		if whole[0] != first || whole[len(whole)-1] > draft.Until {
			t.Errorf("it runs from %s to %s", whole[0], whole[len(whole)-1])
		}
	})
}
