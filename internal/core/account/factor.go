package account

import (
	"context"
	"crypto/rand"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/infra/secret"
	"muster/internal/infra/throttle"
)

const recoveryCodeCount = 10

// Method is a passkey, or an identity at a provider.
type Method struct {
	ID        uuid.UUID `json:"id"`
	Label     string    `json:"label"`
	CreatedAt time.Time `json:"created_at"`
}

// Methods are the ways in which an account signs in.
type Methods struct {
	Password      bool     `json:"password"`
	Authenticator bool     `json:"authenticator"`
	RecoveryCodes int64    `json:"recovery_codes" doc:"How many are left."`
	Passkeys      []Method `json:"passkeys" nullable:"false"`
	Identities    []Method `json:"identities" nullable:"false"`
}

// Methods lists the ways in which the actor can sign in.
func (s *Service) Methods(ctx context.Context, a access.Actor) (Methods, error) {
	return access.ReadOwn(ctx, s.db, a, func(tx *db.Tx) (Methods, error) {
		q := accountdb.New(tx)
		m := Methods{Password: a.HasPassword, Passkeys: []Method{}, Identities: []Method{}}
		_, err := q.GetAuthenticator(ctx, a.AccountID)
		if err != nil && !db.IsMissing(err) {
			return Methods{}, err
		}
		m.Authenticator = err == nil
		left, err := q.CountRecoveryCodes(ctx, a.AccountID)
		if err != nil {
			return Methods{}, err
		}
		passkeys, err := q.ListPasskeys(ctx, a.AccountID)
		if err != nil {
			return Methods{}, err
		}
		identities, err := q.ListIdentities(ctx, a.AccountID)
		if err != nil {
			return Methods{}, err
		}
		m.RecoveryCodes = left
		for _, p := range passkeys {
			m.Passkeys = append(m.Passkeys, Method{ID: p.ID, Label: p.Label, CreatedAt: p.CreatedAt})
		}
		for _, i := range identities {
			m.Identities = append(m.Identities, Method(i))
		}
		return m, nil
	})
}

// SecondStep trades the token of a first step, and a code, for a session.
func (s *Service) SecondStep(ctx context.Context, token, code string, client Client) (grant NewSession, err error) {
	first, err := lookUp(ctx, s, func(tx *db.Tx, _ *accountdb.Queries) (accountdb.SessionByTokenRow, error) {
		return findSession(ctx, tx, token)
	})
	if err != nil {
		return grant, err
	}
	if SessionKind(first.Kind) != challenge {
		return grant, errNoSession
	}
	id := first.Account.ID
	right, err := throttle.Guess(ctx, s.db, func() (bool, error) {
		return db.WriteResult(ctx, s.db, db.Scope{Account: id}, func(tx *db.Tx) (bool, error) {
			return s.spendCode(ctx, tx, id, code)
		})
	}, codeGuesses.For(id.String()))
	if err != nil {
		return grant, err
	}
	if !right {
		return grant, fault.OnField(fault.NeedsCode, "code",
			"That code is wrong, or was already used. Wait for your app’s next one, or use a recovery code.")
	}
	return db.WriteResult(ctx, s.db, db.Scope{Account: id}, func(tx *db.Tx) (NewSession, error) {
		_, err := accountdb.New(tx).DeleteSession(ctx, accountdb.DeleteSessionParams{
			AccountID: id,
			ID:        first.SessionID,
		})
		if err != nil {
			return NewSession{}, db.OrMissing(err, errNoSession)
		}
		return startSession(ctx, tx, id, client, sessionLifetime)
	})
}

func (s *Service) spendCode(ctx context.Context, tx *db.Tx, id uuid.UUID, typed string) (bool, error) {
	code := plainCode(typed)
	if len(code) == totpDigits {
		return s.spendTOTP(ctx, tx, id, code)
	}
	spent, err := accountdb.New(tx).SpendRecoveryCode(ctx, accountdb.SpendRecoveryCodeParams{
		AccountID: id,
		CodeHash:  hashRecoveryCode(id, code),
	})
	if err != nil || spent == 0 {
		return false, err
	}
	return true, Record(ctx, tx, id, "recovery_code.used", msg.New("Signed in with a recovery code"))
}

func plainCode(typed string) string { return strings.ReplaceAll(input.Fold(typed), " ", "") }

// Recovery codes have no 0 or 1, so those are read as the letters.
func hashRecoveryCode(id uuid.UUID, code string) string {
	return secret.Hash(id.String() + strings.NewReplacer("0", "o", "1", "l").Replace(code))
}

// RecoveryCodes each work once in place of a second factor. They are shown only now.
type RecoveryCodes struct {
	Codes []string `json:"recovery_codes" doc:"Empty if the account already had some."`
}

// RenewRecoveryCodes replaces the actor's recovery codes with new ones.
func (s *Service) RenewRecoveryCodes(ctx context.Context, a access.Actor, proof Proof) (RecoveryCodes, error) {
	owner, err := s.confirmOwner(ctx, a, proof.Current)
	if err != nil {
		return RecoveryCodes{}, err
	}
	if !owner.SecondFactor {
		return RecoveryCodes{}, fault.New(fault.Conflict, "Set up an authenticator app or a passkey first.")
	}
	return db.WriteResult(ctx, s.db, a.Scope(), func(tx *db.Tx) (RecoveryCodes, error) {
		err := s.alert(ctx, tx, owner, "recovery_codes.renewed",
			msg.New("New recovery codes made"), msg.New("Your earlier recovery codes for Muster no longer work."))
		if err != nil {
			return RecoveryCodes{}, err
		}
		return issueRecoveryCodes(ctx, accountdb.New(tx), owner.ID)
	})
}

func issueRecoveryCodes(ctx context.Context, q *accountdb.Queries, id uuid.UUID) (issued RecoveryCodes, err error) {
	if err := q.DeleteRecoveryCodes(ctx, id); err != nil {
		return issued, err
	}
	for range recoveryCodeCount {
		code := strings.ToLower(rand.Text()[:24])
		err := q.InsertRecoveryCode(ctx, accountdb.InsertRecoveryCodeParams{
			AccountID: id,
			CodeHash:  hashRecoveryCode(id, code),
		})
		if err != nil {
			return issued, err
		}
		issued.Codes = append(issued.Codes, code[:6]+"-"+code[6:12]+"-"+code[12:18]+"-"+code[18:])
	}
	return issued, nil
}

// changeFactors adds or removes a factor. The first one brings recovery codes
// and signs out other devices, so that every session of an account with a second
// factor has passed it.
func (s *Service) changeFactors(
	ctx context.Context,
	a access.Actor,
	action string,
	summary msg.English,
	change func(*db.Tx, *accountdb.Queries) error,
) (RecoveryCodes, error) {
	return db.WriteResult(ctx, s.db, a.Scope(), func(tx *db.Tx) (none RecoveryCodes, err error) {
		q := accountdb.New(tx)
		before, err := q.Get(ctx, a.AccountID)
		if err != nil {
			return none, err
		}
		if err := change(tx, q); err != nil {
			return none, err
		}
		if err := q.RefreshSecondFactor(ctx, a.AccountID); err != nil {
			return none, err
		}
		err = s.alert(ctx, tx, before, action,
			msg.New(summary), msg.New("The way that you sign in to Muster has changed."))
		if err != nil {
			return none, err
		}
		switch after, err := q.Get(ctx, a.AccountID); {
		case err != nil, before.SecondFactor == after.SecondFactor:
			return none, err
		case !after.SecondFactor:
			return none, q.DeleteRecoveryCodes(ctx, a.AccountID)
		}
		err = q.DeleteOtherSignIns(ctx, accountdb.DeleteOtherSignInsParams{AccountID: a.AccountID, Keep: a.SessionID})
		if err != nil {
			return none, err
		}
		return issueRecoveryCodes(ctx, q, a.AccountID)
	})
}

// removeFactor confirms the owner, and then removes one way of signing in. It fails if that is already gone.
func (s *Service) removeFactor(
	ctx context.Context,
	a access.Actor,
	proof Proof,
	action string,
	summary msg.English,
	remove func(*accountdb.Queries) (int64, error),
) error {
	if _, err := s.confirmOwner(ctx, a, proof.Current); err != nil {
		return err
	}
	_, err := s.changeFactors(ctx, a, action, summary, func(_ *db.Tx, q *accountdb.Queries) error {
		removed, err := remove(q)
		if err != nil {
			return err
		}
		if removed == 0 {
			return fault.New(fault.NotFound, "That was already removed.")
		}
		return nil
	})
	return err
}

func clearFactors(ctx context.Context, q *accountdb.Queries, id uuid.UUID) error {
	_, err := q.DeleteAuthenticator(ctx, id)
	if err != nil {
		return err
	}
	if err := q.DeletePasskeys(ctx, id); err != nil {
		return err
	}
	if err := q.DeleteRecoveryCodes(ctx, id); err != nil {
		return err
	}
	return q.RefreshSecondFactor(ctx, id)
}
