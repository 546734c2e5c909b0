package portal

import (
	"github.com/a-h/templ"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/form"
	"muster/internal/web/formui"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

const (
	settingsPath  = root + "/settings"
	codePath      = settingsPath + "/join-code"
	securityPath  = settingsPath + "/security"
	posterPath    = root + "/poster"
	questionsPath = settingsPath + "/questions"
)

var settingsTabs = []struct {
	label, path string
	need        access.Permission
}{
	{"Details", settingsPath, access.ManageSettings},
	{"Branding", brandingPath, access.ManageSettings},
	{"Web address", addressPath, access.ManageSettings},
	{"Join code", codePath, access.ManageSettings},
	{"Questions", questionsPath, access.ManageSettings},
	{"Custom fields", fieldsPath, access.ManageSettings},
	{"Requests", settingsPath + "/requests", access.ReviewRequests},
	{"Security", securityPath, access.ManageSettings},
}

var signUpQuestions = formui.Builder{
	Home: func(c *page.Context) string { return c.OrgPath(questionsPath) },
	Load: func(c *page.Context) (form.Form, error) { return c.Onboarding.Questions(c, c.Actor, c.Slug()) },
	Edit: func(c *page.Context, edit form.Edit) error {
		_, err := c.Onboarding.EditQuestions(c, c.Actor, c.Slug(), edit)
		return err
	},
}

func settingsRoutes(r *page.Router) {
	r.Org(access.SeeJoinCode).Get(posterPath, showPoster)
	manage := r.Org(access.ManageSettings)
	manage.Form(settingsPath, showOrg(detailsPage), saveDetails)
	manage.Form(securityPath, showOrg(securityPage), saveSecurity)
	manage.Form(codePath, showCode, switchCode)
	manage.Form(codePath+"/replace", confirmReplaceCode, replaceCode)
	brandingRoutes(manage)
	manage.Get(questionsPath, showQuestions)
	signUpQuestions.Routes(manage.Under(questionsPath))
}

func showOrg(view func(org.Organization) templ.Component) page.Handler {
	return func(c *page.Context) error {
		o, err := c.Orgs.Get(c, c.Actor, c.Slug())
		if err != nil {
			return err
		}
		return c.Render(view(o))
	}
}

func saveSecurity(c *page.Context) error {
	return c.Finish(c.Orgs.RequireSecondFactor(c, c.Actor, c.Slug(), c.Checked("enabled")), c.OrgPath(securityPath), "Saved.")
}

func saveDetails(c *page.Context) error {
	_, err := c.Orgs.Update(c, c.Actor, c.Slug(), ui.ReadDetails(c.Field))
	return c.Finish(err, c.OrgPath(settingsPath), "Details saved.")
}

func showCode(c *page.Context) error {
	code, err := c.Onboarding.Code(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	return c.Render(codePage(code))
}

func showPoster(c *page.Context) error {
	code, err := c.Onboarding.Code(c, c.Actor, c.Slug())
	if err != nil {
		return err
	}
	return c.Render(posterPage(code))
}

func switchCode(c *page.Context) error {
	code, err := c.Onboarding.SwitchCode(c, c.Actor, c.Slug(), c.Checked("enabled"))
	return c.Finish(err, c.OrgPath(codePath), ui.Either(code.Enabled, "The join code is on.", "The join code is off."))
}

func confirmReplaceCode(c *page.Context) error {
	return c.Render(ui.Confirm(ui.Confirmation{
		Title:       "Replace the join code?",
		Consequence: "The current code, its link and every printed poster stop working at once. Members and waiting requests are not affected.",
		Button:      "Replace code", Back: c.OrgPath(codePath),
	}))
}

func replaceCode(c *page.Context) error {
	_, err := c.Onboarding.ReplaceCode(c, c.Actor, c.Slug())
	return c.Finish(err, c.OrgPath(codePath), "This is your new join code. The old one no longer works.")
}

func showQuestions(c *page.Context) error {
	questions, err := signUpQuestions.Load(c)
	if err != nil {
		return err
	}
	return c.Render(questionsPage(questions))
}
