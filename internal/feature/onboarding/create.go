// Package onboarding leads an account out of limbo: by creating an organization,
// or by asking to join one and being approved.
package onboarding

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/org"
	"muster/internal/core/roster"
	"muster/internal/feature/website"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/jobs"
	"muster/internal/infra/mail"
	"muster/internal/infra/msg"
	"muster/internal/infra/throttle"
)

// Service holds the onboarding use cases.
type Service struct {
	// AfterRefusal runs in the transaction that rejects or withdraws a request to join an organization.
	AfterRefusal func(context.Context, *db.Tx, uuid.UUID) error

	db       *db.DB
	queue    *jobs.Queue
	outbox   *mail.Outbox
	notify   *notify.Service
	accounts *account.Service
	roster   *roster.Service
	baseURL  string
}

// New makes the service and registers its jobs.
func New(
	d *db.DB, queue *jobs.Queue, outbox *mail.Outbox, notifier *notify.Service,
	accounts *account.Service, people *roster.Service, baseURL string,
) *Service {
	s := &Service{db: d, queue: queue, outbox: outbox, notify: notifier, accounts: accounts, roster: people, baseURL: baseURL}
	jobs.Handle(queue, s.announceProposal)
	jobs.Handle(queue, s.remindQueued)
	return s
}

var creations = throttle.Rule{Name: "create-organization", Limit: 100, Window: time.Hour, What: "organizations created by this account"}

// Founding is what a new church or diocese starts from.
type Founding struct {
	org.Details
	Kind string `json:"kind" doc:"Required. A self-serve kind, such as church or diocese."`
	Slug string `json:"slug" doc:"Proposed from the name unless given."`
}

// Founded is a new organization or, while it is pending, the request for one.
type Founded struct {
	Receipt
	Slug     string `json:"slug"`
	JoinCode string `json:"join_code"`
}

// CheckFounding says what Create would refuse, for a form that also makes an account.
func (s *Service) CheckFounding(ctx context.Context, a access.Actor, f Founding) error {
	return s.db.Read(ctx, db.Scope{}, func(tx *db.Tx) error {
		_, _, err := f.seed(ctx, tx, a)
		return err
	})
}

func (f Founding) seed(ctx context.Context, tx *db.Tx, a access.Actor) (org.Seed, Policy, error) {
	policy, err := policyFor(ctx, tx, a)
	if err != nil || policy == Closed {
		return org.Seed{}, policy, cmp.Or[error](err, ErrClosed)
	}
	var check input.Check
	seed := org.Seed{Details: f.Clean(&check, "UTC")}
	kind, kindErr := org.PickKind(ctx, tx, "kind", f.Kind, func(k org.Kind) bool { return k.SelfServe || a.PlatformAdmin })
	seed.Kind = kind.Key
	if strings.TrimSpace(f.Slug) != "" {
		seed.Slug, err = org.ChooseSlug(ctx, tx, f.Slug, seed.Name, seed.City)
	}
	return seed, policy, fault.Join(kindErr, check.Err(), err)
}

// Create makes an organization, its join code, its roles and its first admin,
// the actor, in one transaction. Where the site vets them, it makes a request.
func (s *Service) Create(ctx context.Context, a access.Actor, f Founding) (Founded, error) {
	if err := a.RequireVerified(); err != nil {
		return Founded{}, err
	}
	id := db.NewID()
	return UntilUnique(func() (Founded, error) {
		return db.Change(ctx, s.db, db.Scope{Org: id, Account: a.AccountID}, func(tx *db.Tx) (Founded, error) {
			seed, policy, err := f.seed(ctx, tx, a)
			if err != nil {
				return Founded{}, err
			}
			if policy == ByApproval {
				receipt, err := s.propose(ctx, tx, a, Proposal{Seed: seed})
				return Founded{Receipt: receipt}, err
			}
			if err := throttle.Spend(ctx, tx, creations.For(a.AccountID.String())); err != nil {
				return Founded{}, err
			}
			return found(ctx, tx, id, seed, a.AccountID)
		})
	})
}

// found is Establish for someone who will run what they asked for.
func found(ctx context.Context, tx *db.Tx, id uuid.UUID, seed org.Seed, founder uuid.UUID) (Founded, error) {
	who, err := account.LoadIdentity(ctx, tx, founder)
	if err != nil {
		return Founded{}, err
	}
	return Establish(ctx, tx, id, seed, audit.Party{ID: founder, Name: who.Name}, who)
}

// Establish makes an organization with its join code, its roles and, if admin is not zero, its first admin.
func Establish(ctx context.Context, tx *db.Tx, id uuid.UUID, seed org.Seed, by audit.Party, admin roster.Identity) (made Founded, err error) {
	made.Receipt = Receipt{ID: id, Status: Approved}
	if made.Slug, err = org.Insert(ctx, tx, id, seed); err != nil {
		return made, err
	}
	if made.JoinCode, err = issueCode(ctx, tx, id); err != nil {
		return made, err
	}
	if err := website.AddSamples(ctx, tx, id); err != nil {
		return made, err
	}
	event := audit.Event{Action: "organization.created", Summary: msg.New("{actor} created {subject}"), Subject: audit.Party{ID: id, Name: seed.Name}}
	if admin.AccountID != uuid.Nil {
		place, placeErr := access.LoadPlace(ctx, tx, id)
		role, err := access.StarterRole(ctx, tx, id, access.AdminRole)
		if err := errors.Join(placeErr, err); err != nil {
			return made, err
		}
		if err := roster.AdmitFounder(ctx, tx, place, admin, role); err != nil {
			return made, err
		}
		event.Detail = msg.New("First admin: {admin}", msg.Person("admin", msg.Party{ID: admin.AccountID, Name: admin.Name}))
	}
	return made, audit.Record(ctx, tx, id, by, event)
}

// CreateFor makes an organization that the platform admin will not belong to, and invites its first admin.
func (s *Service) CreateFor(ctx context.Context, a access.Actor, f Founding, adminEmail string) (made Founded, invited Invited, err error) {
	made, err = UntilUnique(func() (Founded, error) {
		return access.ChangePlatform(ctx, s.db, a, func(tx *db.Tx) (Founded, error) {
			var check input.Check
			email := check.Email("admin_email", adminEmail)
			seed, _, err := f.seed(ctx, tx, a)
			if err := fault.Join(err, check.Err()); err != nil {
				return Founded{}, err
			}
			made, err := Establish(ctx, tx, db.NewID(), seed, a.Party(), roster.Identity{})
			if err != nil {
				return made, err
			}
			st, standingErr := access.LoadStanding(ctx, tx, a, made.ID)
			role, err := access.StarterRole(ctx, tx, made.ID, access.AdminRole)
			if err := errors.Join(standingErr, err); err != nil {
				return made, err
			}
			invited, err = s.invite(ctx, tx, st, Invite{Emails: email, RoleIDs: access.RoleIDs(role)})
			return made, err
		})
	})
	return made, invited, err
}

// UntilUnique tries again when another organization took the same slug or code
// at the same moment, which a transaction inside the fence cannot foresee.
func UntilUnique[T any](attempt func() (T, error)) (value T, err error) {
	for range 10 {
		if value, err = attempt(); !db.IsDuplicate(err) {
			break
		}
	}
	return value, err
}
