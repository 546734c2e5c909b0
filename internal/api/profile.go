package api

import (
	"context"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/infra/photo"
)

func (api *API) profile() {
	api.tag = "Profile"
	answer(api, op{route: "GET /api/me/profile", summary: "Show the caller's profile"},
		func(ctx context.Context, a access.Actor, _ *none) (account.Profile, error) {
			return api.Accounts.Profile(ctx, a)
		})
	act(api, op{route: "PUT /api/me/profile", summary: "Replace the caller's profile, in every organization"},
		func(ctx context.Context, a access.Actor, in *body[account.Profile]) error {
			return api.Accounts.SaveProfile(ctx, a, in.Body)
		})
	act(api, op{route: "POST /api/me/email/change", summary: "Email a link for changing to a new address"},
		func(ctx context.Context, a access.Actor, in *body[account.EmailChange]) error {
			return api.Accounts.RequestEmailChange(ctx, a, in.Body)
		})
	act(api, op{route: "POST /api/me/email/confirm", summary: "Change to the address that a link went to"},
		func(ctx context.Context, a access.Actor, in *body[LinkUse]) error {
			_, err := api.Accounts.ConfirmEmailChange(ctx, a, in.Body.Token)
			return err
		})
	picture(api, op{route: "GET /api/me/photo", summary: "Fetch the caller's photo"},
		func(ctx context.Context, a access.Actor, _ *none) ([]byte, error) {
			return api.Accounts.Photo(ctx, a, false)
		})
	act(api, op{
		route:   "PUT /api/me/photo",
		summary: "Upload a JPEG, PNG, WebP or HEIC photo as the raw body",
		maxBody: photo.MaxBytes + 1,
	}, func(ctx context.Context, a access.Actor, in *upload) error {
		return api.Accounts.SetPhoto(ctx, a, in.RawBody)
	})
	act(api, op{route: "POST /api/me/photo/crop", summary: "Cut the photo afresh from the upload"},
		func(ctx context.Context, a access.Actor, in *body[photo.Crop]) error {
			return api.Accounts.CropPhoto(ctx, a, in.Body)
		})
	act(api, op{route: "DELETE /api/me/photo", summary: "Delete the caller's photo"},
		func(ctx context.Context, a access.Actor, _ *none) error { return api.Accounts.RemovePhoto(ctx, a) })
}

func (api *API) signInMethods() {
	api.tag = "Sign-in methods"
	answer(api, op{route: "GET /api/me/sign-in-methods", summary: "List the ways in which the caller signs in"},
		func(ctx context.Context, a access.Actor, _ *none) (account.Methods, error) {
			return api.Accounts.Methods(ctx, a)
		})
	answer(api, op{route: "POST /api/me/authenticator/begin", summary: "Make a secret for an authenticator app"},
		func(_ context.Context, a access.Actor, _ *none) (account.AuthenticatorSetup, error) {
			return api.Accounts.BeginAuthenticator(a, "")
		})
	answer(api, op{route: "POST /api/me/authenticator", summary: "Turn on two-step sign-in with an app's code"},
		func(ctx context.Context, a access.Actor, in *body[account.AuthenticatorProof]) (account.RecoveryCodes, error) {
			return api.Accounts.AddAuthenticator(ctx, a, in.Body)
		})
	act(api, op{route: "POST /api/me/authenticator/remove", summary: "Remove the authenticator app"},
		func(ctx context.Context, a access.Actor, in *body[account.Proof]) error {
			return api.Accounts.RemoveAuthenticator(ctx, a, in.Body)
		})
	answer(api, op{route: "POST /api/me/recovery-codes", summary: "Replace the recovery codes"},
		func(ctx context.Context, a access.Actor, in *body[account.Proof]) (account.RecoveryCodes, error) {
			return api.Accounts.RenewRecoveryCodes(ctx, a, in.Body)
		})
	act(api, op{route: "POST /api/me/identities/{id}/remove", summary: "Disconnect a sign-in provider"},
		func(ctx context.Context, a access.Actor, in *idBody[account.Proof]) error {
			return api.Accounts.Disconnect(ctx, a, in.id(), in.Body)
		})
	api.passkeys()
}

func (api *API) passkeys() {
	answer(api, op{route: "POST /api/me/passkeys/begin", summary: "Start adding a passkey"},
		func(ctx context.Context, a access.Actor, _ *none) (account.PasskeyChallenge, error) {
			return api.Accounts.BeginPasskey(ctx, a)
		})
	answer(api, op{route: "POST /api/me/passkeys", summary: "Add a passkey", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *body[account.NewPasskey]) (account.RecoveryCodes, error) {
			return api.Accounts.AddPasskey(ctx, a, in.Body)
		})
	act(api, op{route: "POST /api/me/passkeys/{id}/remove", summary: "Remove a passkey"},
		func(ctx context.Context, a access.Actor, in *idBody[account.Proof]) error {
			return api.Accounts.RemovePasskey(ctx, a, in.id(), in.Body)
		})
	answer(api, op{route: "POST /api/sessions/passkey/begin", summary: "Start signing in with a passkey", public: true},
		func(context.Context, access.Actor, *none) (account.PasskeyChallenge, error) {
			return api.Accounts.BeginPasskeySignIn()
		})
	answer(api, op{
		route:   "POST /api/sessions/passkey",
		summary: "Sign in with a passkey",
		status:  http.StatusCreated,
		public:  true,
	}, func(ctx context.Context, _ access.Actor, in *body[account.PasskeyReply]) (account.NewSession, error) {
		return api.Accounts.SignInWithPasskey(ctx, in.Body, apiClient)
	})
}
