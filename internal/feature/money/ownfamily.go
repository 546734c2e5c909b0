package money

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

var ownFamilyTitles = map[Kind]msg.Message{
	Discount:    msg.New("{actor} gave their own family a discount"),
	Scholarship: msg.New("{actor} gave their own family a scholarship"),
	Payment:     msg.New("{actor} recorded their own family's payment"),
	Refund:      msg.New("{actor} gave their own family a refund"),
	Credit:      msg.New("{actor} gave their own family a credit"),
	Reversal:    msg.New("{actor} lowered their own family's balance with a reversal"),
}

// isOwnFamily reports whether a person is the holder of an account, their child, or another guardian of their child.
func isOwnFamily(ctx context.Context, tx *db.Tx, place access.Place, account, personID uuid.UUID) (bool, error) {
	if account == uuid.Nil {
		return false, nil
	}
	adults, err := responsibleAccounts(ctx, tx, place, personID)
	if err != nil {
		return false, err
	}
	children, err := roster.ChildrenOf(ctx, tx, place, personID)
	if err != nil {
		return false, err
	}
	for _, child := range children {
		guardians, err := roster.GuardiansOf(ctx, tx, place, child.ID)
		if err != nil {
			return false, err
		}
		adults = append(adults, roster.Accounts(guardians)...)
	}
	return slices.Contains(adults, account), nil
}

// flagIfOwnFamily audits an amount that a leader gave their own family, and tells the other treasurers of it.
func (s *Service) flagIfOwnFamily(
	ctx context.Context, tx *db.Tx, place access.Place, by audit.Party, a Statement, kind Kind, amount int64,
) error {
	own, err := isOwnFamily(ctx, tx, place, by.ID, a.PersonID)
	if err != nil || !own {
		return err
	}
	err = audit.Record(ctx, tx, place.ID, by, audit.Event{
		Action:  "money.own_family",
		Summary: msg.New("{actor} made an entry in favor of {subject}, who is in their own family"),
		Subject: a.party(),
	})
	if err != nil {
		return err
	}
	treasurers, err := access.AccountsAllowed(ctx, tx, place.ID, ManageMoney)
	if err != nil {
		return err
	}
	others := slices.DeleteFunc(treasurers, func(id uuid.UUID) bool { return id == by.ID })
	return s.notify.Send(ctx, tx, notify.Notice{
		Org: place.ID, Topic: Topic,
		Title: ownFamilyTitles[kind].With(msg.Person("actor", by)),
		Body: msg.New("It is {amount}, for {person}. You are told so that a second person can check it.",
			msg.Money("amount", amount, a.Currency), msg.Person("person", a.party())),
		Action: msg.New("See the statement"), Path: a.statementPath(place),
	}, others...)
}

// RefundAsked is told of a refund that someone has asked a payment provider for.
// The entry comes later and in the provider's name, so only now is it known who asked.
func (s *Service) RefundAsked(
	ctx context.Context, tx *db.Tx, by access.Standing, personID uuid.UUID, amount int64,
) error {
	a, err := Load(ctx, tx, by.Org, personID)
	if err != nil {
		return err
	}
	return s.flagIfOwnFamily(ctx, tx, by.Org, by.Actor.Party(), a, Refund, amount)
}
