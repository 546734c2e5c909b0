package money

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"muster/internal/infra/cents"
	"muster/internal/infra/seeded"
)

func TestMain(m *testing.M) { seeded.Main(m) }

var threeDays = []string{"2027-01-01", "2027-02-01", "2027-03-01"}

func TestSplit(t *testing.T) {
	cases := []struct {
		name            string
		deposit, amount int64
		want            []int64
	}{
		{name: "evenly", amount: 9000, want: []int64{3000, 3000, 3000}},
		{name: "the odd cents come first", amount: 10001, want: []int64{3334, 3334, 3333}},
		{name: "after a deposit", deposit: 5000, amount: 10001, want: []int64{5000, 2501, 2500}},
		{name: "less than the deposit", deposit: 5000, amount: 1200, want: []int64{1200, 0, 0}},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			if got := (Schedule{Deposit: c.deposit, Days: threeDays}).split(c.amount); !slices.Equal(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}

func TestAPercentageIsRoundedToTheNearestCentWithHalvesUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		amount := rapid.Int64Range(0, cents.Max).Draw(t, "amount")
		percent := rapid.Int32Range(1, 100).Draw(t, "percent")
		hundredthsOver := Percent(amount, percent)*100 - amount*int64(percent)
		if hundredthsOver <= -50 || hundredthsOver > 50 {
			t.Errorf("%d%% of %d is %d", percent, amount, Percent(amount, percent))
		}
	})
}

// someStatement is charges and payments in any order.
func someStatement(t *rapid.T) Statement {
	var statement Statement
	for range rapid.IntRange(1, 8).Draw(t, "entries") {
		entry := Entry{Kind: Payment, Remaining: rapid.Int64Range(1, 20000).Draw(t, "amount")}
		if rapid.Bool().Draw(t, "is a charge") {
			entry.Kind = Charge
			entry.schedule.Days = threeDays[rapid.IntRange(0, 2).Draw(t, "first day"):]
		}
		statement.Entries = append(statement.Entries, entry)
	}
	statement.allocate()
	return statement
}

func TestAllocationNeitherMakesNorLosesACent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		statement := someStatement(t)
		var due, unpaid int64
		for _, d := range statement.Dues {
			if d.Unpaid < 0 || d.Unpaid > d.Amount {
				t.Errorf("%d is unpaid of %d", d.Unpaid, d.Amount)
			}
			due += d.Amount
			unpaid += d.Unpaid
		}
		if due != statement.Charged || unpaid != max(0, statement.Charged-statement.Paid) {
			t.Errorf("%d is due and %d unpaid in %+v", due, unpaid, statement)
		}
	})
}

func TestWhatHasBeenSentIsNotAskedForAgain(t *testing.T) {
	statement := Statement{Dues: []Due{{On: threeDays[0], Unpaid: 1500}, {On: threeDays[1], Unpaid: 3000}}}
	cases := []struct {
		name                          string
		reported, clearing, next, now int64
	}{
		{name: "nothing sent", next: 1500, now: 1500},
		{name: "part reported", reported: 500, next: 1000, now: 1000},
		{name: "the first part covered", reported: 500, clearing: 2000, next: 2000},
		{name: "all on its way", clearing: 4500},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			owing := Owing{Statement: statement, Reported: c.reported, Clearing: c.clearing, today: threeDays[0]}
			if owing.NextToSend().Unpaid != c.next || owing.ToSendNow() != c.now {
				t.Errorf("%d is next and %d is due now", owing.NextToSend().Unpaid, owing.ToSendNow())
			}
		})
	}
}
