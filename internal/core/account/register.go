package account

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/throttle"
)

// Registration is what a new account starts from.
type Registration struct {
	Name     string `json:"name" doc:"Required."`
	Email    string `json:"email" doc:"Required."`
	Password string `json:"password" doc:"Required. 12 to 256 characters."`
	// Resume is the page to return to once the address is verified.
	Resume string `json:"-"`
}

// Check cleans a registration without acting on it.
func (r Registration) Check(ctx context.Context) (Registration, error) {
	var check input.Check
	r.Name = check.Line("name", "your name", r.Name, input.MaxName)
	r.Email = check.Email("email", r.Email)
	return r, fault.Join(check.Err(), checkPassword(ctx, "password", r.Password, r.Name, r.Email))
}

// Account is a newly made account.
type Account struct {
	ID     uuid.UUID `json:"id"`
	Name   string    `json:"name"`
	Email  string    `json:"email"`
	Status Status    `json:"status" enum:"pending,active"`
}

// Status says whether an account belongs anywhere.
type Status string

// The statuses of an account that can sign in.
const (
	Pending Status = "pending"
	Active  Status = "active"
)

// StatusOf is Pending while the actor is in limbo.
func StatusOf(a access.Actor) Status {
	if a.InLimbo() {
		return Pending
	}
	return Active
}

var errEmailTaken = fault.OnField(fault.Conflict, "email", "An account already uses this email address. Sign in, or reset your password.")

// Register makes an account and asks its owner to verify the address.
func (s *Service) Register(ctx context.Context, a access.Actor, r Registration) (Account, error) {
	r, err := r.Check(ctx)
	if err != nil {
		return Account{}, err
	}
	err = s.db.Write(ctx, db.Scope{}, func(tx *db.Tx) error { return throttle.Spend(ctx, tx, registrations.For(a.Address)) })
	if err != nil {
		return Account{}, err
	}
	hash, err := hashPassword(ctx, r.Password)
	if err != nil {
		return Account{}, err
	}
	id := db.NewID()
	err = s.db.Write(ctx, db.Scope{Account: id}, func(tx *db.Tx) error {
		if err := insert(ctx, tx, id, r, hash, false); err != nil {
			return err
		}
		return s.sendLink(ctx, tx, verifyEmail, id, r.Email)
	})
	if db.IsDuplicate(err) {
		err = s.offerReclaim(ctx, a, r.Email)
	}
	return Account{ID: id, Name: r.Name, Email: r.Email, Status: Pending}, err
}

func insert(ctx context.Context, tx *db.Tx, id uuid.UUID, r Registration, hash string, verified bool) error {
	err := accountdb.New(tx).Insert(ctx, accountdb.InsertParams{
		ID: id, Email: r.Email, Name: r.Name, PasswordHash: hash, EmailVerified: verified, ResumePath: r.Resume, CreatedAt: tx.Now(),
	})
	if err != nil {
		return err
	}
	return record(ctx, tx, id, "account.created", "Account created")
}

// reclaimable reports whether an account may be replaced by whoever proves its
// address: it never proved the address itself, and nothing depends on it.
func reclaimable(ctx context.Context, q *accountdb.Queries, id uuid.UUID) (bool, error) {
	holder, err := q.Get(ctx, id)
	if err != nil || holder.EmailVerified || holder.PlatformAdmin {
		return false, db.OrMissing(err, nil)
	}
	memberships, err := q.CountPeople(ctx, id)
	return memberships == 0, err
}

// offerReclaim always returns an error, which tells the registrant what to do.
func (s *Service) offerReclaim(ctx context.Context, a access.Actor, email string) error {
	holder, err := s.byEmail(ctx, email)
	if err != nil || !s.outbox.Delivers() {
		return errEmailTaken
	}
	err = s.db.Write(ctx, db.Scope{Account: holder.ID}, func(tx *db.Tx) error {
		ok, err := reclaimable(ctx, accountdb.New(tx), holder.ID)
		if err != nil {
			return err
		}
		if !ok {
			return errEmailTaken
		}
		if err := throttle.Spend(ctx, tx, mailCounters(reclaimEmail, email, a.Address)...); err != nil {
			return err
		}
		return s.sendLink(ctx, tx, reclaimEmail, holder.ID, email)
	})
	if err != nil {
		return err
	}
	return fault.OnField(fault.Conflict, "email", "This address was registered before but never verified. We have emailed it a link: open that to finish registering.")
}

// PeekReclaim returns the address that a link would register, spending nothing.
func (s *Service) PeekReclaim(ctx context.Context, token string) (string, error) {
	l, err := s.openLink(ctx, reclaimEmail, token)
	return l.email, err
}

// Reclaim deletes the unverified account that held an address, and registers
// the owner of the mailbox afresh.
func (s *Service) Reclaim(ctx context.Context, token, name, password string) (Account, error) {
	l, err := s.openLink(ctx, reclaimEmail, token)
	if err != nil {
		return Account{}, err
	}
	r, err := Registration{Name: name, Email: l.email, Password: password}.Check(ctx)
	if err != nil {
		return Account{}, err
	}
	hash, err := hashPassword(ctx, r.Password)
	if err != nil {
		return Account{}, err
	}
	id := db.NewID()
	err = s.replaceUnproven(ctx, l.account.ID, errDeadLink, func(tx *db.Tx) error { return insert(ctx, tx, id, r, hash, true) })
	return Account{ID: id, Name: r.Name, Email: r.Email, Status: Pending}, err
}

// replaceUnproven deletes a reclaimable account, with its sessions and links, and
// gives its address to another in the same transaction; or fails with refusal.
func (s *Service) replaceUnproven(ctx context.Context, holder uuid.UUID, refusal error, take func(*db.Tx) error) error {
	scope := db.System()
	scope.Account = holder // queue behind the holder's own writes
	return s.db.Write(ctx, scope, func(tx *db.Tx) error {
		q := accountdb.New(tx)
		ok, err := reclaimable(ctx, q, holder)
		if err != nil {
			return err
		}
		if !ok {
			return refusal
		}
		if err := q.Delete(ctx, holder); err != nil {
			return err
		}
		return take(tx)
	})
}
