package onboarding

import (
	"context"
	"encoding/json"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/org"
	"muster/internal/core/roster"
	"muster/internal/feature/form"
	"muster/internal/feature/onboarding/onboardingdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/throttle"
)

const maxPending = 20

// Each request emails an organization's leaders.
var applications = throttle.Rule{Name: "apply", Limit: 10, Window: time.Hour, What: "requests from you to this organization"}

// Door is what a join code shows: whose it is, and what they ask.
type Door struct {
	Organization org.Card  `json:"organization"`
	Questions    form.Form `json:"questions" nullable:"false"`
}

// LookUpCode shows anyone who holds a code what they would be asking to join.
func (s *Service) LookUpCode(ctx context.Context, a access.Actor, code string) (Door, error) {
	orgID, err := s.orgOfCode(ctx, a, code)
	if err != nil {
		return Door{}, err
	}
	return db.Get(ctx, s.db, db.Scope{Org: orgID}, func(tx *db.Tx) (Door, error) { return loadDoor(ctx, tx, orgID) })
}

func loadDoor(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (Door, error) {
	o, err := org.Load(ctx, tx, orgID)
	if err != nil {
		return Door{}, err
	}
	questions, err := loadQuestions(ctx, tx, orgID)
	return Door{Organization: o.Card, Questions: questions}, err
}

// Application is a request to join as its applicant writes it.
type Application struct {
	JoinCode string     `json:"join_code" doc:"Required."`
	Phone    string     `json:"phone"`
	Message  string     `json:"message" doc:"Up to 2,000 characters."`
	Answers  form.Given `json:"answers" doc:"Answers by question ID."`
}

// Receipt names a request and its state.
type Receipt struct {
	ID     uuid.UUID `json:"id"`
	Status Status    `json:"status" enum:"pending,approved,rejected,withdrawn"`
}

// Apply asks to join an organization. While a request waits, asking again
// returns that same request.
func (s *Service) Apply(ctx context.Context, a access.Actor, app Application) (Receipt, error) {
	if err := a.RequireVerified(); err != nil {
		return Receipt{}, err
	}
	orgID, err := s.orgOfCode(ctx, a, app.JoinCode)
	if err != nil {
		return Receipt{}, err
	}
	return db.Change(ctx, s.db, db.Scope{Org: orgID, Account: a.AccountID}, func(tx *db.Tx) (Receipt, error) {
		door, err := loadDoor(ctx, tx, orgID)
		if err != nil {
			return Receipt{}, err
		}
		waiting, err := checkMayApply(ctx, tx, a, door.Organization)
		if err != nil || waiting != uuid.Nil {
			return Receipt{ID: waiting, Status: Pending}, err
		}
		request, err := app.request(ctx, tx, a, door)
		if err != nil {
			return Receipt{}, err
		}
		if err := throttle.Spend(ctx, tx, applications.For(a.AccountID.String()+orgID.String())); err != nil {
			return Receipt{}, err
		}
		if err := onboardingdb.New(tx).InsertRequest(ctx, request); err != nil {
			return Receipt{}, err
		}
		return Receipt{ID: request.ID, Status: Pending}, s.announce(ctx, tx, a, door.Organization, request)
	})
}

// checkMayApply returns the actor's request to this organization, if one is waiting.
func checkMayApply(ctx context.Context, tx *db.Tx, a access.Actor, to org.Card) (uuid.UUID, error) {
	memberships, err := access.LoadMemberships(ctx, tx, a.AccountID)
	if err != nil {
		return uuid.Nil, err
	}
	for _, m := range memberships {
		if m.OrgID == to.ID {
			return uuid.Nil, fault.New(fault.Conflict, "You are already a member of %s.", to.Name)
		}
	}
	pending, err := onboardingdb.New(tx).PendingOfAccount(ctx, a.AccountID)
	for _, p := range pending {
		if p.OrgID == to.ID {
			return p.ID, nil
		}
	}
	if len(pending) >= maxPending {
		err = fault.New(fault.Conflict, "You have %d requests waiting, which is the most that an account can have. Withdraw one first.", maxPending)
	}
	return uuid.Nil, err
}

func (app Application) request(ctx context.Context, tx *db.Tx, a access.Actor, door Door) (r onboardingdb.InsertRequestParams, err error) {
	var check input.Check
	r.Phone = check.OptionalPhone("phone", app.Phone)
	r.Message = check.OptionalText("message", "the message", app.Message, input.MaxMessage)
	answers, err := json.Marshal(form.CheckAnswers(&check, door.Questions, app.Answers))
	if err := fault.Join(err, check.Err()); err != nil {
		return r, err
	}
	who, err := account.LoadIdentity(ctx, tx, a.AccountID)
	r.OrgID, r.ID, r.Answers, r.CreatedAt = door.Organization.ID, db.NewID(), string(answers), tx.Now()
	r.AccountID, r.Name, r.Email, r.EmailVerified, r.SearchText = who.AccountID, who.Name, who.Email, who.EmailVerified, searchText(who)
	return r, err
}

func searchText(who roster.Identity) string { return input.Fold(who.Name + " " + who.Email) }

func (s *Service) announce(ctx context.Context, tx *db.Tx, a access.Actor, to org.Card, r onboardingdb.InsertRequestParams) error {
	err := audit.Record(ctx, tx, to.ID, a.Party(), audit.Event{Action: "join_request.created", Phrase: "asked to join", Subject: audit.Party{ID: r.ID, Name: r.Name}})
	if err != nil {
		return err
	}
	return s.tellReviewers(ctx, tx, to.ID, notify.Notice{
		Title: r.Name + " asked to join " + to.Name, Body: "Their request is waiting for a decision.", Quote: r.Message,
		Action: "Review the request", Path: reviewPath(to.Slug, r.ID),
	})
}

func reviewPath(slug string, id uuid.UUID) string {
	return "/" + slug + "/admin-portal/requests/" + id.String()
}

func (s *Service) tellReviewers(ctx context.Context, tx *db.Tx, orgID uuid.UUID, n notify.Notice) error {
	reviewers, err := access.Holders(ctx, tx, orgID, access.ReviewRequests)
	if err != nil {
		return err
	}
	n.Org, n.Topic = orgID, notify.Requests
	return s.notify.Send(ctx, tx, n, reviewers...)
}

// Follow copies a changed profile to the account's waiting requests.
func Follow(ctx context.Context, tx *db.Tx, who roster.Identity) error {
	return onboardingdb.New(tx).FollowAccount(ctx, onboardingdb.FollowAccountParams{
		AccountID: who.AccountID, Name: who.Name, Email: who.Email, EmailVerified: who.EmailVerified, SearchText: searchText(who),
	})
}
