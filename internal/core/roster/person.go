// Package roster holds each organization's records of its people.
package roster

import (
	"context"
	"database/sql"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
)

// Service holds the roster use cases.
type Service struct {
	db     *db.DB
	notify *notify.Service
}

// New makes the service.
func New(d *db.DB, notifier *notify.Service) *Service { return &Service{db: d, notify: notifier} }

// Person is one organization's record of someone: their membership.
type Person struct {
	ID            uuid.UUID `json:"id"`
	FirstName     string    `json:"first_name"`
	LastName      string    `json:"last_name"`
	Email         string    `json:"email"`
	EmailVerified bool      `json:"email_verified"`
	Phone         string    `json:"phone" doc:"E.164, or empty."`
	Birthdate     *string   `json:"birthdate" format:"date"`
	HasAccount    bool      `json:"has_account"`
	Roles         []Named   `json:"roles" nullable:"false"`
	JoinedAt      time.Time `json:"joined_at"`
}

// Named points at a role or a person.
type Named struct {
	ID   uuid.UUID `json:"id"`
	Name string    `json:"name"`
}

// Name is the person's whole name.
func (p Person) Name() string { return fullName(p.FirstName, p.LastName) }

var errNoSuchPerson = fault.New(fault.NotFound, "That person is not on the roster. They may have left or been removed.")

// record is a stored person.
type record rosterdb.Person

func load(ctx context.Context, tx *db.Tx, orgID, id uuid.UUID) (record, error) {
	row, err := rosterdb.New(tx).Get(ctx, rosterdb.GetParams{OrgID: orgID, ID: id})
	return record(row), db.OrMissing(err, errNoSuchPerson)
}

func (r record) name() string { return fullName(r.FirstName, r.LastName) }

func (r record) party() audit.Party { return audit.Party{ID: r.ID, Name: r.name()} }

func (r record) sortName() string {
	if r.LastName == "" {
		return input.Fold(r.FirstName)
	}
	return input.Fold(r.LastName + " " + r.FirstName)
}

func (r record) searchText() string { return input.Fold(r.name() + " " + r.Email + " " + r.Phone) }

func (r record) insert(ctx context.Context, tx *db.Tx) error {
	return rosterdb.New(tx).Insert(ctx, rosterdb.InsertParams{
		OrgID: r.OrgID, ID: r.ID, AccountID: r.AccountID, FirstName: r.FirstName, LastName: r.LastName,
		Email: r.Email, EmailVerified: r.EmailVerified, Phone: r.Phone, Birthdate: r.Birthdate,
		SortName: r.sortName(), SearchText: r.searchText(), JoinedAt: tx.Now(),
	})
}

func (r record) update(ctx context.Context, tx *db.Tx) error {
	return rosterdb.New(tx).Update(ctx, rosterdb.UpdateParams{
		OrgID: r.OrgID, ID: r.ID, AccountID: r.AccountID, FirstName: r.FirstName, LastName: r.LastName,
		Email: r.Email, EmailVerified: r.EmailVerified, Phone: r.Phone, Birthdate: r.Birthdate,
		SortName: r.sortName(), SearchText: r.searchText(), JoinedAt: r.JoinedAt, EndedAt: r.EndedAt,
	})
}

func (r record) person() Person {
	p := Person{
		ID: r.ID, FirstName: r.FirstName, LastName: r.LastName, Email: r.Email, EmailVerified: r.EmailVerified,
		Phone: r.Phone, HasAccount: r.AccountID.Valid, Roles: []Named{}, JoinedAt: r.JoinedAt,
	}
	if r.Birthdate != "" {
		p.Birthdate = &r.Birthdate
	}
	return p
}

// Identity is what an account tells the organizations that it belongs to.
type Identity struct {
	AccountID     uuid.UUID
	Name          string
	Email         string
	EmailVerified bool
	// Phone replaces the record's only if it is given.
	Phone string
}

func (r *record) adopt(who Identity) {
	r.AccountID, r.Email, r.EmailVerified = db.Nullable(who.AccountID), who.Email, who.EmailVerified
	if who.Name != r.name() {
		r.FirstName, r.LastName = SplitName(who.Name)
	}
	if who.Phone != "" {
		r.Phone = who.Phone
	}
}

// Admit makes an account a member with the given roles. Someone who returns gets
// their old record back.
func Admit(ctx context.Context, tx *db.Tx, orgID uuid.UUID, who Identity, roles []access.Role) (uuid.UUID, error) {
	row, err := rosterdb.New(tx).ByAccount(ctx, rosterdb.ByAccountParams{OrgID: orgID, AccountID: who.AccountID})
	r := record(row)
	r.adopt(who)
	switch {
	case db.IsMissing(err):
		r.OrgID, r.ID = orgID, db.NewID()
		err = r.insert(ctx, tx)
	case err == nil:
		if r.EndedAt.Valid {
			r.JoinedAt, r.EndedAt = tx.Now(), sql.NullTime{}
		}
		err = r.update(ctx, tx)
	}
	if err != nil {
		return uuid.Nil, err
	}
	return r.ID, access.Grant(ctx, tx, orgID, r.ID, roles)
}

// Follow copies a changed profile to each of the account's memberships.
func Follow(ctx context.Context, tx *db.Tx, who Identity) error {
	rows, err := rosterdb.New(tx).AllOfAccount(ctx, who.AccountID)
	if err != nil {
		return err
	}
	for _, row := range rows {
		r := record(row)
		r.adopt(who)
		if err := r.update(ctx, tx); err != nil {
			return err
		}
	}
	return nil
}

func fullName(first, last string) string { return strings.TrimSpace(first + " " + last) }
