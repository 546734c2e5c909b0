package msg_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"muster/internal/infra/msg"
)

var (
	jen = msg.Party{ID: uuid.MustParse("00000000-0000-0000-0000-000000000001"), Name: "Jen Carter"}
	liz = msg.Party{ID: uuid.MustParse("00000000-0000-0000-0000-000000000002"), Name: "Liz Carter"}
)

func TestWording(t *testing.T) {
	places := func(n int) msg.Message { return msg.Plural(n, "One place is left.", "{count} places are left.") }
	for name, c := range map[string]struct {
		message msg.Message
		want    string
	}{
		"nothing": {},
		"arguments in any order, and twice": {
			message: msg.New("{b} and {a} and {b}", msg.Text("a", "one"), msg.Text("b", "two")),
			want:    "two and one and two",
		},
		"braces in an argument": {
			message: msg.New("{who} joined {trip}", msg.Text("who", "{trip}"), msg.Text("trip", "Camp")),
			want:    "{trip} joined Camp",
		},
		"a missing argument": {message: msg.New("Ask {who}."), want: "Ask {who}."},
		"a brace left open":  {message: msg.New("Ask {who"), want: "Ask {who"},
		"a count of one":     {message: places(1), want: "One place is left."},
		"a count of none":    {message: places(0), want: "0 places are left."},
		"money":              {message: msg.Just(msg.Money("due", 1250, "usd")), want: "$12.50"},
		"a date":             {message: msg.Just(msg.Date("on", "2030-03-04")), want: "Mar 4, 2030"},
		"a coming day":       {message: msg.Just(msg.When("on", "2030-03-04", "")), want: "Monday, March 4"},
		"people":             {message: msg.Just(msg.People("who", jen, liz)), want: "Jen Carter, Liz Carter"},
		"lines":              {message: msg.Lines(msg.New("One."), msg.New("Two.")), want: "One.\nTwo."},
		"an argument added":  {message: msg.New("By {who}").With(msg.Person("who", jen)), want: "By Jen Carter"},
		"sentences with gaps": {
			message: msg.Sentences(places(1), msg.Message{}, msg.New("Hurry.")),
			want:    "One place is left. Hurry.",
		},
		"a coming time": {
			message: msg.Just(msg.When("on", "2030-03-04", "18:30")),
			want:    "Monday, March 4, at 6:30 pm",
		},
	} {
		t.Run(name, func(t *testing.T) {
			stored, err := msg.Decode[msg.Message](msg.Encode(c.message))
			if err != nil {
				t.Fatal(err)
			}
			if c.message.String() != c.want || stored.String() != c.want {
				t.Errorf("it reads %q, and %q once stored; want %q", c.message, stored, c.want)
			}
		})
	}
}

// Rows that are already stored hold this form, so it cannot change.
func TestTheStoredForm(t *testing.T) {
	const want = `{"key":"{who} owes {due}","args":[` +
		`{"name":"who","kind":"person","id":"00000000-0000-0000-0000-000000000001","text":"Jen Carter"},` +
		`{"name":"due","kind":"money","text":"usd","number":500}]}`
	got := msg.Encode(msg.New("{who} owes {due}", msg.Person("who", jen), msg.Money("due", 500, "usd")))
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestADamagedColumnIsAnError(t *testing.T) {
	var m msg.Message
	if err := msg.Into(&m).Scan(`{"key":`); err == nil {
		t.Errorf("it was read as %q", m)
	}
}

// family has people at two depths, private text, and a plain text that is the same as a name.
func family() msg.Message {
	return msg.Sentences(
		msg.New("{people} joined {trip}.", msg.People("people", jen, liz), msg.Text("trip", jen.Name)),
		msg.New("Why: {why}{more}.", msg.Private("why", jen.ID, "we moved"), msg.Private("more", jen.ID, "")),
	)
}

func TestRewrites(t *testing.T) {
	married := func(who msg.Party) string {
		if who.ID == jen.ID {
			return "Jen Lee"
		}
		return who.Name
	}
	for name, c := range map[string]struct {
		rewrite msg.Rewrite
		want    string
		ids     []uuid.UUID
	}{
		"a new name": {
			rewrite: msg.Rename(married),
			want:    "Jen Lee, Liz Carter joined Jen Carter. Why: we moved.",
			ids:     []uuid.UUID{jen.ID, liz.ID},
		},
		"forgetting someone": {
			rewrite: msg.Forget([]uuid.UUID{jen.ID}),
			want:    "Former member, Liz Carter joined Jen Carter. Why: (erased).",
			ids:     []uuid.UUID{liz.ID},
		},
		"forgetting the zero ID": {
			rewrite: msg.Forget([]uuid.UUID{uuid.Nil}),
			want:    "Jen Carter, Liz Carter joined Jen Carter. Why: we moved.",
			ids:     []uuid.UUID{jen.ID, liz.ID},
		},
		"editing private text": {
			rewrite: msg.EditPrivate(jen.ID, strings.ToUpper),
			want:    "Jen Carter, Liz Carter joined Jen Carter. Why: WE MOVED.",
			ids:     []uuid.UUID{jen.ID, liz.ID},
		},
	} {
		t.Run(name, func(t *testing.T) {
			original := family()
			got := original.Map(c.rewrite)
			if got.String() != c.want {
				t.Errorf("it reads %q, want %q", got, c.want)
			}
			if !slices.Equal(msg.IDs(got), c.ids) {
				t.Errorf("it names %v, want %v", msg.IDs(got), c.ids)
			}
			if msg.Encode(original) != msg.Encode(family()) {
				t.Errorf("the original changed to %q", original)
			}
		})
	}
}
