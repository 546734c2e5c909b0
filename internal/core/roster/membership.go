package roster

import (
	"context"
	"database/sql"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
)

// Roles lists an organization's roles for its members.
func (s *Service) Roles(ctx context.Context, a access.Actor, slug string) ([]access.Role, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]access.Role, error) {
		return access.ListRoles(ctx, tx, st.Org.ID)
	})
}

// SetRoles gives a person exactly these roles; none means Member.
func (s *Service) SetRoles(ctx context.Context, a access.Actor, slug string, id uuid.UUID, roleIDs []uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.AssignRoles, func(tx *db.Tx, st access.Standing) error {
		r, err := load(ctx, tx, st.Org.ID, id)
		if err != nil {
			return err
		}
		wanted, err := access.PickRoles(ctx, tx, st.Org.ID, roleIDs)
		if err != nil {
			return err
		}
		held, err := access.RolesOf(ctx, tx, st.Org.ID, id)
		if err != nil {
			return err
		}
		gained, lost := access.Without(wanted, held), access.Without(held, wanted)
		if len(gained)+len(lost) == 0 {
			return nil
		}
		if err := st.RequireCovers(slices.Concat(gained, lost)); err != nil {
			return err
		}
		if err := access.Grant(ctx, tx, st.Org.ID, id, gained); err != nil {
			return err
		}
		if err := access.Revoke(ctx, tx, st.Org, id, lost); err != nil {
			return err
		}
		err = st.Record(ctx, tx, audit.Event{
			Action: "person.roles_changed", Phrase: "changed the roles of {}", Subject: r.party(),
			Detail: "From " + access.RoleNames(held) + " to " + access.RoleNames(wanted),
		})
		if err != nil {
			return err
		}
		return s.tell(ctx, tx, st, r, notify.Notice{
			Title: "Your roles in " + st.Org.Name + " changed", Body: "You are now: " + access.RoleNames(wanted) + ".",
			Action: "Open " + st.Org.Name, Path: st.Org.Path("/"),
		})
	})
}

// End ends a membership: a leader removes someone, or a member leaves.
func (s *Service) End(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		event := audit.Event{Action: "person.left", Phrase: "left"}
		if id != st.PersonID {
			if err := st.Require(access.ManagePeople); err != nil {
				return err
			}
			event = audit.Event{Action: "person.removed", Phrase: "ended the membership of {}"}
		}
		r, err := load(ctx, tx, st.Org.ID, id)
		if err != nil {
			return err
		}
		held, err := access.RolesOf(ctx, tx, st.Org.ID, id)
		if err != nil {
			return err
		}
		if err := st.RequireCovers(held); err != nil {
			return err
		}
		if err := access.Revoke(ctx, tx, st.Org, id, held); err != nil {
			return err
		}
		if err := rosterdb.New(tx).DeleteGuardianshipsOf(ctx, rosterdb.DeleteGuardianshipsOfParams{OrgID: st.Org.ID, ID: id}); err != nil {
			return err
		}
		r.EndedAt, r.Photo = sql.NullTime{Time: tx.Now(), Valid: true}, ""
		if err := r.update(ctx, tx); err != nil {
			return err
		}
		event.Subject = r.party()
		if err := st.Record(ctx, tx, event); err != nil {
			return err
		}
		return s.tell(ctx, tx, st, r, notify.Notice{
			Title:  "Your membership of " + st.Org.Name + " has ended",
			Body:   "A leader took you off the roster. You keep your Muster account, and can ask to join again.",
			Action: "Open Muster", Path: "/welcome",
		})
	})
}

// tell notifies a person of what someone else did to their membership.
func (s *Service) tell(ctx context.Context, tx *db.Tx, st access.Standing, r record, n notify.Notice) error {
	if !r.AccountID.Valid || r.ID == st.PersonID {
		return nil
	}
	n.Org, n.Topic = st.Org.ID, notify.Membership
	return s.notify.Send(ctx, tx, n, r.AccountID.UUID)
}
