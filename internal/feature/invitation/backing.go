package invitation

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/invitation/invitationdb"
	"muster/internal/infra/db"
)

// backing is whether an invitation can still be taken up, and on whose authority.
type backing struct {
	status Status
	sender access.Standing
	// roles are those that it gives.
	roles []access.Role
}

// backing checks the sender as they are now. An invitation that they could no longer send counts as withdrawn.
func (i stored) backing(ctx context.Context, tx *db.Tx) (backing, error) {
	b := backing{status: i.status(tx.Now())}
	if b.status != Pending {
		return b, nil
	}
	type rolesIn struct{ org uuid.UUID }
	all, err := db.Once(tx, rolesIn{org: i.OrgID}, func() ([]access.Role, error) {
		return access.ListRoles(ctx, tx, i.OrgID)
	})
	if err != nil {
		return b, err
	}
	b.roles = i.roles(all)
	if len(b.roles) == 0 {
		b.roles = []access.Role{access.FamilyRole(all, false)}
	}
	if i.InviterID.UUID == i.OrgID {
		place, err := access.LoadPlace(ctx, tx, i.OrgID)
		if err != nil {
			return backing{}, err
		}
		b.sender = access.OrganizationItself(place)
		return b, nil
	}
	b.sender, err = access.StandingOf(ctx, tx, i.InviterID.UUID, i.OrgID)
	if err != nil {
		return backing{}, err
	}
	if !b.sender.Can(access.ReviewRequests) || b.sender.RequireCovers(b.roles) != nil {
		b.status = Revoked
	}
	return b, nil
}

// ExpireUnbacked expires the invitations that their senders could no longer send. Accepting one is refused even without
// this, but lists do not check each sender. They now show it as expired, for another leader to send again.
func (s *Service) ExpireUnbacked(ctx context.Context) error {
	orgs, err := db.ReadResult(ctx, s.db, db.System(), func(tx *db.Tx) ([]uuid.UUID, error) {
		return invitationdb.New(tx).OrgsWithInvitations(ctx, tx.Now())
	})
	if err != nil {
		return err
	}
	return db.EachOrg(ctx, orgs, func(orgID uuid.UUID) error { return s.expireUnbackedIn(ctx, orgID) })
}

func (s *Service) expireUnbackedIn(ctx context.Context, orgID uuid.UUID) error {
	// A read loads each sender once, and most hours there is nothing to write.
	scope := db.Scope{Org: orgID}
	ids, err := db.ReadResult(ctx, s.db, scope, func(tx *db.Tx) ([]uuid.UUID, error) {
		return unbacked(ctx, tx, orgID)
	})
	if err != nil || len(ids) == 0 {
		return err
	}
	return s.db.Write(ctx, scope, func(tx *db.Tx) error {
		rows := invitationdb.ExpireInvitationsParams{OrgID: orgID, Ids: db.IDList(ids), Now: tx.Now()}
		return invitationdb.New(tx).ExpireInvitations(ctx, rows)
	})
}

func unbacked(ctx context.Context, tx *db.Tx, orgID uuid.UUID) ([]uuid.UUID, error) {
	rows, err := invitationdb.New(tx).LiveInvitations(ctx, invitationdb.LiveInvitationsParams{
		OrgID: orgID,
		Now:   tx.Now(),
	})
	if err != nil {
		return nil, err
	}
	var ids []uuid.UUID
	for _, row := range rows {
		backed, err := stored(row).backing(ctx, tx)
		if err != nil {
			return nil, err
		}
		if backed.status == Revoked {
			ids = append(ids, row.ID)
		}
	}
	return ids, nil
}
