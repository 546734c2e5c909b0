package joining

import (
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/form"
	"muster/internal/feature/joining/joiningdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// Status is how far a request has come.
type Status string

// The statuses of a request.
const (
	Pending   Status = "pending"
	Approved  Status = "approved"
	Rejected  Status = "rejected"
	Withdrawn Status = "withdrawn"
)

// JoinRequest is a request as leaders see it.
type JoinRequest struct {
	Receipt
	Name          string        `json:"name"`
	Email         string        `json:"email"`
	EmailVerified bool          `json:"email_verified"`
	Phone         string        `json:"phone"`
	Message       string        `json:"message"`
	RoleIntent    string        `json:"role_intent"`
	Children      []string      `json:"children" nullable:"false" doc:"Names as the applicant typed them."`
	Messages      []Message     `json:"messages" nullable:"false"`
	Member        bool          `json:"member" doc:"Whether the applicant is already on the roster, and asks only for children."`
	Plain         bool          `json:"plain" doc:"Whether it can be approved in bulk: no child is named, no leader's role is asked for, and nobody on the roster looks like the applicant."`
	Answers       []form.Answer `json:"answers" nullable:"false"`
	Reason        string        `json:"reason" doc:"Why it was rejected."`
	DecidedBy     string        `json:"decided_by"`
	CreatedAt     time.Time     `json:"created_at"`
}

// ErrNoSuchRequest is also the answer for a request that the caller may not see.
var ErrNoSuchRequest = fault.New(fault.NotFound, "That request was not found.")

// stored is a request's row.
type stored joiningdb.JoinRequest

func loadRequest(ctx context.Context, tx *db.Tx, orgID, id uuid.UUID) (stored, error) {
	row, err := joiningdb.New(tx).GetRequest(ctx, joiningdb.GetRequestParams{OrgID: orgID, ID: id})
	return stored(row), db.OrMissing(err, ErrNoSuchRequest)
}

// loadPending is how every decision starts. Writes to an organization run one at
// a time, so of two people who decide at once the second is stopped here.
func loadPending(ctx context.Context, tx *db.Tx, orgID, id uuid.UUID) (stored, error) {
	r, err := loadRequest(ctx, tx, orgID, id)
	if err != nil {
		return r, err
	}
	if Status(r.Status) != Pending {
		return r, fault.New(fault.Conflict, alreadySettled[Status(r.Status)], msg.Text("name", r.Name))
	}
	return r, nil
}

func (r stored) party() audit.Party { return audit.Party{ID: r.ID, Name: r.Name} }

// applicant is how a notice names whoever asked.
func (r stored) applicant() msg.Arg { return msg.Person("applicant", r.party()) }

func (r stored) close(ctx context.Context, tx *db.Tx, status Status, by audit.Party, reason string) error {
	place, err := access.LoadPlace(ctx, tx, r.OrgID)
	if err != nil {
		return err
	}
	if err := notify.MarkReadByPath(ctx, tx, r.OrgID, reviewPath(place.Slug, r.ID)); err != nil {
		return err
	}
	return joiningdb.New(tx).CloseRequest(ctx, joiningdb.CloseRequestParams{
		OrgID:         r.OrgID,
		ID:            r.ID,
		Status:        string(status),
		Reason:        reason,
		DecidedBy:     by.Name,
		DeciderID:     db.Nullable(by.ID),
		DecidedAt:     tx.Now(),
		WaitedSeconds: int64(tx.Now().Sub(r.CreatedAt).Seconds()),
	})
}

func (r stored) plain(roster roster.Matcher) bool {
	return r.Children == "" && r.RoleIntent != AsLeader && len(roster.Adults(r.Name, r.Email)) == 0
}

// views presents requests of one organization, with their messages.
func views(
	ctx context.Context,
	tx *db.Tx,
	orgID uuid.UUID,
	matcher roster.Matcher,
	requests []stored,
) ([]JoinRequest, error) {
	messages, err := loadMessages(ctx, tx, orgID, requests...)
	if err != nil {
		return nil, err
	}
	shown := make([]JoinRequest, len(requests))
	for i, r := range requests {
		shown[i] = JoinRequest{
			Receipt: Receipt{
				ID:     r.ID,
				Status: Status(r.Status),
			},
			Name:          r.Name,
			Email:         r.Email,
			EmailVerified: r.EmailVerified,
			Phone:         r.Phone,
			Message:       r.Message,
			RoleIntent:    r.RoleIntent,
			Children:      form.SplitChoices(r.Children),
			Plain:         r.plain(matcher),
			Member:        matcher.HasAccount(r.AccountID),
			Messages:      thread(messages, r.ID, true),
			Reason:        r.Reason,
			DecidedBy:     r.DecidedBy,
			CreatedAt:     r.CreatedAt,
		}
		shown[i].Answers, err = db.FromJSON[[]form.Answer](r.Answers)
		if err != nil {
			return nil, err
		}
	}
	return shown, nil
}

var alreadySettled = map[Status]msg.English{
	Approved:  "The request from {name} was already approved.",
	Rejected:  "The request from {name} was already rejected.",
	Withdrawn: "The request from {name} was already withdrawn.",
}
