package money

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/money/moneydb"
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

// split divides an amount among the days. The earliest parts take the odd minor units, so that they add up.
func (s Schedule) split(amount int64) []int64 {
	var parts []int64
	if s.Deposit > 0 {
		parts = []int64{min(s.Deposit, amount)}
		amount -= parts[0]
	}
	for left := int64(len(s.Days) - len(parts)); left > 0; left-- {
		part := (amount + left - 1) / left
		parts = append(parts, part)
		amount = amount - part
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
	// entry is the index of its charge among the entries.
	entry int
}

// Statement is one person's entries, and what follows from them.
type Statement struct {
	PersonID uuid.UUID `json:"person_id"`
	Name     string    `json:"name"`
	Currency string    `json:"currency"`
	Balance  int64     `json:"balance" doc:"The sum of the entries. Negative is in credit."`
	Charged  int64     `json:"charged" doc:"After discounts."`
	Paid     int64     `json:"paid" doc:"After refunds, with credit."`
	Dues     []Due     `json:"dues" nullable:"false" doc:"A payment goes to the earliest of those that were there when it was made."`
	Entries  []Entry   `json:"entries" nullable:"false"`
}

func (a Statement) party() msg.Party { return msg.Party{ID: a.PersonID, Name: a.Name} }

// Unpaid lists the dues that are not yet met, earliest first.
func (a Statement) Unpaid() []Due {
	return slices.DeleteFunc(slices.Clone(a.Dues), func(d Due) bool { return d.Unpaid == 0 })
}

// Next is the earliest due that is not yet met, or zero if all are.
func (a Statement) Next() Due {
	if at := slices.IndexFunc(a.Dues, func(d Due) bool { return d.Unpaid > 0 }); at >= 0 {
		return a.Dues[at]
	}
	return Due{}
}

// tally works everything out from the rows, which are one person's.
func tally(person uuid.UUID, name, currency string, rows []moneydb.LedgerEntry) (a Statement, err error) {
	a = Statement{PersonID: person, Name: name, Currency: currency, Dues: []Due{}, Entries: make([]Entry, len(rows))}
	byID := map[uuid.UUID]*Entry{}
	for i, r := range rows {
		schedule, err := db.FromJSON[Schedule](r.Schedule)
		if err != nil {
			return Statement{}, err
		}
		a.Entries[i] = Entry{
			ID: r.ID, Kind: Kind(r.Kind), Amount: r.Amount, Description: r.Description, Method: r.Method,
			ParentID: r.ParentID.UUID, TripID: r.TripID.UUID, By: r.AuthorName, CreatedAt: r.CreatedAt,
			schedule: schedule, reporter: r.ReporterID.UUID,
		}
		byID[r.ID] = &a.Entries[i]
		a.Balance = a.Balance + r.Amount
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
func (a *Statement) allocate() {
	for at, e := range a.Entries {
		if e.Kind != Charge {
			continue
		}
		a.Charged += e.Remaining
		for i, part := range e.schedule.split(e.Remaining) {
			if part > 0 {
				a.Dues = append(a.Dues, Due{
					On:          e.schedule.Days[i],
					Description: e.Description,
					Amount:      part,
					Unpaid:      part,
					trip:        e.TripID,
					entry:       at,
				})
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

// pay covers the dues of the entries before an index, earliest first, and returns what is left.
func (a *Statement) pay(amount int64, before int) int64 {
	for i, d := range a.Dues {
		if d.entry < before {
			a.Dues[i].Unpaid = max(0, d.Unpaid-amount)
			amount = max(0, amount-d.Unpaid)
		}
	}
	return amount
}

// Load reads the statement of anyone who is, or was, on the roster.
func Load(ctx context.Context, tx *db.Tx, place access.Place, personID uuid.UUID) (Statement, error) {
	person, err := roster.FindEvenIfEnded(ctx, tx, place, personID)
	if err != nil {
		return Statement{}, err
	}
	accounts, err := loadEach(ctx, tx, place, []roster.Brief{person})
	if err != nil {
		return Statement{}, err
	}
	return accounts[0], nil
}

// loadEach reads these people's statements, in their order.
func loadEach(ctx context.Context, tx *db.Tx, place access.Place, people []roster.Brief) ([]Statement, error) {
	set, err := LoadSettings(ctx, tx, place.ID)
	if err != nil {
		return nil, err
	}
	rows, err := moneydb.New(tx).OfPeople(ctx, moneydb.OfPeopleParams{
		OrgID:  place.ID,
		People: db.IDList(roster.IDs(people)),
	})
	if err != nil {
		return nil, err
	}
	entries := map[uuid.UUID][]moneydb.LedgerEntry{}
	accounts := make([]Statement, len(people))
	for _, row := range rows {
		entries[row.PersonID] = append(entries[row.PersonID], row)
	}
	for i, p := range people {
		account, err := tally(p.ID, p.Name, set.Currency, entries[p.ID])
		if err != nil {
			return nil, err
		}
		accounts[i] = account
	}
	return accounts, nil
}

// open is the one rule for who sees money: the family, and those who hold the permission.
func open(ctx context.Context, tx *db.Tx, st access.Standing, personID uuid.UUID) (Statement, error) {
	if !st.Can(ManageMoney) {
		if _, err := roster.FindOwnOrPermitted(ctx, tx, st, personID, ManageMoney); err != nil {
			return Statement{}, err
		}
	}
	return Load(ctx, tx, st.Org, personID)
}

// Statement shows one person's statement.
func (s *Service) Statement(ctx context.Context, a access.Actor, slug string, personID uuid.UUID) (Statement, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Statement, error) {
		return open(ctx, tx, st, personID)
	})
}

// Family shows the statements of the actor and their children.
func (s *Service) Family(ctx context.Context, a access.Actor, slug string) ([]Statement, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]Statement, error) {
		return loadFamily(ctx, tx, st)
	})
}

func loadFamily(ctx context.Context, tx *db.Tx, st access.Standing) ([]Statement, error) {
	family, err := roster.Family(ctx, tx, st)
	if err != nil {
		return nil, err
	}
	return loadEach(ctx, tx, st.Org, family)
}
