package browser

import (
	"strings"
	"testing"

	"muster/e2e/kit"
)

func TestFromTheLandingPageToAnApprovedMembership(t *testing.T) {
	eachScreen(t, func(t *testing.T, _ *kit.Site, open func(string) *tab) {
		ada := open("/").see("Know who belongs").press("Start your organization").adult().see("first admin")
		ada.fill("Organization name", "Église Saint-Étienne", "City", "Boulder", "State", "CO").
			see("/eglise-saint-etienne is available")
		if zone := ada.value("Time zone"); zone != "America/Denver" {
			t.Errorf("the time zone is %q", zone)
		}
		ada.fill("Contact email", "office@example.org", "Contact phone", "303 555 0100", "Your full name",
			"Ada O'Brien", "Email address", "ada@example.org")
		ada.fill("Password", "password1234").pressRefused("Create organization", "too common")
		ada.fill("Password", kit.Password).press("Create organization").see("Nobody is waiting")
		code := eval[string](ada, `document.querySelector(".join-code").innerText`)
		ada.press("Poster").see("Point your phone")
		ada.menu("Settings").
			see("Save details").
			press("Questions").
			see("No questions").
			press("Add a question").
			see("Kind of answer")
		ada.fill("Question", "Are you new here?").
			press("Yes or no").
			press("An answer is required").
			press("Save question").
			see("Question added")

		pat := open("/").press("Join with a code").
			see("Enter your join code").
			fill("Join code", strings.ToLower(code)).
			press("Continue")
		pat.see("Join Église Saint-Étienne").
			adult().
			fill("Your full name", "Pat Lee", "Email address", "pat@example.org", "Password", kit.Password).
			press("Create account")
		pat.see("Not yours?").
			fill("Phone number", "3035550142", "Message", "We met on Sunday.").
			press("Yes").
			press("Send request").
			see("Your request is in")

		ada.menu("Dashboard").see("We met on Sunday.").press("Deny").see("They will read this").press("Go back")
		ada.press("Approve").see("Approve Pat Lee").press("Approve").see("Pat Lee is now a member")
		pat.see("Your request was approved").menu("Profile").see("Your profile").press("Security").see("This device")
		ada.menu("People").see("2 people on the roster").press("Pat Lee").see("(303) 555-0142")
		ada.menu("Audit log").see("Ada O'Brien approved the request from Pat Lee")
	})
}
