package account

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/infra/secret"
)

const claimLifetime = 7 * 24 * time.Hour

var errDeadClaim = fault.New(fault.Gone,
	"This link has expired or was already used. "+
		"If the site has no platform admin yet, restart Muster to print a new one.")

// NewClaim returns a one-time token for becoming the first platform admin, or
// nothing once there is one. Only someone who sees the server's output gets it.
func (s *Service) NewClaim(ctx context.Context) (string, error) {
	admins, err := lookUp(ctx, s, func(_ *db.Tx, q *accountdb.Queries) ([]uuid.UUID, error) {
		return q.PlatformAdmins(ctx)
	})
	if err != nil || len(admins) > 0 {
		return "", err
	}
	token, hash := secret.NewToken()
	return token, s.db.Write(ctx, db.Scope{}, func(tx *db.Tx) error {
		return accountdb.New(tx).InsertClaim(ctx, accountdb.InsertClaimParams{
			TokenHash: hash,
			ExpiresAt: tx.Now().Add(claimLifetime),
		})
	})
}

// PeekClaim fails unless the token can still be claimed, and spends nothing.
func (s *Service) PeekClaim(ctx context.Context, token string) error {
	return s.db.Read(ctx, db.Scope{}, func(tx *db.Tx) error {
		live, err := accountdb.New(tx).CountClaim(ctx, accountdb.CountClaimParams{
			TokenHash: secret.Hash(token),
			Now:       tx.Now(),
		})
		if err != nil {
			return err
		}
		if live == 0 {
			return errDeadClaim
		}
		return nil
	})
}

// Claim makes the actor the first platform admin.
func (s *Service) Claim(ctx context.Context, a access.Actor, token string) error {
	return access.WriteOwn(ctx, s.db, a, func(tx *db.Tx) error {
		voided, err := promote(ctx, tx, a.AccountID, msg.New("Became platform admin with the first-run link"))
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(voided, func(c accountdb.AdminClaim) bool {
			return c.TokenHash == secret.Hash(token) && c.ExpiresAt.After(tx.Now())
		}) {
			return errDeadClaim
		}
		return nil
	})
}

// GrantPlatformAdmin is for the operator's shell, which needs no actor.
func (s *Service) GrantPlatformAdmin(ctx context.Context, email string) error {
	owner, err := s.byTypedEmail(ctx, email)
	if err != nil || owner.PlatformAdmin {
		return err
	}
	return s.db.Write(ctx, db.Scope{Account: owner.ID}, func(tx *db.Tx) error {
		_, err := promote(ctx, tx, owner.ID, msg.New("Made platform admin from the server's shell"))
		return err
	})
}

// promote makes an account a platform admin. It also deletes every first-run link, and returns them.
func promote(ctx context.Context, tx *db.Tx, id uuid.UUID, summary msg.Message) ([]accountdb.AdminClaim, error) {
	q := accountdb.New(tx)
	if err := q.MakePlatformAdmin(ctx, id); err != nil {
		return nil, err
	}
	if err := Record(ctx, tx, id, "platform_admin.granted", summary); err != nil {
		return nil, err
	}
	return q.DeleteClaims(ctx)
}

// PlatformAdmins lists who runs the site. It needs the system scope.
func PlatformAdmins(ctx context.Context, tx *db.Tx) ([]uuid.UUID, error) {
	return accountdb.New(tx).PlatformAdmins(ctx)
}

// ClearSecondFactors is for the operator's shell, for someone who lost both
// their device and their recovery codes.
func (s *Service) ClearSecondFactors(ctx context.Context, email string) error {
	owner, err := s.byTypedEmail(ctx, email)
	if err != nil {
		return err
	}
	return s.db.Write(ctx, db.Scope{Account: owner.ID}, func(tx *db.Tx) error {
		if err := clearFactors(ctx, accountdb.New(tx), owner.ID); err != nil {
			return err
		}
		return Record(ctx, tx, owner.ID, "second_factor.cleared",
			msg.New("Two-step sign-in turned off from the server's shell"))
	})
}

// byTypedEmail finds an account by the address that an operator typed.
func (s *Service) byTypedEmail(ctx context.Context, email string) (accountdb.Account, error) {
	var check input.Check
	email = check.Email("email", email)
	if err := check.Err(); err != nil {
		return accountdb.Account{}, err
	}
	owner, err := s.byEmail(ctx, email)
	return owner, db.OrMissing(err,
		fault.New(fault.NotFound,
			"No account uses {email}. Register it on the site first, then run this again.", msg.Text("email", email)))
}
