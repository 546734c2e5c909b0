package mailing

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/mailing/mailingdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

const purpose = "unsubscribe"

// subscriber is what an unsubscribe link's token holds, so that it needs no account.
type subscriber struct {
	Org   uuid.UUID
	Email string
}

// Subscription is whether an address takes one organization's emails.
type Subscription struct {
	Organization, Email string
	Subscribed          bool
}

var errDeadLink = fault.New(fault.NotFound,
	"That link is incomplete, or its organization is gone. Use the link in a newer email.")

// Subscription reads a link and changes nothing.
func (s *Service) Subscription(ctx context.Context, token string) (Subscription, error) {
	return s.withLink(ctx, token, s.db.Read, func(*mailingdb.Queries, subscriber) error { return nil })
}

// Subscribe turns an organization's emails off, or on again, for the holder of a link.
func (s *Service) Subscribe(ctx context.Context, token string, wanted bool) (Subscription, error) {
	return s.withLink(ctx, token, s.db.Write, func(q *mailingdb.Queries, who subscriber) error {
		if wanted {
			return q.Resubscribe(ctx, mailingdb.ResubscribeParams{OrgID: who.Org, Email: who.Email})
		}
		return q.Unsubscribe(ctx, mailingdb.UnsubscribeParams{OrgID: who.Org, Email: who.Email})
	})
}

func (s *Service) withLink(
	ctx context.Context,
	token string,
	run func(context.Context, db.Scope, func(*db.Tx) error) error,
	change func(*mailingdb.Queries, subscriber) error,
) (state Subscription, err error) {
	var who subscriber
	if !s.box.Open(purpose, token, &who) {
		return state, errDeadLink
	}
	err = run(ctx, db.Scope{Org: who.Org}, func(tx *db.Tx) error {
		q := mailingdb.New(tx)
		place, err := access.LoadPlace(ctx, tx, who.Org)
		if errors.Is(err, access.ErrOutsider) {
			return errDeadLink
		}
		if err != nil {
			return err
		}
		if err := change(q, who); err != nil {
			return err
		}
		off, err := q.IsUnsubscribed(ctx, mailingdb.IsUnsubscribedParams{OrgID: who.Org, Email: who.Email})
		if err != nil {
			return err
		}
		state = Subscription{Organization: place.Name, Email: who.Email, Subscribed: off == 0}
		return nil
	})
	return state, err
}
