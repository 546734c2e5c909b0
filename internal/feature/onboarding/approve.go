package onboarding

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
	"muster/internal/infra/paging"
)

// Approval is what a leader gives an applicant. The zero value makes a Member
// with no children.
type Approval struct {
	RoleIDs  []uuid.UUID     `json:"role_ids" doc:"Member unless given."`
	PersonID uuid.UUID       `json:"person_id" doc:"An adult on the roster who is the applicant."`
	Children []ChildDecision `json:"children" doc:"The children whose guardian the applicant becomes."`
}

// ChildDecision links a child on the roster, or creates one.
type ChildDecision struct {
	PersonID uuid.UUID `json:"person_id" doc:"Give this or name."`
	Name     string    `json:"name" doc:"The name of a child to create."`
}

// Admission is an approved request.
type Admission struct {
	Receipt
	PersonID uuid.UUID `json:"person_id"`
	Name     string    `json:"name"`
}

// Approve puts the applicant on the roster, and settles their family, in one step.
func (s *Service) Approve(ctx context.Context, a access.Actor, slug string, id uuid.UUID, approval Approval) (Admission, error) {
	return access.Change(ctx, s.db, a, slug, access.ReviewRequests, func(tx *db.Tx, st access.Standing) (Admission, error) {
		r, err := loadPending(ctx, tx, st.Org.ID, id)
		if err != nil {
			return Admission{}, err
		}
		return s.approve(ctx, tx, st, r, approval)
	})
}

// pickRoles finds roles that the actor may give.
func pickRoles(ctx context.Context, tx *db.Tx, st access.Standing, ids []uuid.UUID) ([]access.Role, error) {
	roles, err := access.PickRoles(ctx, tx, st.Org.ID, ids)
	if err != nil {
		return nil, err
	}
	return roles, st.RequireCovers(roles)
}

func (s *Service) approve(ctx context.Context, tx *db.Tx, st access.Standing, r stored, approval Approval) (Admission, error) {
	done := Admission{Receipt: Receipt{ID: r.ID, Status: Approved}, Name: r.Name}
	roles, err := pickRoles(ctx, tx, st, approval.RoleIDs)
	if err != nil {
		return done, err
	}
	detail := "As " + access.RoleNames(roles)
	if approval.PersonID != uuid.Nil {
		name, err := roster.CheckLinkable(ctx, tx, st, approval.PersonID)
		if err != nil {
			return done, err
		}
		detail += ", linked to the record of " + name
	}
	who := roster.Identity{AccountID: r.AccountID, Name: r.Name, Email: r.Email, EmailVerified: r.EmailVerified, Phone: r.Phone, Photo: r.Photo}
	if who.Details, err = db.FromJSON[roster.Details](r.Details); err != nil {
		return done, err
	}
	if done.PersonID, err = roster.Admit(ctx, tx, st.Org, who, approval.PersonID, roles); err != nil {
		return done, err
	}
	if err := s.settleChildren(ctx, tx, st, done.PersonID, approval.Children); err != nil {
		return done, err
	}
	if err := r.close(ctx, tx, Approved, st.Actor.Name, ""); err != nil {
		return done, err
	}
	if err := st.Record(ctx, tx, audit.Event{Action: "join_request.approved", Summary: msg.New("{actor} approved the request from {subject}"), Subject: r.party(), Detail: msg.Unconverted(detail)}); err != nil {
		return done, err
	}
	body := "Your request was approved."
	children, err := roster.ChildrenOf(ctx, tx, st.Org, done.PersonID)
	if err != nil {
		return done, err
	}
	for _, child := range children {
		body += "\nLinked to you: " + child.Name
	}
	return done, s.notify.Send(ctx, tx, notify.Notice{
		Org: st.Org.ID, Topic: notify.Decisions, Title: msg.Unconverted("Welcome to " + st.Org.Name), Body: msg.Unconverted(body),
		Action: msg.Unconverted("Open " + st.Org.Name), Path: st.Org.Path("/login"),
	}, r.AccountID)
}

// ChildField names the decision about one child in a field error.
func ChildField(i int) string { return fmt.Sprintf("children.%d", i) }

func (s *Service) settleChildren(ctx context.Context, tx *db.Tx, st access.Standing, guardian uuid.UUID, decisions []ChildDecision) error {
	if len(decisions) > maxChildren {
		return fault.OnField(fault.Invalid, "children", "Link up to %d children.", maxChildren)
	}
	for i, d := range decisions {
		var err error
		if d.PersonID == uuid.Nil {
			first, last := roster.SplitName(d.Name)
			d.PersonID, err = roster.Insert(ctx, tx, st, roster.Entry{FirstName: first, LastName: last, Child: true})
		}
		if err == nil {
			err = roster.LinkGuardian(ctx, tx, s.notify, st.Org, st.Actor.Party(), d.PersonID, guardian)
		}
		if err != nil && len(fault.From(err).Fields) > 0 {
			return fault.OnField(fault.Invalid, ChildField(i), "%s", err)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Bulk is what came of approving several requests.
type Bulk struct {
	Approved []Admission `json:"approved" nullable:"false"`
	Skipped  []uuid.UUID `json:"skipped" nullable:"false" doc:"Already decided, or not plain."`
}

// ApprovePlain makes a Member, or a Parent, of each applicant whose request needs no choices.
func (s *Service) ApprovePlain(ctx context.Context, a access.Actor, slug string, ids []uuid.UUID) (Bulk, error) {
	return access.Change(ctx, s.db, a, slug, access.ReviewRequests, func(tx *db.Tx, st access.Standing) (Bulk, error) {
		bulk := Bulk{Approved: []Admission{}, Skipped: []uuid.UUID{}}
		if len(ids) == 0 || len(ids) > paging.MaxLimit {
			return bulk, fault.OnField(fault.Invalid, "ids", "Choose between 1 and %d requests.", paging.MaxLimit)
		}
		roles, rolesErr := access.ListRoles(ctx, tx, st.Org.ID)
		matcher, err := roster.NewMatcher(ctx, tx, st.Org)
		if err := fault.Join(rolesErr, err); err != nil {
			return bulk, err
		}
		for _, id := range ids {
			r, err := loadRequest(ctx, tx, st.Org.ID, id)
			if err != nil {
				return bulk, err
			}
			if Status(r.Status) != Pending || !r.plain(matcher) {
				bulk.Skipped = append(bulk.Skipped, id)
				continue
			}
			done, err := s.approve(ctx, tx, st, r, Approval{RoleIDs: []uuid.UUID{access.FamilyRole(roles, r.RoleIntent == AsParent).ID}})
			if err != nil {
				return bulk, err
			}
			bulk.Approved = append(bulk.Approved, done)
		}
		return bulk, nil
	})
}
