package e2e

import (
	"testing"

	"muster/e2e/kit"
)

func TestAnUnapprovedMemoryStaysWithinTheFamily(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		church := s.Church()
		jen := s.Register("Jen Carter")
		other := s.Register("Oth Er")
		liz := church.Add(aged(s, "Liz", 14, 0))
		sister := church.Add(aged(s, "Nora", 15, 0))
		admitParent(jen, church, liz, sister)
		newRole(church, "Clerk", "people.manage", "documents.review")
		church.Admit(other, "Clerk")
		author := giveSignIn(s, church, jen, liz, "liz")
		sibling := giveSignIn(s, church, jen, sister, "nora")
		author.Call(church.Route("POST /memories"), obj{"text": "x", "photos": [][]byte{[]byte("<svg/>")}}).
			Refuses("photos", "not a JPEG")
		path := "/memories/" + author.Call(church.Route("POST /memories"), obj{
			"text":   "Sunset",
			"photos": [][]byte{kit.Photo(s.T, "upright.jpg")},
		}).Want(201).
			Str("id")
		sees := func(status int, users ...*kit.User) {
			for _, u := range users {
				for _, part := range []string{"", "/photos/1", "/photos/1?small=true"} {
					u.Call(church.Route("GET " + path + part)).Want(status)
					u.Open(church.Path(path + part)).Want(status)
				}
				u.Call(church.Route("GET /memories")).Is("items.#", map[int]string{200: "1", 404: "0"}[status])
			}
		}
		sees(200, author, jen, church.Admin)
		sees(404, sibling, other)
		jen.Call(church.Route("PUT "+path+"/status"), obj{"status": "approved"}).Want(403)

		church.Call("PUT "+path+"/status", obj{"status": "approved"}).Want(204)
		sees(404, sibling, other)
		signForm(church, liz, jen).Want(204)
		sees(200, sibling, other)
		sibling.Call(church.Route("GET "+path)).Is("author", "Liz")
		other.Call(church.Route("DELETE " + path)).Want(403)
		s.Visitor().Open(church.Path("/")).Lacks("Sunset", "Liz")
		church.Call("PUT "+path+"/status", obj{"status": "declined", "reason": "Ask first."}).Want(204)
		sees(404, sibling, other)
		author.Call("GET /api/notifications").Has("Ask first.")
		s.WantMails(0, "liz@students.invalid", "")
		jen.Call(church.Route("DELETE " + path)).Want(204)
		s.AwaitJobs()
		s.WantFiles(0)
	})
}
