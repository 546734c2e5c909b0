package access

import (
	"muster/internal/infra/db"
)

func init() {
	db.Declare(
		db.Table{
			Name:    "roles",
			Fence:   db.Tenant,
			Exports: db.OrgExport,
			Plain:   []string{"org_id", "id", "key", "name", "permissions", "position"},
		},
		db.Table{
			Name:    "grants",
			Fence:   db.Tenant,
			Exports: db.OrgExport | db.PersonExport,
			Plain:   []string{"org_id", "id", "role_id", "starts_on", "ends_on", "created_at"},
			People: []db.PersonColumn{
				{Name: "person_id", UniqueWith: []string{"role_id", "starts_on", "ends_on"}},
			},
		},
		db.Table{
			Name:  "starter_roles",
			Fence: db.Global,
			Plain: []string{"kind", "key", "name", "permissions", "position"},
		},
	)
}

func init() {
	Declare(Definition{
		Key:     ViewPeople,
		Wording: "see everyone on the roster",
		Order:   10,
		Implies: []Permission{SeePeople, SeeLeaders, SeeGroups},
	})
	Declare(Definition{
		Key:     ManagePeople,
		Wording: "add, edit, transfer and remove people",
		Order:   20,
		Implies: []Permission{ViewPeople, MovePeople},
	})
	Declare(Definition{
		Key:           ReviewRequests,
		Wording:       "invite people and decide requests to join",
		Order:         30,
		Implies:       []Permission{ViewPeople, SeeJoinCode},
		AboutChildren: true,
	})
	Declare(Definition{
		Key:     AssignRoles,
		Wording: "give and take away roles",
		Order:   40,
		Implies: []Permission{ViewPeople},
	})
	Declare(Definition{
		Key:     ManageRoles,
		Wording: "create and edit roles",
		Order:   50,
	})
	Declare(Definition{
		Key:     ManageGroups,
		Wording: "create groups, place people and assign stewards",
		Order:   60,
		Implies: []Permission{ViewPeople},
	})
	Declare(Definition{
		Key:     StewardGroups,
		Wording: "see and email the groups that they steward, with their results",
		Order:   70,
		Implies: []Permission{SeePeople, SeeGroups, EmailGroups, SeeResults},
	})
	Declare(Definition{
		Key:     TakeTraining,
		Wording: "take the training",
		Order:   90,
	})
	Declare(Definition{
		Key:     ManageContent,
		Wording: "write events, resources, FAQs, focus sets and the public site",
		Order:   120,
	})
	Declare(Definition{
		Key:     ViewReports,
		Wording: "read reports, which hold only counts",
		Order:   200,
	})
	Declare(Definition{
		Key:     ManageSettings,
		Wording: "change the organization's settings and branding",
		Order:   220,
		Implies: []Permission{SeeJoinCode},
	})
	Declare(Definition{
		Key:           ViewAudit,
		Wording:       "read the audit log",
		Order:         230,
		AboutChildren: true,
	})

	Declare(Definition{Key: Enter, Wording: "open the organization"})
	Declare(Definition{Key: Belong, Wording: "open the members' pages"})
	Declare(Definition{Key: SeePeople, Wording: "see people's records"})
	Declare(Definition{Key: SeeLeaders, Wording: "see its leaders"})
	Declare(Definition{Key: SeeGroups, Wording: "see groups"})
	Declare(Definition{Key: EmailGroups, Wording: "send email"})
	Declare(Definition{Key: SeeResults, Wording: "see results", AboutChildren: true})
	Declare(Definition{Key: SeeJoinCode, Wording: "see the join code"})
	Declare(Definition{Key: RecordClearances, Wording: "record clearances"})
	Declare(Definition{
		Key:             MovePeople,
		Wording:         "add, edit, transfer and remove people",
		AboutChildren:   true,
		OpenToGuardians: true,
	})
}
