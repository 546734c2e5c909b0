package onboarding

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/onboarding/onboardingdb"
	"muster/internal/infra/db"
	"muster/internal/infra/input"
	"muster/internal/infra/paging"
)

// Queue lists the requests that are waiting, oldest first.
func (s *Service) Queue(ctx context.Context, a access.Actor, slug string, query paging.Query) (paging.Page[JoinRequest], error) {
	return access.Read(ctx, s.db, a, slug, access.ReviewRequests, func(tx *db.Tx, st access.Standing) (page paging.Page[JoinRequest], err error) {
		w, err := query.Window()
		if err != nil {
			return page, err
		}
		rows, err := onboardingdb.New(tx).ListPending(ctx, onboardingdb.ListPendingParams{
			OrgID: st.Org.ID, After: w.After.ID, Like0: w.Like[0], Like1: w.Like[1], Like2: w.Like[2], Like3: w.Like[3], FetchRows: w.Fetch,
		})
		page = paging.Cut(w, rows, func(r onboardingdb.JoinRequest) (JoinRequest, paging.Cursor) {
			view, viewErr := stored(r).view()
			err = errors.Join(err, viewErr)
			return view, paging.Cursor{ID: r.ID}
		})
		return page, err
	})
}

// QueueLength is how many requests are waiting.
func (s *Service) QueueLength(ctx context.Context, a access.Actor, slug string) (int64, error) {
	return access.Read(ctx, s.db, a, slug, access.ReviewRequests, func(tx *db.Tx, st access.Standing) (int64, error) {
		return onboardingdb.New(tx).CountPending(ctx, st.Org.ID)
	})
}

// Request opens one request, decided or not.
func (s *Service) Request(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (JoinRequest, error) {
	return access.Read(ctx, s.db, a, slug, access.ReviewRequests, func(tx *db.Tx, st access.Standing) (JoinRequest, error) {
		r, err := loadRequest(ctx, tx, st.Org.ID, id)
		if err != nil {
			return JoinRequest{}, err
		}
		return r.view()
	})
}

// Approval is what a leader gives an applicant. The zero value makes a Member.
type Approval struct {
	RoleIDs []uuid.UUID `json:"role_ids" doc:"Member unless given."`
}

// Admission is an approved request.
type Admission struct {
	Receipt
	PersonID uuid.UUID `json:"person_id"`
	Name     string    `json:"name"`
}

// Approve puts the applicant on the roster.
func (s *Service) Approve(ctx context.Context, a access.Actor, slug string, id uuid.UUID, approval Approval) (Admission, error) {
	return access.Change(ctx, s.db, a, slug, access.ReviewRequests, func(tx *db.Tx, st access.Standing) (Admission, error) {
		r, err := loadPending(ctx, tx, st.Org.ID, id)
		if err != nil {
			return Admission{}, err
		}
		return s.approve(ctx, tx, st, r, approval)
	})
}

func (s *Service) approve(ctx context.Context, tx *db.Tx, st access.Standing, r stored, approval Approval) (Admission, error) {
	done := Admission{Receipt: Receipt{ID: r.ID, Status: Approved}, Name: r.Name}
	roles, err := access.PickRoles(ctx, tx, st.Org.ID, approval.RoleIDs)
	if err != nil {
		return done, err
	}
	if err := st.RequireCovers(roles); err != nil {
		return done, err
	}
	who := roster.Identity{AccountID: r.AccountID, Name: r.Name, Email: r.Email, EmailVerified: r.EmailVerified, Phone: r.Phone}
	if done.PersonID, err = roster.Admit(ctx, tx, st.Org.ID, who, roles); err != nil {
		return done, err
	}
	if err := r.close(ctx, tx, Approved, st.Actor.Name, ""); err != nil {
		return done, err
	}
	err = st.Record(ctx, tx, audit.Event{Action: "join_request.approved", Phrase: "approved the request from {}", Subject: r.party(), Detail: "As " + access.RoleNames(roles)})
	if err != nil {
		return done, err
	}
	return done, s.notify.Send(ctx, tx, notify.Notice{
		Org: st.Org.ID, Topic: notify.Decisions, Title: "Welcome to " + st.Org.Name, Body: "Your request to join was approved.",
		Action: "Open " + st.Org.Name, Path: st.Org.Path("/login"),
	}, r.AccountID)
}

// Reject turns a request down, with a reason that the applicant will read.
func (s *Service) Reject(ctx context.Context, a access.Actor, slug string, id uuid.UUID, reason string) (Receipt, error) {
	return Receipt{ID: id, Status: Rejected}, access.Write(ctx, s.db, a, slug, access.ReviewRequests, func(tx *db.Tx, st access.Standing) error {
		r, err := loadPending(ctx, tx, st.Org.ID, id)
		if err != nil {
			return err
		}
		var check input.Check
		reason := check.Text("reason", "a reason", reason, input.MaxMessage)
		if err := check.Err(); err != nil {
			return err
		}
		if err := r.close(ctx, tx, Rejected, a.Name, reason); err != nil {
			return err
		}
		if err := st.Record(ctx, tx, audit.Event{Action: "join_request.rejected", Phrase: "rejected the request from {}", Subject: r.party(), Detail: reason}); err != nil {
			return err
		}
		return s.notify.Send(ctx, tx, notify.Notice{
			Org: st.Org.ID, Topic: notify.Decisions, Title: "Your request to join " + st.Org.Name + " was not approved",
			Body: "You can ask again, or join another organization. The leader gave this reason:", Quote: reason,
			Action: "See your options", Path: "/welcome/requests/" + r.ID.String(),
		}, r.AccountID)
	})
}
