package ledger

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/ledger/ledgerdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/money"
	"muster/internal/infra/msg"
	"muster/internal/infra/throttle"
)

// TreasuryPath is the treasurer's page, within an organization.
const TreasuryPath = "/admin-portal/money"

var reports = throttle.Rule{Name: "payment-report", Limit: 30, Window: 24 * time.Hour, What: "payments reported by you"}

// Decision waits for a treasurer: a reported payment or, with a charge, a withdrawal from a trip.
type Decision struct {
	ID          uuid.UUID `json:"id"`
	PersonID    uuid.UUID `json:"person_id"`
	Name        string    `json:"name"`
	ChargeID    uuid.UUID `json:"charge_id,omitzero"`
	Amount      int64     `json:"amount"`
	Method      string    `json:"method"`
	Description string    `json:"description"`
	By          string    `json:"by"`
	CreatedAt   time.Time `json:"created_at"`
	Twin        bool      `json:"maybe_recorded" doc:"A payment of this amount was recorded in the week before the report, or since."`
}

// Reported is what a person's family says that they have paid, among the decisions that wait.
func Reported(waiting []Decision, person uuid.UUID) (sum int64) {
	for _, d := range waiting {
		if d.PersonID == person && d.ChargeID == uuid.Nil {
			sum += d.Amount
		}
	}
	return sum
}

func decisions(ctx context.Context, tx *db.Tx, st access.Standing) (list []Decision, err error) {
	family, familyErr := roster.Family(ctx, tx, st)
	rows, err := ledgerdb.New(tx).Decisions(ctx, st.Org.ID)
	for _, row := range rows {
		if r := row.MoneyDecision; st.Can(access.ManageMoney) || roster.Has(family, r.PersonID) {
			list = append(list, Decision{r.ID, r.PersonID, strings.TrimSpace(row.FirstName + " " + row.LastName), r.ChargeID.UUID, r.Amount, r.Method, r.Description, r.AuthorName, r.CreatedAt, false})
		}
	}
	people := make([]roster.Brief, len(list))
	for i, d := range list {
		people[i].ID = d.PersonID
	}
	accounts, loadErr := loadEach(ctx, tx, st.Org, people)
	for i, d := range list {
		list[i].Twin = d.ChargeID == uuid.Nil && slices.ContainsFunc(accounts[i].Entries, func(e Entry) bool {
			return e.Kind == Payment && !e.Reversed && e.Amount == -d.Amount && e.CreatedAt.After(d.CreatedAt.AddDate(0, 0, -7))
		})
	}
	return list, errors.Join(familyErr, err, loadErr)
}

// Decisions lists those of the actor's family; for a treasurer, everyone's.
func (s *Service) Decisions(ctx context.Context, a access.Actor, slug string) ([]Decision, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]Decision, error) { return decisions(ctx, tx, st) })
}

func (s *Service) ask(ctx context.Context, tx *db.Tx, st access.Standing, d Decision, title string) error {
	treasurers, err := access.AccountsAllowed(ctx, tx, st.Org.ID, access.ManageMoney)
	return errors.Join(err,
		ledgerdb.New(tx).AddDecision(ctx, ledgerdb.AddDecisionParams{
			OrgID: st.Org.ID, ID: db.NewID(), PersonID: d.PersonID, ChargeID: db.Nullable(d.ChargeID), Amount: d.Amount, Method: d.Method, Description: d.Description, AuthorName: st.Actor.Name, CreatedAt: tx.Now(),
		}),
		s.notify.Send(ctx, tx, notify.Notice{Org: st.Org.ID, Topic: notify.Requests, Title: msg.Unconverted(title), Body: msg.New("The ledger is unchanged until you decide."), Action: msg.New("Decide"), Path: st.Org.Path(TreasuryPath)}, treasurers...),
	)
}

// Report is a family's word that they have paid.
type Report struct {
	Amount      int64  `json:"amount" doc:"Required. In minor units."`
	Method      string `json:"method" doc:"Required. One that the organization accepts."`
	Description string `json:"description" doc:"Such as a cheque's number."`
}

// Report asks a treasurer to confirm a payment, which counts only then.
func (s *Service) Report(ctx context.Context, a access.Actor, slug string, personID uuid.UUID, r Report) error {
	return access.Write(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		account, openErr := open(ctx, tx, st, personID)
		set, setErr := LoadSettings(ctx, tx, st.Org.ID)
		planned, err := account.plan(Posting{Kind: Payment, Amount: r.Amount, Method: r.Method, Description: r.Description}, "")
		if err == nil && !slices.Contains(set.Methods, r.Method) {
			err = fault.OnField(fault.Invalid, "method", "%s does not take payment by %s.", st.Org.Name, r.Method)
		}
		if err := fault.Join(openErr, setErr, err, throttle.Spend(ctx, tx, reports.For(a.AccountID.String()))); err != nil {
			return err
		}
		return s.ask(ctx, tx, st, Decision{PersonID: personID, Amount: r.Amount, Method: r.Method, Description: planned[0].Description}, a.Name+" reported a payment for "+account.Name)
	})
}

// Verdict settles a Decision.
type Verdict struct {
	Apply bool `json:"apply" required:"true" doc:"True records the payment, or cancels the charge. False leaves the ledger as it is."`
}

// Decide settles one, once.
func (s *Service) Decide(ctx context.Context, a access.Actor, slug string, id uuid.UUID, v Verdict) error {
	return access.Write(ctx, s.db, a, slug, access.ManageMoney, func(tx *db.Tx, st access.Standing) error {
		list, err := decisions(ctx, tx, st)
		at := slices.IndexFunc(list, func(d Decision) bool { return d.ID == id })
		if err != nil || at < 0 {
			return fault.Join(err, fault.New(fault.NotFound, "That was not found. Someone may have decided it already."))
		}
		d := list[at]
		account, err := Load(ctx, tx, st.Org, d.PersonID)
		switch {
		case err != nil:
		case v.Apply && d.ChargeID != uuid.Nil:
			_, err = s.post(ctx, tx, st.Org, a.Party(), account, Posting{Kind: Reversal, ParentID: d.ChargeID, Description: "No longer going"})
		case v.Apply:
			_, err = s.post(ctx, tx, st.Org, a.Party(), account, Posting{Kind: Payment, Amount: d.Amount, Method: d.Method, Description: d.Description})
		case d.ChargeID != uuid.Nil:
			err = s.tell(ctx, tx, st.Org, account, notify.Notice{Title: msg.Unconverted("The charge for " + d.Description + " stands"), Body: msg.Unconverted(a.Name + " kept it, although " + d.Name + " is no longer going.")})
		case !d.Twin:
			err = s.tell(ctx, tx, st.Org, account, notify.Notice{Title: msg.Unconverted("A payment for " + d.Name + " was not confirmed"), Body: msg.Unconverted(a.Name + " has not received the " + money.Format(d.Amount, account.Currency) + " that was reported. Please talk to them.")})
		}
		if err != nil {
			return err
		}
		return errors.Join(
			ledgerdb.New(tx).DeleteDecision(ctx, ledgerdb.DeleteDecisionParams{OrgID: st.Org.ID, ID: id}),
			st.Record(ctx, tx, audit.Event{Action: "money.decided", Summary: msg.New("{actor} decided a question of money for {subject}"), Subject: audit.Party{ID: d.PersonID, Name: d.Name}}),
		)
	})
}
