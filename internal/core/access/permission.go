package access

import "slices"

// Permission is one thing that a role allows. Roles store these keys.
type Permission string

// The permissions that a role can be given.
const (
	ViewPeople           Permission = "people.view"
	ManagePeople         Permission = "people.manage"
	ReviewRequests       Permission = "requests.review"
	AssignRoles          Permission = "roles.assign"
	ManageRoles          Permission = "roles.manage"
	ManageGroups         Permission = "groups.manage"
	StewardGroups        Permission = "groups.steward"
	SendEmail            Permission = "email.send"
	TakeTraining         Permission = "training.take"
	ManageTraining       Permission = "training.manage"
	ManageQuestionnaires Permission = "questionnaires.manage"
	ManageContent        Permission = "content.manage"
	ManageTrips          Permission = "trips.manage"
	ReviewDocuments      Permission = "documents.review"
	ManageMoney          Permission = "money.manage"
	ManageSales          Permission = "sales.manage"
	ModerateMemories     Permission = "memories.moderate"
	AnswerQuestions      Permission = "questions.answer"
	ManageClearances     Permission = "clearances.manage"
	ViewReports          Permission = "reports.view"
	ManageNetwork        Permission = "network.manage"
	ManageSettings       Permission = "settings.manage"
	ViewAudit            Permission = "audit.view"
)

// What follows from a standing, and is never stored.
const (
	// Enter is any standing at all, even one from above that sees only counts.
	Enter Permission = "enter"
	// Belong is held by every member, and by leaders above at "everything".
	Belong Permission = ""
	// SeePeople is sight of some part of the roster; roster.Sight says which.
	SeePeople  Permission = "people.some"
	SeeLeaders Permission = "people.leaders"
	// SeeGroups and EmailGroups cover all groups or only the stewarded ones.
	SeeGroups   Permission = "groups.some"
	EmailGroups Permission = "email.some"
	SeeTrips    Permission = "trips.view"
	SeeJoinCode Permission = "code.view"
	SeeResults  Permission = "results.some"
	// MovePeople is the part of ManagePeople that takes in the whole roster, children and all.
	MovePeople Permission = "people.move"
	// RecordClearances also reaches down to organizations that share only their leaders.
	RecordClearances Permission = "clearances.record"
)

// Definition is a permission in plain words.
type Definition struct {
	Key Permission `json:"key"`
	// Wording ends the sentence "This role can …".
	Wording string `json:"wording"`
	// implies are those without which it would be of no use.
	implies []Permission
}

// Catalogue lists the permissions that a role can be given.
var Catalogue = []Definition{
	{ViewPeople, "see everyone on the roster", []Permission{SeePeople, SeeLeaders, SeeGroups}},
	{ManagePeople, "add, edit, transfer and remove people", []Permission{ViewPeople, MovePeople}},
	{ReviewRequests, "invite people and decide requests to join", []Permission{ViewPeople, SeeJoinCode}},
	{AssignRoles, "give and take away roles", []Permission{ViewPeople}},
	{ManageRoles, "create and edit roles", nil},
	{ManageGroups, "create groups, place people and assign stewards", []Permission{ViewPeople}},
	{StewardGroups, "see and email the groups that they steward, with their results", []Permission{SeePeople, SeeGroups, EmailGroups, SeeResults}},
	{SendEmail, "email everyone, or any group", []Permission{ViewPeople, EmailGroups}},
	{TakeTraining, "take the training", nil},
	{ManageTraining, "write training and see who has done it", []Permission{TakeTraining, ViewPeople}},
	{ManageQuestionnaires, "write questionnaires and see all their results", []Permission{ViewPeople, SeeResults}},
	{ManageContent, "write events, resources, FAQs, focus sets and the public site", nil},
	{ManageTrips, "plan trips, and see who is going and what they still owe", []Permission{ViewPeople, SeeTrips}},
	{ReviewDocuments, "open, accept and return people's documents", []Permission{ViewPeople, SeeTrips}},
	{ManageMoney, "see everyone's money, and record charges, payments and refunds", []Permission{ViewPeople}},
	{ManageSales, "run fundraisers, see every child's sales and credit their shares", nil},
	{ModerateMemories, "approve and take down memories", nil},
	{AnswerQuestions, "answer questions from members and visitors", nil},
	{ManageClearances, "decide who needs a clearance, and record other people's", []Permission{ViewPeople, RecordClearances}},
	{ViewReports, "read reports, which hold only counts", nil},
	{ManageNetwork, "create sub-organizations and decide affiliations", []Permission{ViewReports}},
	{ManageSettings, "change the organization's settings and branding", []Permission{SeeJoinCode}},
	{ViewAudit, "read the audit log", nil},
}

var derivedWordings = map[Permission]string{
	Belong: "open the members' pages", SeePeople: "see people's records", SeeGroups: "see groups",
	EmailGroups: "send email", SeeResults: "see results", SeeJoinCode: "see the join code", SeeTrips: "see who is going on trips",
	MovePeople: "add, edit, transfer and remove people", RecordClearances: "record clearances",
}

func (p Permission) definition() Definition {
	if at := slices.IndexFunc(Catalogue, func(d Definition) bool { return d.Key == p }); at >= 0 {
		return Catalogue[at]
	}
	return Definition{Wording: derivedWordings[p]}
}

// Wording ends the sentence "This role can …".
func (p Permission) Wording() string { return p.definition().Wording }

func (p Permission) includes(other Permission) bool {
	return p == other || slices.ContainsFunc(p.definition().implies, func(implied Permission) bool { return implied.includes(other) })
}
