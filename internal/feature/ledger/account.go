package ledger

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/ledger/ledgerdb"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// Kind is a sort of entry.
type Kind string

// The kinds of entry.
const (
	Charge      Kind = "charge"
	Discount    Kind = "discount"
	Scholarship Kind = "scholarship"
	Payment     Kind = "payment"
	Refund      Kind = "refund"
	Credit      Kind = "credit"
	Reversal    Kind = "reversal"
)

// Schedule says when a charge falls due: the deposit on its first day, and the rest evenly over the others.
type Schedule struct {
	Deposit int64    `json:"deposit,omitempty"`
	Days    []string `json:"days,omitempty"`
}

// split parts an amount by day. The earliest parts take the odd minor units, so that they add up.
func (s Schedule) split(amount int64) []int64 {
	var parts []int64
	if s.Deposit > 0 {
		parts = []int64{min(s.Deposit, amount)}
		amount -= parts[0]
	}
	for left := int64(len(s.Days) - len(parts)); left > 0; left-- {
		part := (amount + left - 1) / left
		parts, amount = append(parts, part), amount-part
	}
	return parts
}

// Entry is one line of the ledger.
type Entry struct {
	ID          uuid.UUID `json:"id"`
	Kind        Kind      `json:"kind" enum:"charge,discount,scholarship,payment,refund,credit,reversal"`
	Amount      int64     `json:"amount" doc:"In minor units. What adds to the debt is positive."`
	Description string    `json:"description"`
	Method      string    `json:"method"`
	ParentID    uuid.UUID `json:"parent_id,omitzero"`
	TripID      uuid.UUID `json:"trip_id,omitzero"`
	Reversed    bool      `json:"reversed"`
	Remaining   int64     `json:"remaining" doc:"Of a charge, what is left after discounts; of a payment, after refunds."`
	By          string    `json:"by"`
	CreatedAt   time.Time `json:"created_at"`

	schedule Schedule
	// reporter is the account that reported a payment, and so wrote its description.
	reporter uuid.UUID
}

// The methods of payments made online.
const (
	Card = "card"
	Bank = "bank"
)

// Online reports whether the entry follows money that a payment provider moved.
func (e Entry) Online() bool { return e.Method == Card || e.Method == Bank }

// Due is one part of a charge.
type Due struct {
	On          string `json:"on"`
	Description string `json:"description"`
	Amount      int64  `json:"amount"`
	Unpaid      int64  `json:"unpaid"`

	trip uuid.UUID
	// entry is the place of its charge among the entries.
	entry int
}

// Account is one person's entries, and what follows from them.
type Account struct {
	PersonID uuid.UUID `json:"person_id"`
	Name     string    `json:"name"`
	Currency string    `json:"currency"`
	Balance  int64     `json:"balance" doc:"The sum of the entries. Negative is in credit."`
	Charged  int64     `json:"charged" doc:"After discounts."`
	Paid     int64     `json:"paid" doc:"After refunds, with credit."`
	Dues     []Due     `json:"dues" nullable:"false" doc:"A payment goes to the earliest of those that were there when it was made."`
	Entries  []Entry   `json:"entries" nullable:"false"`
}

func (a Account) party() msg.Party { return msg.Party{ID: a.PersonID, Name: a.Name} }

// Unpaid lists the dues that are not yet met, earliest first.
func (a Account) Unpaid() []Due {
	return slices.DeleteFunc(slices.Clone(a.Dues), func(d Due) bool { return d.Unpaid == 0 })
}

// Next is the earliest due that is not yet met, or zero if all are.
func (a Account) Next() Due {
	if at := slices.IndexFunc(a.Dues, func(d Due) bool { return d.Unpaid > 0 }); at >= 0 {
		return a.Dues[at]
	}
	return Due{}
}

// DueNow is what is due by today or, if nothing is, the next part.
func (a Account) DueNow(today string) (sum int64) {
	for _, d := range a.Dues {
		if d.On <= today {
			sum += d.Unpaid
		}
	}
	return cmp.Or(sum, a.Next().Unpaid)
}

// tally works everything out from the rows, which are one person's.
func tally(person uuid.UUID, name, currency string, rows []ledgerdb.LedgerEntry) (a Account, err error) {
	a = Account{PersonID: person, Name: name, Currency: currency, Dues: []Due{}, Entries: make([]Entry, len(rows))}
	byID := map[uuid.UUID]*Entry{}
	for i, r := range rows {
		schedule, scheduleErr := db.FromJSON[Schedule](r.Schedule)
		a.Entries[i] = Entry{
			ID: r.ID, Kind: Kind(r.Kind), Amount: r.Amount, Description: r.Description, Method: r.Method,
			ParentID: r.ParentID.UUID, TripID: r.TripID.UUID, By: r.AuthorName, CreatedAt: r.CreatedAt,
			schedule: schedule, reporter: r.ReporterID.UUID,
		}
		byID[r.ID], a.Balance, err = &a.Entries[i], a.Balance+r.Amount, errors.Join(err, scheduleErr)
	}
	for _, e := range a.Entries {
		if e.Kind == Reversal {
			byID[e.ParentID].Reversed = true
		}
	}
	for _, e := range a.Entries {
		switch size := max(e.Amount, -e.Amount); {
		case e.Reversed || e.Kind == Reversal:
		case e.ParentID == uuid.Nil:
			byID[e.ID].Remaining += size
		default:
			byID[e.ParentID].Remaining -= size
		}
	}
	a.allocate()
	return a, err
}

// allocate gives each payment to the charges that came before it, so that a later charge takes only what is spare.
func (a *Account) allocate() {
	for at, e := range a.Entries {
		if e.Kind != Charge {
			continue
		}
		a.Charged += e.Remaining
		for i, part := range e.schedule.split(e.Remaining) {
			if part > 0 {
				a.Dues = append(a.Dues, Due{e.schedule.Days[i], e.Description, part, part, e.TripID, at})
			}
		}
	}
	slices.SortStableFunc(a.Dues, func(x, y Due) int { return cmp.Compare(x.On, y.On) })
	var spare int64
	for at, e := range a.Entries {
		if e.Kind != Charge && e.Remaining > 0 {
			a.Paid, spare = a.Paid+e.Remaining, spare+a.pay(e.Remaining, at)
		}
	}
	a.pay(spare, len(a.Entries))
}

// pay meets the dues of the entries before a place, earliest first, and returns what is left.
func (a *Account) pay(amount int64, before int) int64 {
	for i, d := range a.Dues {
		if d.entry < before {
			a.Dues[i].Unpaid, amount = max(0, d.Unpaid-amount), max(0, amount-d.Unpaid)
		}
	}
	return amount
}

// Load reads the account of anyone who is, or was, on the roster.
func Load(ctx context.Context, tx *db.Tx, place access.Place, personID uuid.UUID) (Account, error) {
	person, err := roster.Former(ctx, tx, place, personID)
	if err != nil {
		return Account{}, err
	}
	accounts, err := loadEach(ctx, tx, place, []roster.Brief{person})
	return accounts[0], err
}

// loadEach reads these people's accounts, in their order.
func loadEach(ctx context.Context, tx *db.Tx, place access.Place, people []roster.Brief) ([]Account, error) {
	set, setErr := LoadSettings(ctx, tx, place.ID)
	rows, err := ledgerdb.New(tx).OfPeople(ctx, ledgerdb.OfPeopleParams{OrgID: place.ID, People: db.IDList(roster.IDs(people))})
	entries, accounts := map[uuid.UUID][]ledgerdb.LedgerEntry{}, make([]Account, len(people))
	for _, row := range rows {
		entries[row.PersonID] = append(entries[row.PersonID], row)
	}
	for i, p := range people {
		account, tallyErr := tally(p.ID, p.Name, set.Currency, entries[p.ID])
		accounts[i], err = account, errors.Join(err, tallyErr)
	}
	return accounts, errors.Join(setErr, err)
}

// open is the one rule for who sees money: the family, and those who hold the permission.
func open(ctx context.Context, tx *db.Tx, st access.Standing, personID uuid.UUID) (Account, error) {
	if !st.Can(access.ManageMoney) {
		if _, err := roster.ActedFor(ctx, tx, st, personID, access.ManageMoney); err != nil {
			return Account{}, err
		}
	}
	return Load(ctx, tx, st.Org, personID)
}

// Account shows one person's statement.
func (s *Service) Account(ctx context.Context, a access.Actor, slug string, personID uuid.UUID) (Account, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Account, error) { return open(ctx, tx, st, personID) })
}

// Family shows the accounts of the actor and their children.
func (s *Service) Family(ctx context.Context, a access.Actor, slug string) ([]Account, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]Account, error) {
		family, err := roster.Family(ctx, tx, st)
		if err != nil {
			return nil, err
		}
		return loadEach(ctx, tx, st.Org, family)
	})
}
