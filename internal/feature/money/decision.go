package money

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/money/moneydb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
	"muster/internal/infra/throttle"
)

// TreasurerPath is the treasurer's page, within an organization.
const TreasurerPath = "/admin-portal/money"

var reports = throttle.Rule{Name: "payment-report", Limit: 30, Window: 24 * time.Hour, What: "payments reported by you"}

// Decision waits for a treasurer: a reported payment or, with a charge, a withdrawal from a trip or a duplicate.
type Decision struct {
	ID            uuid.UUID `json:"id"`
	PersonID      uuid.UUID `json:"person_id"`
	Name          string    `json:"name"`
	ChargeID      uuid.UUID `json:"charge_id,omitzero"`
	Amount        int64     `json:"amount"`
	Method        string    `json:"method"`
	Description   string    `json:"description"`
	By            string    `json:"by"`
	CreatedAt     time.Time `json:"created_at"`
	MaybeRecorded bool      `json:"maybe_recorded" doc:"A payment of this amount was recorded in the week before the report, or since."`
	Duplicate     bool      `json:"duplicate" doc:"A merge of two records left this person with the charge twice."`

	// author is the account whose act raised the question.
	author uuid.UUID
}

// sumReports adds up what each person's family says that they have paid, among the decisions that wait.
func sumReports(waiting []Decision) map[uuid.UUID]int64 {
	sums := map[uuid.UUID]int64{}
	for _, d := range waiting {
		if d.ChargeID == uuid.Nil {
			sums[d.PersonID] += d.Amount
		}
	}
	return sums
}

// decisions lists the waiting decisions that a standing may see.
func decisions(ctx context.Context, tx *db.Tx, st access.Standing) ([]Decision, error) {
	family, err := roster.Family(ctx, tx, st)
	if err != nil {
		return nil, err
	}
	rows, err := moneydb.New(tx).Decisions(ctx, st.Org.ID)
	if err != nil {
		return nil, err
	}
	var list []Decision
	var people []roster.Brief
	for _, row := range rows {
		r := row.MoneyDecision
		if !st.Can(ManageMoney) && !roster.Has(family, r.PersonID) {
			continue
		}
		people = append(people, roster.Brief{ID: r.PersonID})
		list = append(list, Decision{
			ID: r.ID, PersonID: r.PersonID, Name: strings.TrimSpace(row.FirstName + " " + row.LastName),
			ChargeID: r.ChargeID.UUID, Amount: r.Amount, Method: r.Method, Description: r.Description,
			By: r.AuthorName, CreatedAt: r.CreatedAt, Duplicate: r.Duplicate, author: r.AuthorID.UUID,
		})
	}
	accounts, err := loadEach(ctx, tx, st.Org, people)
	if err != nil {
		return nil, err
	}
	for i, d := range list {
		if d.ChargeID == uuid.Nil {
			list[i].MaybeRecorded = slices.ContainsFunc(accounts[i].Entries, d.couldBeEntry)
			continue
		}
		// A discount may have been given since the question was asked.
		charge, err := accounts[i].Entry(d.ChargeID)
		if err != nil {
			return nil, err
		}
		list[i].Amount = charge.Remaining
	}
	return list, nil
}

// couldBeEntry reports whether an entry could be the payment that was reported.
func (d Decision) couldBeEntry(e Entry) bool {
	recent := e.CreatedAt.After(d.CreatedAt.AddDate(0, 0, -7))
	return e.Kind == Payment && !e.Reversed && e.Amount == -d.Amount && recent
}

// Decisions lists the waiting decisions about the actor's family or, for a treasurer, about everyone.
func (s *Service) Decisions(ctx context.Context, a access.Actor, slug string) ([]Decision, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]Decision, error) {
		return decisions(ctx, tx, st)
	})
}

// addDecision puts a question before the treasurers, in place of any that waits about the same charge.
func addDecision(ctx context.Context, tx *db.Tx, orgID uuid.UUID, by audit.Party, d Decision) error {
	if d.ChargeID != uuid.Nil {
		if err := dropDecision(ctx, tx, orgID, d.ChargeID); err != nil {
			return err
		}
	}
	return moneydb.New(tx).AddDecision(ctx, moneydb.AddDecisionParams{
		OrgID: orgID, ID: db.NewID(), PersonID: d.PersonID, ChargeID: db.Nullable(d.ChargeID), Duplicate: d.Duplicate,
		Amount: d.Amount, Method: d.Method, Description: d.Description,
		AuthorID: db.Nullable(by.ID), AuthorName: by.Name, CreatedAt: tx.Now(),
	})
}

// decisionAbout builds a decision about one of the statement's charges.
func (a Statement) decisionAbout(charge Entry) Decision {
	return Decision{
		PersonID:    a.PersonID,
		ChargeID:    charge.ID,
		Amount:      charge.Remaining,
		Description: charge.Description,
	}
}

// ask tells the treasurers that a decision waits.
func (s *Service) ask(ctx context.Context, tx *db.Tx, place access.Place, title, why msg.Message) error {
	treasurers, err := access.AccountsAllowed(ctx, tx, place.ID, ManageMoney)
	if err != nil {
		return err
	}
	return s.notify.Send(ctx, tx, notify.Notice{
		Org: place.ID, Topic: notify.Requests, Title: title,
		Body:   msg.Sentences(why, msg.New("The ledger is unchanged until you decide.")),
		Action: msg.New("Decide"), Path: place.Path(TreasurerPath),
	}, treasurers...)
}

func (s *Service) askAboutDuplicate(
	ctx context.Context, tx *db.Tx, place access.Place, by audit.Party, a Statement, charge Entry,
) error {
	d := a.decisionAbout(charge)
	d.Duplicate = true
	if err := addDecision(ctx, tx, place.ID, by, d); err != nil {
		return err
	}
	title := msg.New("{person} has a duplicate charge for {charge}",
		msg.Person("person", a.party()), msg.Private("charge", a.PersonID, charge.Description))
	return s.ask(ctx, tx, place, title, msg.New("Two records of theirs were merged, and each had this charge."))
}

// dropDecision removes the decision that has an ID, or that is about the charge with that ID.
func dropDecision(ctx context.Context, tx *db.Tx, orgID, id uuid.UUID) error {
	return moneydb.New(tx).DeleteDecision(ctx, moneydb.DeleteDecisionParams{OrgID: orgID, ID: id})
}

// Report is a family's word that they have paid.
type Report struct {
	Amount      int64  `json:"amount" doc:"Required. In minor units."`
	Method      string `json:"method" doc:"Required. One that the organization accepts."`
	Description string `json:"description" doc:"Such as a check's number."`
}

// Report asks a treasurer to confirm a payment, which counts only then.
func (s *Service) Report(ctx context.Context, a access.Actor, slug string, personID uuid.UUID, r Report) error {
	return access.Write(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		account, err := open(ctx, tx, st, personID)
		if err != nil {
			return err
		}
		set, err := LoadSettings(ctx, tx, st.Org.ID)
		if err != nil {
			return err
		}
		payment := EntryDraft{Kind: Payment, Amount: r.Amount, Method: r.Method, Description: r.Description}
		planned, err := account.plan(payment, "")
		if err != nil {
			return err
		}
		if !slices.Contains(set.Methods, r.Method) {
			return fault.OnField(fault.Invalid, "method",
				"{organization} does not take payment by {method}.",
				msg.Text("organization", st.Org.Name),
				msg.Text("method", MethodName(r.Method)))
		}
		if err := throttle.Spend(ctx, tx, reports.For(a.AccountID.String())); err != nil {
			return err
		}
		d := Decision{PersonID: personID, Amount: r.Amount, Method: r.Method, Description: planned[0].Description}
		if err := addDecision(ctx, tx, st.Org.ID, a.Party(), d); err != nil {
			return err
		}
		title := msg.New("{actor} reported a payment for {person}",
			msg.Person("actor", a.Party()), msg.Person("person", account.party()))
		return s.ask(ctx, tx, st.Org, title, msg.Message{})
	})
}

// Verdict settles a Decision.
type Verdict struct {
	Apply bool `json:"apply" required:"true" doc:"True records the payment, or cancels the charge. False leaves the ledger as it is."`
}

// Decide settles a waiting decision and removes it, so that it cannot be applied twice.
func (s *Service) Decide(ctx context.Context, a access.Actor, slug string, id uuid.UUID, v Verdict) error {
	return access.Write(ctx, s.db, a, slug, ManageMoney, func(tx *db.Tx, st access.Standing) error {
		list, err := decisions(ctx, tx, st)
		if err != nil {
			return err
		}
		at := slices.IndexFunc(list, func(d Decision) bool { return d.ID == id })
		if at < 0 {
			return fault.New(fault.NotFound, "That was not found. Someone may have decided it already.")
		}
		account, err := Load(ctx, tx, st.Org, list[at].PersonID)
		if err != nil {
			return err
		}
		if v.Apply {
			_, err = s.post(ctx, tx, st.Org, a.Party(), account, list[at].entryDraft())
		} else {
			err = s.decline(ctx, tx, st, account, list[at])
		}
		if err != nil {
			return err
		}
		if err := dropDecision(ctx, tx, st.Org.ID, id); err != nil {
			return err
		}
		return st.Record(ctx, tx, audit.Event{
			Action: "money.decided", Summary: msg.New("{actor} decided a question of money for {subject}"),
			Subject: account.party(),
		})
	})
}

// entryDraft is what applying the decision adds to the ledger.
func (d Decision) entryDraft() EntryDraft {
	if d.Duplicate {
		return EntryDraft{Kind: Reversal, ParentID: d.ChargeID, Description: "Duplicate charge"}
	}
	if d.ChargeID != uuid.Nil {
		return EntryDraft{Kind: Reversal, ParentID: d.ChargeID, Description: "No longer going"}
	}
	return EntryDraft{Kind: Payment, Amount: d.Amount, Method: d.Method, Description: d.Description, reporter: d.author}
}

// decline tells the family that the ledger stays as it is.
func (s *Service) decline(ctx context.Context, tx *db.Tx, st access.Standing, a Statement, d Decision) error {
	actor := msg.Person("actor", st.Actor.Party())
	person := msg.Person("person", a.party())
	charge := msg.Private("charge", a.PersonID, d.Description)
	var n notify.Notice
	switch {
	case d.Duplicate:
		n.Title = msg.New("The extra charge for {charge} stands", charge)
		n.Body = msg.New("It looked like a duplicate, but {actor} kept it for {person}. Ask them if that seems wrong.",
			actor, person)
	case d.ChargeID != uuid.Nil:
		n.Title = msg.New("The charge for {charge} stands", charge)
		n.Body = msg.New("{actor} kept it, although {person} is no longer going.", actor, person)
	case d.MaybeRecorded:
		// The payment is in the ledger already, so the family has nothing to put right.
		return nil
	default:
		n.Title = msg.New("A payment for {person} was not confirmed", person)
		n.Body = msg.New("{actor} has not received the {amount} that was reported. Please talk to them.",
			actor, msg.Money("amount", d.Amount, a.Currency))
	}
	return s.tell(ctx, tx, st.Org, a, n)
}
