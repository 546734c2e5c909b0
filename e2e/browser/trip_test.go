package browser

import (
	"fmt"
	"testing"

	"muster/e2e/kit"
)

// set fills in a date or a time, which typing does differently in each locale.
func (b *tab) set(labelsAndValues ...string) *tab {
	b.t.Helper()
	for i := 0; i < len(labelsAndValues); i += 2 {
		b.until(
			fmt.Sprintf(
				`((field) => field && (field.value = %q))(%s?.control)`,
				labelsAndValues[i+1],
				find("label", labelsAndValues[i]),
			),
		)
	}
	return b
}

func TestATripFromCreationToAnAcceptedDocumentAndAnApprovedMemory(t *testing.T) {
	eachScreen(t, func(_ *testing.T, s *kit.Site, open func(string) *tab) {
		church := s.Church()
		parent := s.Register("Jen Carter")
		liz := church.Add(kit.JSON{
			"first_name": "Liz",
			"last_name":  "Carter",
			"birthdate":  s.Clock.Now().AddDate(-14, 0, 0).Format("2006-01-02"),
		})
		church.Call("PUT /people/" + liz + "/guardians/" + church.Admit(parent)).Want(204)

		ada := open("/").signIn(church.Admin).
			press("Plan your first trip").
			fill("Name", "Mission trip", "Cost", "$1,250", "Places", "12")
		ada.set("First day", "2099-07-03", "Last day", "2099-07-09").
			press("Show it on").
			press("Save trip").
			see("Nobody has enrolled")
		ada.press("Require a document").
			see("How is it provided?").
			fill("Name", "Passport").
			press("Save").
			see("to-do lists")
		ada.press("Require a document").
			fill("Name", "Permission slip", "Words to sign", "She may go.").
			press("Sign here").
			press("Save").
			until(find("strong", "Permission slip"))

		jen := open(church.Path("/")).see("Coming trip").
			signIn(parent).
			menu("Trips").
			press("Mission trip").
			press("Enroll Liz").
			see("Liz Carter has a place")
		jen.menu("Home").
			press("Sign “Permission slip”").
			see("She may go.").
			fill("Your full name", "Jen Carter").
			press("Sign").
			see("Signed. Thank you")
		jen.press("Passport").
			pressRefused("Upload", "Choose a PDF or a photo").
			upload("upright.heic").
			press("Upload").
			see("A leader will check it")
		ada.menu("Dashboard").
			press("Check 1 document").
			see("To be checked").
			press("To be checked").
			see("Sent by").
			press("Accept").
			see("Passport for Liz Carter: Accepted")
		jen.menu("My family").
			see("Has a place").
			press("Give them a sign-in").
			fill("Their password", kit.Password).
			press("Save sign-in").
			see("The sign-in is ready")

		student := open("/").signIn(&kit.User{Email: "liz.carter"}).
			see("Hi, Liz").
			press("Share a memory").
			fill("What happened?", "We built a roof.")
		student.upload("upright.jpg").press("Send").see("Waiting for approval")
		ada.menu("Dashboard").
			press("Review 1 memory").
			press("We built a roof").
			press("Approve").
			see("It is in the gallery")
		student.menu("Memories").
			see("We built a roof.").
			until(`document.querySelector(".gallery img").naturalWidth > 0`)

		jen.menu("Payments").
			press("I have paid").
			see("How did you pay?").
			fill("Amount", "250").
			press("Cash").
			press("Report it").
			see("waiting to be confirmed")
		ada.menu("Money").see("To decide").press("Confirm").see("$1,000 is owed").press("Liz Carter").see("History")

		ada.menu("Calendar").
			see("Times are local").
			press("New event").
			fill("Title", "Supper").
			set("First day", "2099-07-01").
			press("Ask families").
			press("Save event").
			see("Who is coming?")
		ada.press("Going").press("Send reply").see("1 of 1 who replied")
	})
}
