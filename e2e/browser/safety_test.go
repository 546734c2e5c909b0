package browser

import (
	"testing"

	"muster/e2e/kit"
)

func TestAParentConsentsAndThenLeaves(t *testing.T) {
	eachScreen(t, func(_ *testing.T, s *kit.Site, open func(string) *tab) {
		church, parent := s.Church(), s.Register("Jen Carter")
		nora := church.Add(kit.JSON{"first_name": "Nora", "last_name": "Carter", "child": true})
		church.Call("POST /join-requests/"+parent.Ask(church)+"/approve", kit.JSON{"children": []kit.JSON{{"person_id": nora}}}).Want(200)
		church.Call("GET /people/" + nora).Want(200)

		jen := open("/").signIn(parent).menu("My family").press("Privacy and who looked").see("Ada Admin opened their record")
		jen.press("Read and consent").see("I am a parent").press("I agree").see("We have emailed you")
		jen.visit(s.LastMail(parent.Email, "Confirm your consent").Path()).see("Confirm your consent").press("Confirm").see("Now choose their username")
		jen.visit("/profile/data").press("Delete my account").see("only guardian of Nora Carter")
		jen.fill("Current password", kit.Password).press("Delete my account").see("Your account has been deleted")
	}, kit.WithSMTP)
}
