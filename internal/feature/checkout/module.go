package checkout

import (
	"muster/internal/core/module"
	"muster/internal/infra/db"
)

func init() {
	db.Declare(
		db.Table{
			Name:    "stripe_connections",
			Fence:   db.Tenant,
			Plain:   []string{"org_id", "live", "banks", "changed_at", "heard_at"},
			Secrets: []string{"sealed"},
		},
		db.Table{
			Name:    "checkouts",
			Fence:   db.Both,
			Exports: db.OrgExport | db.AccountExport,
			Plain: []string{
				"org_id", "id", "account_id", "amount", "currency", "status", "session_id", "intent_id",
				"created_at", "check_at",
			},
			Secrets: []string{"url"},
		},
		db.Table{
			Name:    "checkout_shares",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "id", "checkout_id", "amount", "entry_id"},
			People: []db.PersonColumn{
				{Name: "person_id", KeptOnErasure: true},
			},
		},
		db.Table{
			Name:    "checkout_returns",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain: []string{
				"org_id", "id", "checkout_id", "share_id", "stripe_id", "amount", "status", "entries",
			},
		},
		db.Table{
			Name:         "saved_methods",
			Fence:        db.Both,
			Exports:      db.AccountExport,
			Plain:        []string{"org_id", "id", "account_id", "customer_id", "method_id"},
			PersonalText: []string{"label"},
		},
	)
}

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{
		// This also runs each minute by itself. It is here so that a failure that lasts is logged like the others.
		Hourly: []module.Step{
			{Name: "online payments", Run: s.Reconcile},
		},
		WaitingTasks: s.waitingTasks,
	}
}
