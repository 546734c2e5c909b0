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
	answer(api, op{route: "GET /api/notifications", summary: "List notifications, newest first"},
		func(ctx context.Context, a access.Actor, in *paging.Query) (inbox Inbox, err error) {
			if inbox.Page, err = api.Notify.Inbox(ctx, a, *in); err != nil {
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
