// Package paths names the pages that more than one area links to.
package paths

// The leaders' pages, which follow /{slug}.
const (
	Dashboard = "/admin-portal"

	People      = Dashboard + "/people"
	Imports     = Dashboard + "/imports"
	Duplicates  = Dashboard + "/duplicates"
	Requests    = Dashboard + "/requests"
	Invitations = Requests + "/invitations"
	Poster      = Dashboard + "/poster"

	Settings        = Dashboard + "/settings"
	Branding        = Settings + "/branding"
	WebAddress      = Settings + "/address"
	JoinCode        = Settings + "/join-code"
	SignUpQuestions = Settings + "/questions"
	CustomFields    = Settings + "/fields"
	Security        = Settings + "/security"
)

// NewUnit is where someone proposes a unit that they could not find. It is outside any organization.
const NewUnit = "/welcome/new-unit"
