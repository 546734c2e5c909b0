package notify

import (
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/notify/notifydb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/mail"
	"muster/internal/infra/msg"
	"muster/internal/infra/paging"
)

// Notification is a notice in an inbox.
type Notification struct {
	ID        uuid.UUID `json:"id"`
	Topic     Topic     `json:"topic"`
	Title     string    `json:"title"`
	Body      string    `json:"body"`
	Quote     string    `json:"quote"`
	Action    string    `json:"action"`
	Path      string    `json:"path"`
	Unread    bool      `json:"unread"`
	CreatedAt time.Time `json:"created_at"`
}

// Inbox lists the actor's notifications, newest first.
func (s *Service) Inbox(ctx context.Context, a access.Actor, query paging.Query) (paging.Page[Notification], error) {
	return access.ReadOwn(ctx, s.db, a.OpenToStudents(), func(tx *db.Tx) (paging.Page[Notification], error) {
		return inbox(ctx, tx, a.AccountID, query)
	})
}

func inbox(ctx context.Context, tx *db.Tx, reader uuid.UUID, query paging.Query) (paging.Page[Notification], error) {
	var none paging.Page[Notification]
	w, err := query.Window()
	if err != nil {
		return none, err
	}
	rows, err := notifydb.New(tx).List(ctx, notifydb.ListParams{
		AccountID: reader, Before: w.Before(), FetchRows: w.Fetch,
		Like0: w.Like[0], Like1: w.Like[1], Like2: w.Like[2], Like3: w.Like[3],
	})
	if err != nil {
		return none, err
	}
	wordings := map[uuid.UUID]Wording{}
	var named []uuid.UUID
	for _, row := range rows {
		wording, err := wordingOf(row)
		if err != nil {
			return none, err
		}
		wordings[row.ID] = wording
		named = append(named, wording.ids()...)
	}
	names, err := loadCurrentNames(ctx, tx, reader, named)
	if err != nil {
		return none, err
	}
	language := msg.LanguageOf(ctx)
	return paging.Cut(w, rows, func(row notifydb.Notification) (Notification, paging.Cursor) {
		wording := wordings[row.ID].Map(names.in(row.OrgID.UUID))
		return Notification{
			ID: row.ID, Topic: Topic(row.Topic), Title: wording.Title.In(language), Body: wording.Body.In(language),
			Quote: row.Quote, Action: wording.Action.In(language), Path: row.Path, Unread: row.Unread,
			CreatedAt: row.CreatedAt,
		}, paging.Cursor{ID: row.ID}
	}), nil
}

// Unread counts what the actor has not yet opened.
func (s *Service) Unread(ctx context.Context, a access.Actor) (int64, error) {
	return access.ReadOwn(ctx, s.db, a.OpenToStudents(), func(tx *db.Tx) (int64, error) {
		return notifydb.New(tx).CountUnread(ctx, a.AccountID)
	})
}

// MarkRead marks one notification as read and returns the page that it is about.
func (s *Service) MarkRead(ctx context.Context, a access.Actor, id uuid.UUID) (path string, err error) {
	err = access.WriteOwn(ctx, s.db, a.OpenToStudents(), func(tx *db.Tx) error {
		path, err = notifydb.New(tx).MarkRead(ctx, notifydb.MarkReadParams{AccountID: a.AccountID, ID: id})
		return db.OrMissing(err, fault.New(fault.NotFound, "That notification was not found."))
	})
	return path, err
}

// MarkAllRead clears the unread count.
func (s *Service) MarkAllRead(ctx context.Context, a access.Actor) error {
	return access.WriteOwn(ctx, s.db, a.OpenToStudents(), func(tx *db.Tx) error {
		return notifydb.New(tx).MarkAllRead(ctx, a.AccountID)
	})
}

// Outbox shows the platform admin the mail that this install wrote.
func (s *Service) Outbox(ctx context.Context, a access.Actor, query paging.Query) (paging.Page[mail.Entry], error) {
	if err := a.RequirePlatformAdmin(); err != nil {
		return paging.Page[mail.Entry]{}, err
	}
	return s.outbox.List(ctx, query)
}

// SendsMail reports whether an SMTP server is configured.
func (s *Service) SendsMail() bool { return s.outbox.Delivers() }
