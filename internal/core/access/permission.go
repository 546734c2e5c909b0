package access

// Permission is one thing that a role allows. Roles store these keys.
type Permission string

// The permissions.
const (
	// Belong is held by every member.
	Belong         Permission = ""
	ViewPeople     Permission = "people.view"
	ManagePeople   Permission = "people.manage"
	ReviewRequests Permission = "requests.review"
	AssignRoles    Permission = "roles.assign"
	ManageSettings Permission = "settings.manage"
	ViewAudit      Permission = "audit.view"
)

// implies names the permission without which another would be of no use.
var implies = map[Permission]Permission{ManagePeople: ViewPeople, ReviewRequests: ViewPeople, AssignRoles: ViewPeople}

// Wording ends the sentence "This role can …".
func (p Permission) Wording() string { return wordings[p] }

var wordings = map[Permission]string{
	Belong:         "open the members' pages",
	ViewPeople:     "see everyone on the roster",
	ManagePeople:   "add, edit and remove people",
	ReviewRequests: "invite people and decide requests to join",
	AssignRoles:    "give and take away roles",
	ManageSettings: "change the organization's settings",
	ViewAudit:      "read the audit log",
}
