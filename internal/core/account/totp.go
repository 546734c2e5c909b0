package account

import (
	"context"
	"crypto/subtle"
	"time"

	"github.com/google/uuid"
	"github.com/pquerna/otp/totp"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

const (
	totpDigits      = 6
	totpStepSeconds = 30
)

// AuthenticatorSetup is a secret to put into an app. Nothing is stored yet.
type AuthenticatorSetup struct {
	Secret string `json:"secret"`
	URI    string `json:"uri" doc:"The otpauth address, for a QR code."`
	State  string `json:"state" doc:"Send this back with a code."`
}

func totpPurpose(id uuid.UUID) string { return "totp " + id.String() }

// BeginAuthenticator makes a new secret, or shows the one in state again.
func (s *Service) BeginAuthenticator(a access.Actor, state string) (setup AuthenticatorSetup, err error) {
	if err := a.RequireAccount(); err != nil {
		return setup, err
	}
	if !s.box.Open(totpPurpose(a.AccountID), state, &setup) {
		key, err := totp.Generate(totp.GenerateOpts{Issuer: "Muster", AccountName: a.Email})
		if err != nil {
			return setup, err
		}
		setup = AuthenticatorSetup{Secret: key.Secret(), URI: key.URL()}
		state = s.box.Seal(totpPurpose(a.AccountID), setup)
	}
	setup.State = state
	return setup, nil
}

// AuthenticatorProof shows that an app holds the secret.
type AuthenticatorProof struct {
	State string `json:"state" doc:"Required."`
	Code  string `json:"code" doc:"Required. What the app shows now."`
	Proof
}

// AddAuthenticator turns on two-step sign-in with an app, replacing any earlier one.
func (s *Service) AddAuthenticator(ctx context.Context, a access.Actor, p AuthenticatorProof) (RecoveryCodes, error) {
	if _, err := s.confirmOwner(ctx, a, p.Current); err != nil {
		return RecoveryCodes{}, err
	}
	return s.changeFactors(ctx, a, "authenticator.added", "Authenticator app set up",
		func(tx *db.Tx, q *accountdb.Queries) error {
			step := s.matchTOTP(a.AccountID, p.State, plainCode(p.Code), tx.Now())
			if step == 0 {
				return fault.OnField(fault.Invalid, "code",
					"That is not the code that the app should show now. Check that your phone’s clock is right.")
			}
			return q.SetAuthenticator(ctx, accountdb.SetAuthenticatorParams{
				AccountID:    a.AccountID,
				SealedSecret: p.State,
				LastStep:     step,
			})
		})
}

// RemoveAuthenticator stops asking for the app's codes.
func (s *Service) RemoveAuthenticator(ctx context.Context, a access.Actor, proof Proof) error {
	return s.removeFactor(ctx, a, proof, "authenticator.removed", "Authenticator app removed",
		func(q *accountdb.Queries) (int64, error) {
			return q.DeleteAuthenticator(ctx, a.AccountID)
		})
}

// matchTOTP returns the time step that code belongs to, or 0. It tries the current step and one on each side.
func (s *Service) matchTOTP(id uuid.UUID, sealed, code string, now time.Time) int64 {
	var setup AuthenticatorSetup
	if !s.box.Open(totpPurpose(id), sealed, &setup) {
		return 0
	}
	for step := now.Unix()/totpStepSeconds - 1; step <= now.Unix()/totpStepSeconds+1; step++ {
		want, err := totp.GenerateCode(setup.Secret, time.Unix(step*totpStepSeconds, 0))
		if err == nil && subtle.ConstantTimeCompare([]byte(want), []byte(code)) == 1 {
			return step
		}
	}
	return 0
}

func (s *Service) spendTOTP(ctx context.Context, tx *db.Tx, id uuid.UUID, code string) (bool, error) {
	q := accountdb.New(tx)
	app, err := q.GetAuthenticator(ctx, id)
	if err != nil {
		return false, db.OrMissing(err, nil)
	}
	step := s.matchTOTP(id, app.SealedSecret, code, tx.Now())
	if step <= app.LastStep {
		return false, nil
	}
	return true, q.SetAuthenticator(ctx, accountdb.SetAuthenticatorParams{
		AccountID:    id,
		SealedSecret: app.SealedSecret,
		LastStep:     step,
	})
}
