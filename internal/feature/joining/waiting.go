package joining

import (
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/org"
	"muster/internal/feature/form"
	"muster/internal/feature/joining/joiningdb"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// OwnRequest is a request as its applicant sees it.
type OwnRequest struct {
	Receipt
	Organization org.Card  `json:"organization"`
	ContactName  string    `json:"contact_name" doc:"Only if the organization publishes one."`
	Children     []string  `json:"children" nullable:"false"`
	Messages     []Message `json:"messages" nullable:"false"`
	Reason       string    `json:"reason" doc:"Why it was rejected."`
	CreatedAt    time.Time `json:"created_at"`

	row stored
}

// OwnRequests lists up to 50 of the actor's requests: waiting ones, then the newest.
func (s *Service) OwnRequests(ctx context.Context, a access.Actor) ([]OwnRequest, error) {
	return access.ReadOwn(ctx, s.db, a, func(tx *db.Tx) ([]OwnRequest, error) {
		rows, err := joiningdb.New(tx).RequestsOfAccount(ctx, a.AccountID)
		if err != nil {
			return nil, err
		}
		messages, err := joiningdb.New(tx).MessagesOfAccount(ctx, a.AccountID)
		if err != nil {
			return nil, err
		}
		requests := make([]OwnRequest, len(rows))
		for i, row := range rows {
			r := row.JoinRequest
			requests[i] = OwnRequest{
				Receipt:     Receipt{ID: r.ID, Status: Status(r.Status)},
				Reason:      r.Reason,
				CreatedAt:   r.CreatedAt,
				row:         stored(r),
				ContactName: row.ContactName,
				Children:    form.SplitChoices(r.Children),
				Messages:    thread(messages, r.ID, false),
				Organization: org.Card{
					ID:    r.OrgID,
					Slug:  row.Slug,
					Name:  row.OrgName,
					Kind:  row.Kind,
					City:  row.City,
					State: row.State,
				},
			}
		}
		return requests, nil
	})
}

// OwnRequest finds one of OwnRequests.
func (s *Service) OwnRequest(ctx context.Context, a access.Actor, id uuid.UUID) (OwnRequest, error) {
	requests, err := s.OwnRequests(ctx, a)
	if err != nil {
		return OwnRequest{}, err
	}
	for _, r := range requests {
		if r.ID == id {
			return r, nil
		}
	}
	return OwnRequest{}, ErrNoSuchRequest
}

// Redraft fills the wizard with an earlier request, to be sent again.
func (s *Service) Redraft(ctx context.Context, a access.Actor, id uuid.UUID) error {
	own, err := s.OwnRequest(ctx, a, id)
	if err != nil {
		return err
	}
	r := own.row
	app := Application{
		Target:     Target{JoinCode: r.JoinCode},
		RoleIntent: r.RoleIntent,
		Children:   own.Children,
		Phone:      r.Phone,
		Message:    r.Message,
		Answers:    form.Given{},
	}
	if r.JoinCode == "" {
		app.UnitID = r.OrgID.String()
	}
	answers, err := db.FromJSON[[]form.Answer](r.Answers)
	if err != nil {
		return err
	}
	for _, answer := range answers {
		app.Answers[answer.QuestionID.String()] = answer.Value
	}
	return s.SaveDraft(ctx, a, Draft{Application: app})
}

// asApplicant changes one of the actor's own waiting requests.
func (s *Service) asApplicant(
	ctx context.Context,
	a access.Actor,
	id uuid.UUID,
	change func(*db.Tx, stored, org.Card) error,
) error {
	own, err := s.OwnRequest(ctx, a, id)
	if err != nil {
		return err
	}
	return s.db.Write(ctx, db.Scope{Org: own.Organization.ID}, func(tx *db.Tx) error {
		r, err := loadPending(ctx, tx, own.Organization.ID, id)
		if err != nil {
			return err
		}
		return change(tx, r, own.Organization)
	})
}

// Withdraw takes back a request that is still waiting.
func (s *Service) Withdraw(ctx context.Context, a access.Actor, id uuid.UUID) error {
	return s.asApplicant(ctx, a, id, func(tx *db.Tx, r stored, _ org.Card) error {
		if err := r.close(ctx, tx, Withdrawn, audit.Party{}, ""); err != nil {
			return err
		}
		if err := s.AfterRefusal(ctx, tx, r.OrgID); err != nil {
			return err
		}
		return audit.Record(ctx, tx, r.OrgID, a.Party(), audit.Event{
			Action:  "join_request.withdrawn",
			Summary: msg.New("{actor} withdrew their request to join"),
			Subject: r.party(),
		})
	})
}
