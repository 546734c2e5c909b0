package browser

import (
	"testing"

	"muster/e2e/kit"
)

func TestAParentConsentsAndThenLeaves(t *testing.T) {
	eachScreen(t, func(_ *testing.T, s *kit.Site, open func(string) *tab) {
		church := s.Church()
		parent := s.Register("Jen Carter")
		nora := church.Add(kit.JSON{"first_name": "Nora", "last_name": "Carter", "child": true})
		church.Call(
			"POST /join-requests/"+parent.AskToJoin(church)+"/approve",
			kit.JSON{"children": []kit.JSON{{"person_id": nora}}},
		).Want(200)
		church.Call("GET /people/" + nora).Want(200)

		jen := open("/").signIn(parent).
			menu("My family").
			press("Privacy and who looked").
			see("Ada Admin opened their record")
		jen.press("Read and consent").see("I am a parent").press("I agree").see("We have emailed you")
		jen.visit(s.LastMail(parent.Email, "Confirm your consent").Path()).
			see("Confirm your consent").
			press("Confirm").
			see("Now choose their username")
		jen.visit("/profile/data").press("Delete my account").see("only guardian of Nora Carter")
		jen.fill("Current password", kit.Password).press("Delete my account").see("Your account has been deleted")
	}, kit.WithSMTP)
}

// twoHomes is a church in which Liz has two guardians.
func twoHomes(s *kit.Site) (church kit.Org, liz string, mother, father *kit.User) {
	church = s.Church()
	mother = s.Register("Jen Carter")
	father = s.Register("Sam Carter")
	liz = church.Add(kit.JSON{"first_name": "Liz", "last_name": "Carter", "child": true})
	for _, parent := range []*kit.User{mother, father} {
		approval := kit.JSON{"children": []kit.JSON{{"person_id": liz}}}
		church.Call("POST /join-requests/"+parent.AskToJoin(church)+"/approve", approval).Want(200)
	}
	return church, liz, mother, father
}

func TestAGuardianObjectsToAnErasureAndALeaderDecides(t *testing.T) {
	eachScreen(t, func(_ *testing.T, s *kit.Site, open func(string) *tab) {
		church, liz, mother, father := twoHomes(s)
		sam := open("/").signIn(father).visit(church.Path("/people/" + liz + "/privacy"))
		sam.press("Delete their record").see("has another guardian")
		sam.fill("Type the child’s full name", "Liz Carter").press("Ask to delete it").see("Take my request back")

		jen := open("/").signIn(mother).see("Answer a request to delete")
		jen.press("Answer a request to delete").see("unless you object")
		jen.press("Object, and keep it").see("You have objected")

		ada := open("/").signIn(church.Admin).press("Decide whether to delete").see("Jen Carter objected")
		ada.press("Keep the record").see("Their record will be kept")
	})
}

func TestALeaderIsAskedBeforeRelinkingARemovedGuardian(t *testing.T) {
	eachScreen(t, func(_ *testing.T, s *kit.Site, open func(string) *tab) {
		church, liz, _, father := twoHomes(s)
		church.Call("DELETE /people/" + liz + "/guardians/" + father.PersonIn(church)).Want(204)
		ada := open("/").signIn(church.Admin).visit(church.Path("/admin-portal/people/" + liz))
		ada.see("A leader removed Sam Carter").press("Link a guardian").fill("Guardian", "Sam Carter")
		ada.pressRefused("Link", "Find out why")
		ada.press("I know about that removal").press("Link")
		ada.until(`!document.body.innerText.includes("A leader removed")`)
		father.Call(church.Route("GET /people/" + liz)).Want(200)
	})
}
