package roster

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/org"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// End ends a membership: a leader removes someone, or a member leaves.
func (s *Service) End(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		event := audit.Event{Action: "person.left", Summary: msg.New("{actor} left")}
		if id != st.PersonID {
			terms, err := access.TermsOf(ctx, tx, st.Org, id)
			if err := fault.Join(err, st.Require(access.ManagePeople), st.RequireCovers(access.RolesIn(terms)), RequireUnveiled(ctx, tx, st, id)); err != nil {
				return err
			}
			event = audit.Event{Action: "person.removed", Summary: msg.New("{actor} ended the membership of {subject}")}
		}
		r, err := load(ctx, tx, st.Org.ID, id)
		if err != nil {
			return err
		}
		if err := r.end(ctx, tx, st.Org); err != nil {
			return err
		}
		event.Subject = r.party()
		if err := st.Record(ctx, tx, event); err != nil {
			return err
		}
		return s.tell(ctx, tx, st, r, notify.Notice{
			Title:  msg.Unconverted("Your membership of " + st.Org.Name + " has ended"),
			Body:   msg.New("A leader took you off the roster. You keep your Muster account, and can ask to join again."),
			Action: msg.New("Open Muster"), Path: "/welcome",
		})
	})
}

// end keeps the record and its history, and drops everything that gave access.
func (r record) end(ctx context.Context, tx *db.Tx, place access.Place) error {
	terms, err := access.TermsOf(ctx, tx, place, r.ID)
	if err == nil {
		err = access.Revoke(ctx, tx, place, terms)
	}
	if err != nil {
		return err
	}
	q := rosterdb.New(tx)
	r.EndedAt, r.Photo = sql.NullTime{Time: tx.Now(), Valid: true}, ""
	return errors.Join(
		q.DeleteGuardianshipsOf(ctx, rosterdb.DeleteGuardianshipsOfParams{OrgID: r.OrgID, ID: r.ID}),
		q.DeleteGroupPlacesOf(ctx, rosterdb.DeleteGroupPlacesOfParams{OrgID: r.OrgID, PersonID: r.ID}),
		q.SetDirectory(ctx, rosterdb.SetDirectoryParams{OrgID: r.OrgID, ID: r.ID}),
		q.InsertPeriod(ctx, rosterdb.InsertPeriodParams{OrgID: r.OrgID, PersonID: r.ID, JoinedAt: r.JoinedAt, EndedAt: tx.Now()}),
		r.update(ctx, tx),
	)
}

// RequireRoomFor refuses more people than the organization's plan allows.
func RequireRoomFor(ctx context.Context, tx *db.Tx, orgID uuid.UUID, joining int) error {
	plan, err := org.PlanOf(ctx, tx, orgID)
	if err != nil || plan.MaxPeople == 0 || joining == 0 {
		return err
	}
	people, err := rosterdb.New(tx).Count(ctx, orgID)
	room, state := int64(plan.MaxPeople)-people, "it is full"
	if err != nil || int64(joining) <= room {
		return err
	}
	if room > 0 {
		state = fmt.Sprintf("this adds %d where there is room for %d", joining, room)
	}
	return fault.New(fault.Conflict, "The %s plan limits the roster to %d, and %s. Ask the people who run this site for a larger plan.", plan.Name, plan.MaxPeople, state)
}

// tell notifies a person of what someone else did to their membership.
func (s *Service) tell(ctx context.Context, tx *db.Tx, st access.Standing, r record, n notify.Notice) error {
	if !r.AccountID.Valid || r.ID == st.PersonID {
		return nil
	}
	n.Org, n.Topic = st.Org.ID, notify.Membership
	return s.notify.Send(ctx, tx, n, r.AccountID.UUID)
}

// Former is Find for someone whose membership may have ended.
func Former(ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID) (Brief, error) {
	row, err := rosterdb.New(tx).GetEvenIfEnded(ctx, rosterdb.GetEvenIfEndedParams{OrgID: place.ID, ID: id})
	return record(row).brief(place.Today(tx.Now())), db.OrMissing(err, ErrNoSuchPerson)
}

// Copy puts a person's details on another organization's roster, with roles there,
// and returns their ID on it. The scope must reach both.
func Copy(ctx context.Context, tx *db.Tx, from access.Place, id uuid.UUID, to access.Place, roles []access.Role) (uuid.UUID, error) {
	q := rosterdb.New(tx)
	row, err := q.GetEvenIfEnded(ctx, rosterdb.GetEvenIfEndedParams{OrgID: from.ID, ID: id})
	if err != nil {
		return uuid.Nil, err
	}
	r, save := record(row), record.insert
	r.OrgID, r.ID, r.JoinedAt, r.EndedAt = to.ID, db.NewID(), tx.Now(), sql.NullTime{}
	if r.AccountID.Valid {
		there, err := q.ByAccount(ctx, rosterdb.ByAccountParams{OrgID: to.ID, AccountID: r.AccountID.UUID})
		switch {
		case err == nil && !there.EndedAt.Valid:
			return there.ID, access.Grant(ctx, tx, to, there.ID, roles)
		case err == nil:
			r.ID, save = there.ID, record.rejoin
		case !db.IsMissing(err):
			return uuid.Nil, err
		}
	}
	if err := save(r, ctx, tx); err != nil {
		return uuid.Nil, err
	}
	return r.ID, access.Grant(ctx, tx, to, r.ID, roles)
}

func (r record) rejoin(ctx context.Context, tx *db.Tx) error {
	if err := RequireRoomFor(ctx, tx, r.OrgID, 1); err != nil {
		return err
	}
	r.JoinedAt, r.EndedAt = tx.Now(), sql.NullTime{}
	return r.update(ctx, tx)
}

// Release ends the membership of someone who has transferred, unless it has ended already.
func Release(ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID) error {
	r, err := load(ctx, tx, place.ID, id)
	if errors.Is(err, ErrNoSuchPerson) {
		return nil
	}
	if err != nil {
		return err
	}
	return r.end(ctx, tx, place)
}
