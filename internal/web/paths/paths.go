// Package paths names the pages that more than one area links to.
package paths

// These are the leaders' pages. Each path follows /{slug}.
const (
	Dashboard = "/admin-portal"

	People      = Dashboard + "/people"
	Imports     = Dashboard + "/imports"
	Duplicates  = Dashboard + "/duplicates"
	Requests    = Dashboard + "/requests"
	Invitations = Requests + "/invitations"
	Mailings    = Dashboard + "/email"
	Poster      = Dashboard + "/poster"

	Settings        = Dashboard + "/settings"
	Branding        = Settings + "/branding"
	WebAddress      = Settings + "/address"
	JoinCode        = Settings + "/join-code"
	SignUpQuestions = Settings + "/questions"
	CustomFields    = Settings + "/fields"
	Security        = Settings + "/security"
)

// Family is a guardian's page about their children, which follows /{slug}.
const Family = "/parent-portal"

// NewUnit is where someone proposes a unit that they could not find. It is outside any organization.
const NewUnit = "/welcome/new-unit"

// OwnData is where an account downloads its data, or is deleted. It is outside any organization.
const OwnData = "/profile/data"
