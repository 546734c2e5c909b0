// Package notify tells accounts what happened, in their inbox, by email and by text.
package notify

import (
	"context"
	"log/slog"

	"github.com/google/uuid"

	"muster/internal/core/brand"
	"muster/internal/core/notify/notifydb"
	"muster/internal/infra/db"
	"muster/internal/infra/jobs"
	"muster/internal/infra/mail"
	"muster/internal/infra/msg"
	"muster/internal/infra/sms"
)

// Notice is something to tell an account. Every part is plain text.
type Notice struct {
	Org   uuid.UUID
	Topic Topic
	Title msg.Message
	Body  msg.Message
	// Quote is what another person wrote.
	Quote string
	// QuoteOf is the person, account or record that the quote is erased with.
	QuoteOf uuid.UUID
	// Action labels the link to Path.
	Action msg.Message
	Path   string
}

// Service holds the notification use cases.
type Service struct {
	db      *db.DB
	queue   *jobs.Queue
	outbox  *mail.Outbox
	twilio  *sms.Twilio
	baseURL string
	log     *slog.Logger
}

// New makes the service and registers its jobs. Without twilio it sends no texts.
func New(
	d *db.DB,
	queue *jobs.Queue,
	outbox *mail.Outbox,
	twilio *sms.Twilio,
	baseURL string,
	log *slog.Logger,
) *Service {
	s := &Service{db: d, queue: queue, outbox: outbox, twilio: twilio, baseURL: baseURL, log: log}
	jobs.Handle(queue, s.dispatch)
	jobs.Handle(queue, s.deliverText)
	return s
}

// Send puts a notice in each account's inbox, in the transaction that caused it.
func (s *Service) Send(ctx context.Context, tx *db.Tx, n Notice, accounts ...uuid.UUID) error {
	for _, account := range accounts {
		if err := s.deliver(ctx, tx, n, account, accounts); err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) put(ctx context.Context, tx *db.Tx, n Notice, account uuid.UUID) error {
	id := db.NewID()
	wording := Wording{Title: n.Title, Body: n.Body, Action: n.Action, QuoteOf: n.QuoteOf}
	err := notifydb.New(tx).Insert(ctx, notifydb.InsertParams{
		ID: id, AccountID: account, OrgID: db.Nullable(n.Org), Topic: string(n.Topic), Wording: msg.Encode(wording),
		Quote: n.Quote, Path: n.Path, SearchText: wording.SearchText(), CreatedAt: tx.Now(),
	})
	if err != nil {
		return err
	}
	return s.queue.Enqueue(ctx, tx, dispatchJob{ID: id, Account: account})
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
			return db.OrMissing(err, nil) // An earlier attempt sent it.
		}
		to, err := q.Recipient(ctx, job.Account)
		if err != nil || to.Disabled {
			return err
		}
		settings, err := s.loadSettings(ctx, q, job.Account)
		if err != nil {
			return err
		}
		wording, err := wordingOf(n)
		if err != nil {
			return err
		}
		mentions := mentionsOf(n, wording)
		if n.OrgID.Valid {
			// The copies belong to their reader, and must still go when the organization is deleted.
			mentions = append(mentions, n.OrgID.UUID)
		}
		wanted := settings.of(Topic(n.Topic))
		if wanted.Text && settings.Texts.Status == TextsOn {
			text := sms.Compose(wording.Title.String(), s.baseURL+"/notifications")
			if err := s.sendText(ctx, tx, job.Account, settings.Texts.Phone, text, mentions...); err != nil {
				return err
			}
		}
		if !wanted.Email {
			return nil
		}
		look, err := brand.Resolve(ctx, tx, n.OrgID.UUID)
		if err != nil {
			return err
		}
		return s.outbox.Send(ctx, tx, mail.Message{
			Brand:    look.ForMail(),
			Account:  job.Account,
			Mentions: mentions,
			To:       to.Email,
			ToName:   to.Name,
			Subject:  wording.Title,
			Body:     wording.Body,
			Quote:    n.Quote,
			Action:   wording.Action,
			Path:     n.Path,
			Footnote: msg.New("You can choose which emails you get under Profile and Notifications."),
		})
	})
}

// MarkReadByPath marks as read everyone's notices that link to a page. Call it once nothing there waits for them.
func MarkReadByPath(ctx context.Context, tx *db.Tx, orgID uuid.UUID, path string) error {
	return notifydb.New(tx).MarkPageRead(ctx, notifydb.MarkPageReadParams{OrgID: orgID, Path: path})
}
