package joining

import (
	"muster/internal/web/page"
	"muster/internal/web/paths"
	"muster/internal/web/ui"
)

func showCode(c *page.Context) error {
	code, err := c.Joining.Code(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	return c.Render(codePage(code))
}

func showPoster(c *page.Context) error {
	code, err := c.Joining.Code(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	return c.Render(posterPage(code))
}

func switchCode(c *page.Context) error {
	code, err := c.Joining.SwitchCode(c, c.Actor, c.Slug(), c.Checked("enabled"))
	return c.Finish(err,
		c.OrgPath(paths.JoinCode), ui.Either(code.Enabled, "The join code is on.", "The join code is off."))
}

func confirmReplaceCode(c *page.Context) error {
	return c.Render(ui.Confirm(ui.Confirmation{
		Title: "Replace the join code?",
		Consequence: "The current code, its link and every printed poster stop working at once. " +
			"Members and waiting requests are not affected.",
		Button: "Replace code",
		Back:   c.OrgPath(paths.JoinCode),
	}))
}

func replaceCode(c *page.Context) error {
	_, err := c.Joining.ReplaceCode(c, c.Actor, c.Slug())
	return c.Finish(err, c.OrgPath(paths.JoinCode), "This is your new join code. The old one no longer works.")
}
