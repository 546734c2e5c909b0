package api

import (
	"context"
	"net/http"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/feature/founding"
	"muster/internal/feature/joining"
)

// Me is the caller's account and where it belongs.
type Me struct {
	ID            uuid.UUID             `json:"id"`
	Name          string                `json:"name"`
	Email         string                `json:"email"`
	EmailVerified bool                  `json:"email_verified"`
	PlatformAdmin bool                  `json:"platform_admin"`
	Status        account.Status        `json:"status" enum:"pending,active"`
	Memberships   []access.Membership   `json:"memberships" nullable:"false"`
	Requests      []joining.OwnRequest  `json:"requests" nullable:"false"`
	OrgRequests   []founding.OrgRequest `json:"organization_requests" nullable:"false"`
}

// LinkUse is the body of a request that uses an emailed link.
type LinkUse struct {
	Token string `json:"token" doc:"Required. The last part of the emailed link."`
}

// NewPassword is the body of a request that sets a password with an emailed link.
type NewPassword struct {
	LinkUse
	Password string `json:"password" doc:"Required."`
}

// Reclaim is the body of a request that uses an emailed link to register an address that an unverified account holds.
type Reclaim struct {
	NewPassword
	Name string `json:"name" doc:"Required."`
}

// Address is an email address.
type Address struct {
	Email string `json:"email" doc:"Required."`
}

func (api *API) accounts() {
	api.tag = "Accounts"
	answer(api, op{route: "POST /api/accounts", summary: "Register", status: http.StatusCreated, public: true},
		func(ctx context.Context, a access.Actor, in *body[account.Registration]) (account.Account, error) {
			return api.Accounts.Register(ctx, a, in.Body)
		})
	answer(api, op{
		route:   "POST /api/accounts/reclaim",
		summary: "Register an address that an unverified account holds",
		status:  http.StatusCreated,
		public:  true,
	}, func(ctx context.Context, _ access.Actor, in *body[Reclaim]) (account.Account, error) {
		return api.Accounts.Reclaim(ctx, in.Body.Token, account.Registration{
			Name:     in.Body.Name,
			Password: in.Body.Password,
		})
	})
	answer(api, op{route: "GET /api/me", summary: "Show the caller's account, memberships and requests"}, api.me)
	list(api, op{route: "GET /api/me/events", summary: "List the latest changes to the caller's account"},
		func(ctx context.Context, a access.Actor, _ *none) ([]account.Event, error) {
			return api.Accounts.Events(ctx, a)
		})
	act(api, op{route: "POST /api/me/email/resend", summary: "Email another verification link"},
		func(ctx context.Context, a access.Actor, _ *none) error {
			return api.Accounts.ResendVerification(ctx, a)
		})
	act(api, op{route: "POST /api/me/email/verify", summary: "Verify the caller's address"},
		func(ctx context.Context, a access.Actor, in *body[LinkUse]) error {
			_, err := api.Accounts.Verify(ctx, a, in.Body.Token)
			return err
		})
	api.passwords()
	api.sessions()
	api.profile()
	api.signInMethods()
}

func (api *API) me(ctx context.Context, a access.Actor, _ *none) (Me, error) {
	requests, err := api.Joining.OwnRequests(ctx, a)
	if err != nil {
		return Me{}, err
	}
	proposed, err := api.Founding.OwnOrgRequests(ctx, a)
	return Me{
		ID: a.AccountID, Name: a.Name, Email: a.Email, EmailVerified: a.EmailVerified, PlatformAdmin: a.PlatformAdmin,
		Status: account.StatusOf(a), Memberships: a.Memberships, Requests: requests, OrgRequests: proposed,
	}, err
}

func (api *API) passwords() {
	act(api, op{route: "PUT /api/me/password", summary: "Change password and end other sessions"},
		func(ctx context.Context, a access.Actor, in *body[account.PasswordChange]) error {
			return api.Accounts.ChangePassword(ctx, a, in.Body)
		})
	act(api, op{
		route:   "POST /api/password-resets",
		summary: "Email a reset link, if the address has an account",
		public:  true,
	}, func(ctx context.Context, a access.Actor, in *body[Address]) error {
		return api.Accounts.RequestReset(ctx, a, in.Body.Email)
	})
	act(api, op{
		route:   "POST /api/password-resets/complete",
		summary: "Set a new password and end every session",
		public:  true,
	}, func(ctx context.Context, a access.Actor, in *body[NewPassword]) error {
		_, err := api.Accounts.Reset(ctx, a, in.Body.Token, in.Body.Password)
		return err
	})
}

var apiClient = account.Client{Kind: account.API, Label: "API sign-in"}

func (api *API) sessions() {
	answer(api, op{route: "POST /api/sessions", summary: "Sign in", status: http.StatusCreated, public: true},
		func(ctx context.Context, a access.Actor, in *body[account.Credentials]) (account.NewSession, error) {
			return api.Accounts.SignIn(ctx, a, in.Body, apiClient)
		})
	list(api, op{route: "GET /api/sessions", summary: "List sessions and API tokens"},
		func(ctx context.Context, a access.Actor, _ *none) ([]account.Session, error) {
			return api.Accounts.Sessions(ctx, a)
		})
	act(api, op{route: "DELETE /api/sessions/current", summary: "Sign out"},
		func(ctx context.Context, a access.Actor, _ *none) error {
			return api.Accounts.EndSession(ctx, a, a.SessionID)
		})
	act(api, op{route: "DELETE /api/sessions/others", summary: "End every other session and token"},
		func(ctx context.Context, a access.Actor, _ *none) error { return api.Accounts.EndOtherSessions(ctx, a) })
	act(api, op{route: "DELETE /api/sessions/{id}", summary: "End a session or revoke a token"},
		func(ctx context.Context, a access.Actor, in *ByID) error {
			return api.Accounts.EndSession(ctx, a, in.id())
		})
	answer(api, op{route: "POST /api/tokens", summary: "Create a named API token", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *body[account.TokenRequest]) (account.NewSession, error) {
			return api.Accounts.CreateToken(ctx, a, in.Body)
		})
}
