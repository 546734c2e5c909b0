package sales

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

// ManageSales lets a role run fundraisers, see every child's sales and credit their shares.
var ManageSales = access.Declare(access.Definition{
	Key:           "sales.manage",
	Wording:       "run fundraisers, see every child's sales and credit their shares",
	Order:         160,
	AboutChildren: true,
})

func init() {
	db.Declare(
		db.Table{
			Name:    "fundraisers",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "id", "content"},
		},
		db.Table{
			Name:    "orders",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "id", "fundraiser_id", "items", "status"},
			People: []db.PersonColumn{
				{Name: "person_id", KeptOnErasure: true, BlankedOnErasure: []string{"customer"}},
			},
			PersonalText: []string{"customer"},
		},
	)
}

// Module says that this feature does nothing beyond its own pages.
func (*Service) Module() module.Module { return module.Module{} }
