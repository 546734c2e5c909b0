package access

import (
	"slices"

	"muster/internal/infra/msg"
)

// Permission is one thing that a role allows. Roles store these keys. The zero value admits nobody.
type Permission string

// The permissions that a role can be given, and that no one feature owns. A feature declares its own in module.go.
const (
	ViewPeople     Permission = "people.view"
	ManagePeople   Permission = "people.manage"
	ReviewRequests Permission = "requests.review"
	AssignRoles    Permission = "roles.assign"
	ManageRoles    Permission = "roles.manage"
	ManageGroups   Permission = "groups.manage"
	StewardGroups  Permission = "groups.steward"
	TakeTraining   Permission = "training.take"
	ManageContent  Permission = "content.manage"
	ViewReports    Permission = "reports.view"
	ManageSettings Permission = "settings.manage"
	ViewAudit      Permission = "audit.view"
)

// These permissions follow from a standing or from other permissions. A role never stores them.
const (
	// Enter is held by anyone with a standing, even a leader above who sees only counts.
	Enter Permission = "enter"
	// Belong is held by every member, and by leaders above with whom everything is shared.
	Belong Permission = "belong"
	// SeePeople allows seeing some part of the roster. roster.Sight says which part.
	SeePeople  Permission = "people.some"
	SeeLeaders Permission = "people.leaders"
	// SeeGroups and EmailGroups cover all groups or only the stewarded ones.
	SeeGroups   Permission = "groups.some"
	EmailGroups Permission = "email.some"
	SeeJoinCode Permission = "code.view"
	SeeResults  Permission = "results.some"
	// MovePeople is the part of ManagePeople that needs access to children, such as merging and transferring.
	MovePeople Permission = "people.move"
	// RecordClearances also reaches down to organizations that share only their leaders.
	RecordClearances Permission = "clearances.record"
)

// Definition says what a permission is.
type Definition struct {
	Key Permission `json:"key"`
	// Wording ends the sentence "This role can …".
	Wording msg.English `json:"wording"`
	// Order is its place in the role editor. With none, it cannot be chosen, and only follows from others.
	Order int `json:"-"`
	// Implies lists the permissions that come with it, because it would be useless without them.
	Implies []Permission `json:"-"`
	// AboutChildren marks a permission whose pages always show children. A lapsed clearance suspends it.
	AboutChildren bool `json:"-"`
	// OpenToGuardians marks one whose pages a guardian also sees, for their own child.
	OpenToGuardians bool `json:"-"`
}

var (
	definitions = map[Permission]Definition{}
	catalog     []Definition
)

// Declare adds a permission while the program starts, and returns its key.
func Declare(d Definition) Permission {
	if _, isTaken := definitions[d.Key]; isTaken {
		panic("two features declare the permission " + d.Key)
	}
	definitions[d.Key] = d
	if d.Order > 0 {
		catalog = append(catalog, d)
		slices.SortFunc(catalog, func(a, b Definition) int { return a.Order - b.Order })
	}
	return d.Key
}

// Catalog lists the permissions that a role can be given. Callers must not change the list.
func Catalog() []Definition { return catalog }

// Wording ends the sentence "This role can …".
func (p Permission) Wording() msg.English { return definitions[p].Wording }

// isDeclared keeps a forgotten or mistyped permission from admitting anyone, even an admin.
func (p Permission) isDeclared() bool { return definitions[p].Key != "" }

func (p Permission) isAboutChildren() bool { return definitions[p].AboutChildren }

func (p Permission) includes(other Permission) bool {
	if p == other {
		return true
	}
	return slices.ContainsFunc(definitions[p].Implies, func(implied Permission) bool { return implied.includes(other) })
}
