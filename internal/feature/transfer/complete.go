package transfer

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/transfer/transferdb"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// advance records the viewer's agreement, and moves everyone if nobody else's is needed.
func (s *Service) advance(ctx context.Context, tx *db.Tx, v viewer, f file, step string) (_ Transfer, err error) {
	q := transferdb.New(tx)
	for i, m := range f.movers {
		// Starting one for someone is not the same as having asked them.
		if err == nil && !m.agreedBy.Valid && v.speaksFor(m) && (v.side == Family || step != "started") {
			f.movers[i].agreedBy = db.Nullable(v.actor.AccountID)
			err = q.Agree(ctx, transferdb.AgreeParams{OrgID: f.OrgID, TransferID: f.ID, PersonID: m.ID, AgreedBy: f.movers[i].agreedBy})
		}
	}
	if err == nil && v.side == Receiver {
		f.Received, err = true, q.Receive(ctx, transferdb.ReceiveParams{OrgID: f.OrgID, ID: f.ID})
	}
	if err == nil && f.Received && f.agreed() {
		f.status, step = Completed, string(Completed)
		err = errors.Join(f.complete(ctx, tx, v.actor.Party()), s.tellUnlinked(ctx, tx, f))
	}
	if err != nil {
		return Transfer{}, err
	}
	return f.view(v), s.announce(ctx, tx, v, f, step)
}

// complete copies details and guardianships. Roles, groups, money and history stay behind.
func (f file) complete(ctx context.Context, tx *db.Tx, by audit.Party) error {
	roles, err := access.ListRoles(ctx, tx, f.to.ID)
	if err := errors.Join(err, tx.Lock(ctx, f.to.ID), access.RequireOpen(ctx, tx, f.to.ID)); err != nil {
		return err
	}
	there := map[uuid.UUID]uuid.UUID{}
	bring := func(p roster.Brief, parent bool) (err error) {
		given := []access.Role{access.FamilyRole(roles, parent)}
		if p.Child {
			given = nil
		}
		if there[p.ID] == uuid.Nil {
			there[p.ID], err = roster.Copy(ctx, tx, f.from, p.ID, f.to, given)
		}
		return err
	}
	for _, m := range f.movers {
		// A guardian who agreed for a child joins with them, whether or not they leave the old one.
		for _, g := range m.guardians {
			if !f.follows(m, g) {
				continue
			}
			if err := errors.Join(bring(m.Brief, false), bring(g, true)); err != nil {
				return err
			}
			if err := roster.LinkGuardian(ctx, tx, nil, f.to, by, there[m.ID], there[g.ID]); err != nil {
				return err
			}
		}
	}
	for _, m := range f.movers {
		if err := bring(m.Brief, false); err != nil {
			return err
		}
	}
	for _, m := range f.movers {
		if err := roster.Release(ctx, tx, f.from, m.ID); err != nil {
			return err
		}
	}
	return f.close(ctx, tx)
}

// tellUnlinked tells each guardian who stays behind that they can no longer see the child.
func (s *Service) tellUnlinked(ctx context.Context, tx *db.Tx, f file) (err error) {
	for _, m := range f.movers {
		left := slices.DeleteFunc(slices.Clone(m.guardians), func(g roster.Brief) bool { return f.follows(m, g) })
		err = errors.Join(err, s.notify.Send(ctx, tx, notify.Notice{
			Topic: notify.Membership, Title: msg.Unconverted(m.Name + " has moved to " + f.to.Name),
			Body:   msg.Unconverted("You did not move too, so you are not linked to them there. To be, ask to join " + f.to.Name + " and name them in your request."),
			Action: msg.New("Ask to join"), Path: "/welcome",
		}, roster.Accounts(left)...))
	}
	return err
}

// subject names the people as one side knows them.
func (f file) subject(side Side) string {
	var names []string
	for _, m := range f.view(viewer{side: side}).People {
		names = append(names, m.Name)
	}
	switch {
	case len(names) > 0:
		return strings.Join(names, ", ")
	case f.Email != "":
		return f.Email
	}
	return "a family"
}

// announce audits a step on both sides, and tells both sides and the family.
func (s *Service) announce(ctx context.Context, tx *db.Tx, v viewer, f file, step string) error {
	route := " from " + f.from.Name + " to " + f.to.Name
	for side, place := range map[Side]access.Place{Sender: f.from, Receiver: f.to} {
		if side == Sender && len(f.movers) == 0 {
			continue
		}
		by := v.actor.Party()
		if side == Receiver && v.side == Family && len(f.view(viewer{side: side}).People) == 0 {
			by = audit.Party{Name: "The family"}
		}
		managers, err := access.AccountsAllowed(ctx, tx, place.ID, access.MovePeople)
		err = errors.Join(err,
			audit.Record(ctx, tx, place.ID, by, audit.Event{
				Action: "transfer." + strings.TrimSuffix(step, " to"), Summary: audit.Unconverted(step + " the transfer of {}" + route), Subject: audit.Party{ID: f.ID, Name: f.subject(side)}, Detail: msg.Unconverted(f.Reason),
			}),
			s.notify.Send(ctx, tx, notify.Notice{
				Org: place.ID, Topic: notify.Requests, Title: msg.Unconverted("Transfer of " + f.subject(side) + route), Body: msg.Unconverted(by.Name + " " + step + " it."), Quote: f.Reason,
				Action: msg.New("See transfers"), Path: place.Path("/admin-portal/transfers"),
			}, slices.DeleteFunc(managers, v.actor.Is)...),
		)
		if err != nil {
			return err
		}
	}
	var family []uuid.UUID
	for _, m := range f.movers {
		family = append(family, slices.DeleteFunc(m.speakers(), func(id uuid.UUID) bool { return slices.Contains(family, id) })...)
	}
	return s.notify.Send(ctx, tx, notify.Notice{
		Topic: notify.Membership, Title: msg.Unconverted("A transfer" + route), Body: msg.Unconverted(v.actor.Name + " " + step + " a transfer that concerns you or your child."), Quote: f.Reason,
		Action: msg.New("See the transfer"), Path: "/profile/organizations",
	}, slices.DeleteFunc(family, v.actor.Is)...)
}
