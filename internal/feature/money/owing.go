package money

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/infra/db"
)

// Owing is what is still to be sent for one person. Money that has been sent does not count in their balance until it
// is confirmed or has cleared, and must not be asked for again.
type Owing struct {
	Statement
	// Reported waits for a treasurer to confirm it.
	Reported int64
	// Clearing is on its way from a bank.
	Clearing int64

	today string
}

// ClearingSource gives the online payments that are on their way for some people.
type ClearingSource func(
	ctx context.Context,
	tx *db.Tx,
	orgID uuid.UUID,
	people []uuid.UUID,
) (map[uuid.UUID]int64, error)

// Unsent lists the dues that what has been sent does not cover, earliest first, with the rest of each as Unpaid.
func (o Owing) Unsent() []Due {
	var unsent []Due
	sent := o.Reported + o.Clearing
	for _, due := range o.Unpaid() {
		covered := min(sent, due.Unpaid)
		sent -= covered
		due.Unpaid -= covered
		if due.Unpaid > 0 {
			unsent = append(unsent, due)
		}
	}
	return unsent
}

// NextToSend is the first of Unsent, or zero if all has been sent.
func (o Owing) NextToSend() Due {
	unsent := o.Unsent()
	if len(unsent) == 0 {
		return Due{}
	}
	return unsent[0]
}

// ToSendNow is what is due by today or, if nothing is, the next part. What has been sent is taken off.
func (o Owing) ToSendNow() int64 {
	var due int64
	for _, d := range o.Dues {
		if d.On <= o.today {
			due += d.Unpaid
		}
	}
	return max(0, cmp.Or(due, o.Next().Unpaid)-o.Reported-o.Clearing)
}

// Owing is the one calculation of what the actor and each of their children still have to send.
func (s *Service) Owing(ctx context.Context, a access.Actor, slug string) ([]Owing, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]Owing, error) {
		accounts, err := loadFamily(ctx, tx, st)
		if err != nil {
			return nil, err
		}
		return s.lessWhatIsSent(ctx, tx, st, accounts)
	})
}

// OwingOf is Owing for one person whose statement the actor may open.
func (s *Service) OwingOf(ctx context.Context, a access.Actor, slug string, person uuid.UUID) (Owing, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Owing, error) {
		account, err := open(ctx, tx, st, person)
		if err != nil {
			return Owing{}, err
		}
		owing, err := s.lessWhatIsSent(ctx, tx, st, []Statement{account})
		if err != nil {
			return Owing{}, err
		}
		return owing[0], nil
	})
}

func (s *Service) lessWhatIsSent(
	ctx context.Context,
	tx *db.Tx,
	st access.Standing,
	accounts []Statement,
) ([]Owing, error) {
	owing := make([]Owing, len(accounts))
	people := make([]uuid.UUID, len(accounts))
	for i, account := range accounts {
		owing[i] = Owing{Statement: account, today: st.Org.Today(tx.Now())}
		people[i] = account.PersonID
	}
	// Most families have no entries, and so can have sent nothing.
	if !slices.ContainsFunc(accounts, func(a Statement) bool { return len(a.Entries) > 0 }) {
		return owing, nil
	}
	waiting, err := decisions(ctx, tx, st)
	if err != nil {
		return nil, err
	}
	clearing, err := s.clearing(ctx, tx, st.Org.ID, people)
	if err != nil {
		return nil, err
	}
	reported := sumReports(waiting)
	for i, person := range people {
		owing[i].Reported = reported[person]
		owing[i].Clearing = clearing[person]
	}
	return owing, nil
}
