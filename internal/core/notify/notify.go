// Package notify tells accounts what happened, in their inbox and by email.
package notify

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/notify/notifydb"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
	"muster/internal/infra/jobs"
	"muster/internal/infra/mail"
)

// Topic groups notifications that a person would want, or not want, together.
type Topic string

// The topics.
const (
	Requests   Topic = "requests"
	Decisions  Topic = "decisions"
	Membership Topic = "membership"
)

// Notice is something to tell an account. Every part is plain text.
type Notice struct {
	Org   uuid.UUID
	Topic Topic
	Title string
	Body  string
	// Quote is what another person wrote.
	Quote string
	// Action labels the link to Path.
	Action, Path string
}

// Service holds the notification use cases.
type Service struct {
	db     *db.DB
	queue  *jobs.Queue
	outbox *mail.Outbox
}

// New makes the service and registers its job.
func New(d *db.DB, queue *jobs.Queue, outbox *mail.Outbox) *Service {
	s := &Service{db: d, queue: queue, outbox: outbox}
	jobs.Handle(queue, s.dispatch)
	return s
}

// Send puts a notice in each account's inbox, in the transaction that caused it.
func (s *Service) Send(ctx context.Context, tx *db.Tx, n Notice, accounts ...uuid.UUID) error {
	for _, account := range accounts {
		id := db.NewID()
		err := notifydb.New(tx).Insert(ctx, notifydb.InsertParams{
			ID: id, AccountID: account, OrgID: db.Nullable(n.Org), Topic: string(n.Topic), Title: n.Title, Body: n.Body,
			Quote: n.Quote, Action: n.Action, Path: n.Path, SearchText: input.Fold(n.Title + " " + n.Body), CreatedAt: tx.Now(),
		})
		if err != nil {
			return err
		}
		if err := s.queue.Enqueue(ctx, tx, dispatchJob{ID: id, Account: account}); err != nil {
			return err
		}
	}
	return nil
}

// dispatchJob is separate from Send because a tenant cannot read how an account
// wants to be reached.
type dispatchJob struct {
	ID      uuid.UUID `json:"id"`
	Account uuid.UUID `json:"account"`
}

func (dispatchJob) Kind() string { return "notify.dispatch" }

func (s *Service) dispatch(ctx context.Context, job dispatchJob, _ bool) error {
	return s.db.Write(ctx, db.Scope{Account: job.Account}, func(tx *db.Tx) error {
		q := notifydb.New(tx)
		n, err := q.Claim(ctx, job.ID)
		if err != nil {
			return db.OrMissing(err, nil) // done by an earlier attempt
		}
		to, err := q.Recipient(ctx, job.Account)
		if err != nil || to.Disabled {
			return err
		}
		return s.outbox.Send(ctx, tx, mail.Message{
			Account: job.Account, To: to.Email, ToName: to.Name,
			Subject: n.Title, Body: n.Body, Quote: n.Quote, Action: n.Action, Path: n.Path,
		})
	})
}
