package api

import (
	"context"

	"muster/internal/core/access"
	"muster/internal/core/notify"
	"muster/internal/infra/paging"
)

// Inbox is a page of notifications, with the count of all that are unread.
type Inbox struct {
	paging.Page[notify.Notification]
	Unread int64 `json:"unread"`
}

func (api *API) notifications() {
	api.tag = "Notifications"
	api.channels()
	answer(api, op{route: "GET /api/notifications", summary: "List notifications, newest first"},
		func(ctx context.Context, a access.Actor, in *paging.Query) (inbox Inbox, err error) {
			inbox.Page, err = api.Notify.Inbox(ctx, a, *in)
			if err != nil {
				return inbox, err
			}
			inbox.Unread, err = api.Notify.Unread(ctx, a)
			return inbox, err
		})
	act(api, op{route: "POST /api/notifications/read", summary: "Mark every notification as read"},
		func(ctx context.Context, a access.Actor, _ *none) error { return api.Notify.MarkAllRead(ctx, a) })
	act(api, op{route: "POST /api/notifications/{id}/read", summary: "Mark a notification as read"},
		func(ctx context.Context, a access.Actor, in *ByID) error {
			_, err := api.Notify.MarkRead(ctx, a, in.id())
			return err
		})
}

// Preferences are the topics to change.
type Preferences struct {
	Preferences []notify.Preference `json:"preferences"`
}

// Phone is a phone number.
type Phone struct {
	Phone string `json:"phone" doc:"Required."`
}

// Code is a one-time code.
type Code struct {
	Code string `json:"code" doc:"Required."`
}

func (api *API) channels() {
	answer(api, op{route: "GET /api/me/notification-settings", summary: "Show how the caller is notified"},
		func(ctx context.Context, a access.Actor, _ *none) (notify.Settings, error) {
			return api.Notify.Settings(ctx, a)
		})
	act(api, op{route: "PUT /api/me/notification-settings", summary: "Choose the channels of some topics"},
		func(ctx context.Context, a access.Actor, in *body[Preferences]) error {
			return api.Notify.SetPreferences(ctx, a, in.Body.Preferences)
		})
	act(api, op{route: "POST /api/me/texts", summary: "Opt in to texts; a code is sent to the number"},
		func(ctx context.Context, a access.Actor, in *body[Phone]) error {
			return api.Notify.StartTexts(ctx, a, in.Body.Phone)
		})
	act(api, op{route: "POST /api/me/texts/confirm", summary: "Turn texts on with the code"},
		func(ctx context.Context, a access.Actor, in *body[Code]) error {
			return api.Notify.ConfirmTexts(ctx, a, in.Body.Code)
		})
	act(api, op{route: "DELETE /api/me/texts", summary: "Turn texts off"},
		func(ctx context.Context, a access.Actor, _ *none) error { return api.Notify.StopTexts(ctx, a) })
}
