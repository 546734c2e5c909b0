package browser

import (
	"testing"

	"muster/e2e/kit"
)

func TestAnAdminAnswersARequestToShareEverything(t *testing.T) {
	eachScreen(t, func(_ *testing.T, s *kit.Site, open func(string) *tab) {
		church := s.Church()
		ned := s.Register("Ned Works")
		church.Call("POST /roles", kit.JSON{"name": "Liaison", "permissions": []string{"network.manage"}}).Want(201)
		church.Admit(ned, "Liaison")
		valley := ned.CreateChurch("Valley Network")
		ned.Call(church.Route("POST /move"), kit.JSON{"parent": valley.Slug, "shares": "everything"}).Want(202)
		network := church.Path("/admin-portal/network")

		asker := open("/").signIn(ned).visit(network).see("Waiting for another of your leaders")
		asker.visit(network + "/join").see("must agree to share its leaders")
		admin := open("/").signIn(church.Admin).visit(network).see("Your consent is needed")
		admin.press("Agree…").see("What may its leaders see?").press("Agree").see("Grace Chapel shares everything")
	})
}

func TestThePlatformAdminMeetsALoneAdminWhoIsNotCleared(t *testing.T) {
	eachScreen(t, func(_ *testing.T, s *kit.Site, open func(string) *tab) {
		church := s.Church()
		diocese := s.Register("Bea Bishop").CreateChurch("Diocese")
		move := kit.JSON{"parent": diocese.Slug, "shares": "everything"}
		request := church.Call("POST /move", move).Want(202).Str("id")
		diocese.Call("POST /affiliations/"+request+"/agree", kit.JSON{}).Want(200)
		rule := kit.JSON{"name": "Background check", "roles": []string{"leaders"}, "required_from": "2020-01-01"}
		church.Call("POST /clearance-types", rule).Want(201)
		clearances := church.Path("/admin-portal/safety")

		open("/").signIn(diocese.Admin).visit(church.Path("/admin-portal")).see("leaders from above too")
		ada := open("/").signIn(church.Admin).visit(clearances).see("you cannot delete it")
		ada.press("Edit").see("You can rename it")

		operator := open("/").signIn(s.PlatformAdmin())
		operator.visit("/admin/accounts/" + church.Admin.Call("GET /api/me").Str("id")).see("only working admin")
		operator.press("Grace Chapel").see("Edit details").press("Clearances").see("What is required")
	})
}
