package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"time"

	"muster/internal/app"
	"muster/internal/infra/paging"
)

type outboxCommand struct {
	storageFlags
	Search string `arg:"" optional:"" help:"Words to look for in the address and subject."`
	Limit  int    `default:"20" help:"How many of the newest messages to show, up to 200."`
	JSON   bool   `name:"json" help:"Print JSON, newest first."`
}

func (c outboxCommand) Run(ctx context.Context, out io.Writer) error {
	return c.withSite(ctx, func(site *app.App) error {
		page, err := site.Outbox.List(ctx, paging.Query{Limit: c.Limit, Q: c.Search})
		if err != nil {
			return err
		}
		if c.JSON {
			return json.NewEncoder(out).Encode(page)
		}
		if len(page.Items) == 0 {
			fmt.Fprintln(out, "No messages.")
		}
		// The newest goes last, next to the prompt.
		for _, m := range slices.Backward(page.Items) {
			fmt.Fprintf(out,
				"To: %s\nSubject: %s\nDate: %s\nStatus: %s\n",
				m.To,
				m.Subject,
				m.CreatedAt.Local().Format(time.RFC1123),
				m.Status)
			if m.LastError != "" {
				fmt.Fprintf(out, "Error: %s\n", m.LastError)
			}
			fmt.Fprintf(out, "\n%s\n----\n", m.Text)
		}
		return nil
	})
}
