// Package privacy is the pages for downloading and deleting one's data, or a child's.
package privacy

import (
	"mime"
	"net/http"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/feature/privacy"
	"muster/internal/feature/safety"
	"muster/internal/web/page"
	"muster/internal/web/paths"
)

// Routes adds the area's pages.
func Routes(r *page.Router) {
	own := r.SignedIn().Under(paths.OwnData)
	own.Get("", page.View(ownChildren, dataPage))
	own.Post("/export", downloadArchive(exportOwn), nil)
	own.Form("/delete", page.View(previewDeletion, deleteAccountPage), deleteAccount)

	r.Org(access.ManageSettings).Post(safety.ClearancesPath+"/export", downloadArchive(exportOrg), nil)

	r.FamilyRights().Post("/people/{id}/privacy/export", downloadArchive(exportChild), nil)
}

func ownChildren(c *page.Context) ([]privacy.OwnChild, error) {
	return c.Privacy.OwnChildren(c, c.Actor)
}

func previewDeletion(c *page.Context) (privacy.DeletionPreview, error) {
	return c.Privacy.PreviewDeletion(c, c.Actor)
}

func exportOwn(c *page.Context) (*privacy.Archive, error) { return c.Privacy.ExportOwn(c, c.Actor) }

func exportOrg(c *page.Context) (*privacy.Archive, error) {
	return c.Privacy.ExportOrg(c, c.Actor, c.Slug())
}

func exportChild(c *page.Context) (*privacy.Archive, error) {
	return c.Privacy.ExportChild(c, c.Actor, c.Slug(), c.ID())
}

func downloadArchive(export func(*page.Context) (*privacy.Archive, error)) page.Handler {
	return func(c *page.Context) error {
		made, err := export(c)
		if err != nil {
			return err
		}
		c.W.Header().Set("Content-Type", "application/zip")
		attachment := mime.FormatMediaType("attachment", map[string]string{"filename": made.Name})
		c.W.Header().Set("Content-Disposition", attachment)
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
