package safety

import (
	"mime"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/feature/privacy"
	"muster/internal/web/page"
)

const dataPath = "/profile/data"

func leavingRoutes(r *page.Router) {
	own := r.SignedIn().Under(dataPath)
	own.Get("", page.View(ownChildren, dataPage))
	own.Post(
		"/export",
		send(func(c *page.Context) (*privacy.Archive, error) { return c.Privacy.ExportOwn(c, c.Actor) }),
		nil,
	)
	own.Form(
		"/delete",
		page.View(
			func(c *page.Context) (privacy.DeletionPreview, error) { return c.Privacy.PreviewDeletion(c, c.Actor) },
			farewellPage,
		),
		deleteAccount,
	)

	r.Org(access.ManageSettings).
		Post(
			root+"/export",
			send(func(c *page.Context) (*privacy.Archive, error) { return c.Privacy.ExportOrg(c, c.Actor, c.Slug()) }),
			nil,
		)
	family := r.FamilyRights().Under(childPattern)
	family.Post("/export", send(func(c *page.Context) (*privacy.Archive, error) {
		return c.Privacy.ExportChild(c, c.Actor, c.Slug(), c.ID())
	}), nil)
	erasureRoutes(family.Under("/delete"))
}

func ownChildren(c *page.Context) ([]privacy.OwnChild, error) {
	return c.Privacy.OwnChildren(c, c.Actor)
}

func send(export func(*page.Context) (*privacy.Archive, error)) page.Handler {
	return func(c *page.Context) error {
		made, err := export(c)
		if err != nil {
			return err
		}
		c.W.Header().Set("Content-Type", "application/zip")
		c.W.Header().
			Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": made.Name}))
		if err := made.Write(c.R.Context(), c.W); err != nil {
			_ = c.Explain(c.R.Context(), c.R.Pattern, err)
			panic(http.ErrAbortHandler) // the browser shows a failed download
		}
		return nil
	}
}

func deleteAccount(c *page.Context) error {
	if err := c.Privacy.DeleteAccount(c, c.Actor, account.Proof{Current: c.Field("current_password")}); err != nil {
		return err
	}
	return c.Finish(c.SignOut(), "/", "Your account has been deleted.")
}
