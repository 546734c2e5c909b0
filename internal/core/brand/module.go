package brand

import (
	"muster/internal/infra/db"
)

func init() {
	db.Declare(db.Table{
		Name:    "brands",
		Fence:   db.Directory,
		Exports: db.OrgExport,
		Plain:   []string{"org_id", "name", "accent", "bar", "locked"},
		Files:   []db.FileColumn{{Name: "logo"}},
	})
}
