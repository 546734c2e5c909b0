package browser

import (
	"testing"

	"muster/e2e/kit"
)

func TestAStewardsGroupAndASubOrganization(t *testing.T) {
	eachScreen(t, func(_ *testing.T, s *kit.Site, open func(string) *tab) {
		church := s.Church()
		val := s.Register("Val Unteer")
		pat := s.Register("Pat Lee")
		church.Admit(val, "Volunteer")
		church.Admit(pat)
		ada := open("/").signIn(church.Admin).
			menu("Groups").
			press("New group").
			fill("Name", "Choir").
			press("Save").
			see("Add a steward")
		ada.fill("Add someone", "pat").press("Pat Lee").press("Add").see("Added.")
		ada.fill("Add a steward", "val").
			press("Val Unteer").
			press("Assign").
			until(`document.querySelectorAll("[name=remove]").length === 2`)
		open("/").signIn(val).menu("Groups").press("Choir").see("pat.lee@example.org")

		ada.menu("Roles").
			press("New role").
			fill("Name", "Treasurer").
			press("Read reports").
			see("This role can").
			press("Save role").
			see("Can read reports")
		ada.menu("Network").
			press("New sub-organization").
			see("What is it?").
			fill("Name", "Youth Ministry", "What is it?", "Min").
			press("Create").
			see("Youth Ministry")
		ada.visit(church.Path("/admin-portal/network")).see("you get everything").menu("Reports").see("Directly below")

		member := open("/").signIn(pat).
			menu("My organizations").
			press("Transfer").
			fill("Transfer to", "youth-ministry\r")
			// Enter, as suggestions move the button
		member.until(find("button", "Start"))
		member.see("Youth Ministry").press("Start").see("Waiting")
		ada.visit("/youth-ministry/admin-portal/transfers").see("Pat Lee").press("Agree").see("moves")
	})
}
