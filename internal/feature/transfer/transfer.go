// Package transfer moves a person, or a family, from one organization to another,
// once they and the receiving organization have agreed.
package transfer

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/transfer/transferdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// Service holds the transfer use cases.
type Service struct {
	db     *db.DB
	notify *notify.Service
}

// New makes the service.
func New(d *db.DB, notifier *notify.Service) *Service { return &Service{d, notifier} }

// Status is how far a transfer has come.
type Status string

// The statuses of a transfer.
const (
	Pending   Status = "pending"
	Completed Status = "completed"
	Declined  Status = "declined"
	Cancelled Status = "cancelled"
	Expired   Status = "expired"
)

// Side is a party to a transfer.
type Side string

// The sides.
const (
	Family   Side = "family"
	Sender   Side = "sender"
	Receiver Side = "receiver"
	platform Side = "platform"
)

var errNoSuchTransfer = fault.New(fault.NotFound, "That transfer was not found.")

// mover is one person in a transfer.
type mover struct {
	roster.Brief
	agreedBy  uuid.NullUUID
	guardians []roster.Brief
}

// speakers are the accounts that can agree for a person: their own, or a child's guardians'.
func (m mover) speakers() []uuid.UUID {
	if m.Child {
		return roster.Accounts(m.guardians)
	}
	return roster.Accounts([]roster.Brief{m.Brief})
}

// file is everything known of one transfer.
type file struct {
	transferdb.Transfer
	from, to access.Place
	movers   []mover
	status   Status
}

func loadMover(ctx context.Context, tx *db.Tx, from access.Place, id uuid.UUID) (m mover, err error) {
	// Even if the old organization has since removed them: that must not block it.
	if m.Brief, err = roster.Former(ctx, tx, from, id); err == nil && m.Child {
		m.guardians, err = roster.GuardiansOf(ctx, tx, from, id)
	}
	return m, err
}

func load(ctx context.Context, tx *db.Tx, row transferdb.Transfer) (file, error) {
	files, err := loadEach(ctx, tx, []transferdb.Transfer{row})
	return files[0], err
}

// loadEach opens these transfers' files, in their order.
func loadEach(ctx context.Context, tx *db.Tx, rows []transferdb.Transfer) ([]file, error) {
	var ids, orgs, people []uuid.UUID
	for _, row := range rows {
		ids, orgs = append(ids, row.ID), append(orgs, row.OrgID, row.ToOrgID)
	}
	places, placesErr := access.LoadPlaces(ctx, tx, orgs)
	files, of := make([]file, len(rows)), map[uuid.UUID]*file{}
	for i, row := range rows {
		files[i], of[row.ID] = file{Transfer: row, from: places[row.OrgID], to: places[row.ToOrgID], status: Status(row.Status)}, &files[i]
		if files[i].status == Pending && !tx.Now().Before(row.ExpiresAt) {
			files[i].status = Expired
		}
	}
	moving, movingErr := transferdb.New(tx).People(ctx, db.IDList(ids))
	for _, p := range moving {
		people = append(people, p.PersonID)
	}
	briefs, briefsErr := roster.Formers(ctx, tx, places, people)
	guardians, err := roster.GuardiansOfEach(ctx, tx, places, people)
	for _, p := range moving {
		of[p.TransferID].movers = append(of[p.TransferID].movers, mover{briefs[p.PersonID], p.AgreedBy, guardians[p.PersonID]})
	}
	return files, errors.Join(placesErr, movingErr, briefsErr, err)
}

// viewer is someone looking at a transfer from one side.
type viewer struct {
	actor access.Actor
	side  Side
}

// speaksFor reports whether the viewer's agreement counts for a person. The old
// organization records it only for someone who has no account to speak for them.
func (v viewer) speaksFor(m mover) bool {
	return (v.side == Family && slices.Contains(m.speakers(), v.actor.AccountID)) || (v.side == Sender && len(m.speakers()) == 0)
}

// Mover is one person in a transfer, as one side sees them.
type Mover struct {
	ID        uuid.UUID `json:"id"`
	Name      string    `json:"name"`
	Child     bool      `json:"child"`
	Agreed    bool      `json:"agreed"`
	Guardians []string  `json:"guardians" doc:"A child's guardians who are moving too, or agreed for them."`
	Unlinked  []string  `json:"guardians_left" doc:"Those who would no longer be linked to the child."`
}

// Transfer is a transfer as one side sees it.
type Transfer struct {
	ID        uuid.UUID `json:"id"`
	From      string    `json:"from"`
	FromSlug  string    `json:"from_slug"`
	To        string    `json:"to"`
	Status    Status    `json:"status" enum:"pending,completed,declined,cancelled,expired"`
	StartedBy Side      `json:"started_by" enum:"family,sender,receiver"`
	Email     string    `json:"email" doc:"The address that the receiving organization asked for."`
	People    []Mover   `json:"people" nullable:"false"`
	Unnamed   int       `json:"unnamed" doc:"How many more have yet to agree, and are not named to this side until they do."`
	Received  bool      `json:"received" doc:"Whether the receiving organization has agreed."`
	Reason    string    `json:"reason"`
	// What the caller can do about it.
	CanAgree   bool      `json:"can_agree"`
	CanDecline bool      `json:"can_decline"`
	CanCancel  bool      `json:"can_cancel"`
	ExpiresAt  time.Time `json:"expires_at"`
	CreatedAt  time.Time `json:"created_at"`
}

func (f file) agreed() bool {
	return len(f.movers) > 0 && !slices.ContainsFunc(f.movers, func(m mover) bool { return !m.agreedBy.Valid })
}

// follows reports whether a guardian stays linked to a child in the new organization.
func (f file) follows(child mover, guardian roster.Brief) bool {
	return (guardian.AccountID.Valid && guardian.AccountID == child.agreedBy) || slices.ContainsFunc(f.movers, func(m mover) bool { return m.ID == guardian.ID })
}

// view tells the receiving organization nothing of a person until they have agreed.
func (f file) view(v viewer) Transfer {
	t := Transfer{
		ID: f.ID, From: f.from.Name, FromSlug: f.from.Slug, To: f.to.Name, Status: f.status, StartedBy: Side(f.StartedBy), Email: f.Email, People: []Mover{},
		Received: f.Received, Reason: f.Reason, ExpiresAt: f.ExpiresAt, CreatedAt: f.CreatedAt,
	}
	for _, m := range f.movers {
		shown := Mover{ID: m.ID, Name: m.Name, Child: m.Child, Agreed: m.agreedBy.Valid}
		for _, g := range m.guardians {
			if f.follows(m, g) || (!m.agreedBy.Valid && v.side == Family && g.AccountID.UUID == v.actor.AccountID) {
				shown.Guardians = append(shown.Guardians, g.Name)
			} else {
				shown.Unlinked = append(shown.Unlinked, g.Name)
			}
		}
		outside := v.side == Receiver || v.side == platform
		if outside {
			shown.Guardians, shown.Unlinked = nil, nil
		}
		// A relative is not shown a child who is not theirs.
		if (!outside || shown.Agreed) && (v.side != Family || !m.Child || v.speaksFor(m) || m.agreedBy.UUID == v.actor.AccountID) {
			t.People = append(t.People, shown)
		} else if !shown.Agreed && f.StartedBy != string(Receiver) {
			t.Unnamed++
		}
		t.CanAgree = t.CanAgree || (!shown.Agreed && v.speaksFor(m))
	}
	started := v.side == Side(f.StartedBy) && (v.side != Family || f.StarterID == v.actor.AccountID)
	waiting := f.status == Pending
	t.CanAgree = waiting && (t.CanAgree || (v.side == Receiver && !f.Received))
	// Once everyone has agreed, the old organization cannot stop even what it started.
	t.CanCancel = waiting && (v.side == platform || (started && (v.side != Sender || !f.agreed())))
	t.CanDecline = waiting && !started && (v.side == Family || v.side == Receiver)
	return t
}
