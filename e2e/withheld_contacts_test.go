package e2e

import (
	"testing"

	"muster/e2e/kit"
)

func wantNoSecretsIn(t *testing.T, o kit.Org) {
	o.Call("GET /join-requests").Want(200).Lacks(mothersSecrets...)
	unzip(t, o.Call("POST /export")).Has("Jen").Lacks(mothersSecrets...)
}

func TestAFatherWhoLeavesFirstStillDoesNotLearnTheMothersHome(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		f := newSeparated(s)
		his := f.father.CreateChurch("Hill Chapel")
		f.father.Call(f.church.Route("DELETE /people/" + f.father.PersonIn(f.church))).Want(204)

		move := obj{"to": his.Slug, "family": true}
		id := f.mother.Call(f.church.Route("POST /transfers"), move).Want(201).Str("id")
		his.Call("POST /transfers/"+id+"/agree").Want(200).Is("status", "completed")
		wantNoSecretsIn(t, his)
	})
}

func TestAMotherWhoFollowsHerChildKeepsHerHomePrivate(t *testing.T) {
	ways := map[string]func(f separated, his kit.Org){
		"she asks to join": func(f separated, his kit.Org) { his.Admit(f.mother) },
		"she transfers": func(f separated, his kit.Org) {
			move := obj{"to": his.Slug, "family": true}
			id := f.mother.Call(f.church.Route("POST /transfers"), move).Want(201).Str("id")
			his.Call("POST /transfers/"+id+"/agree").Want(200).Is("status", "completed")
		},
		"she joins, is removed, and joins again": func(f separated, his kit.Org) {
			his.Call("DELETE /people/" + his.Admit(f.mother)).Want(204)
			his.Admit(f.mother)
		},
	}
	for name, follow := range ways {
		t.Run(name, func(t *testing.T) {
			kit.Each(t, func(t *testing.T, s *kit.Site) {
				f := newSeparated(s)
				his, path := f.moveToFathersChurch()
				f.church.Call("POST "+path+"/agree").Want(200).Is("status", "completed")

				follow(f, his)
				wantNoSecretsIn(t, his)
			})
		})
	}
}

func TestAGuardianCanChooseToShareWithheldContacts(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		const offer = "Your contact details are private here"
		f := newSeparated(s)
		his, path := f.moveToFathersChurch()
		f.mother.Call("POST /api/me"+path+"/agree").Want(200).Is("status", "completed")
		record := "GET /people/" + f.mother.PersonIn(his)
		his.Call(record).Want(200).Is("contacts_withheld", "true", "email", "")
		f.mother.Open(his.Path("/parent-portal")).Want(200).Has(offer)

		f.mother.Open(his.Path("/parent-portal/share-contacts")).Want(200).Has("You cannot take this back")
		f.mother.Send(his.Path("/parent-portal/share-contacts")).Want(303)
		his.Call(record).Want(200).Is("email", f.mother.Email, "address", "9 Hidden Lane").Lacks("contacts_withheld")
		f.mother.Open(his.Path("/parent-portal")).Want(200).Lacks(offer)
		his.Call("GET /audit").Want(200).Has("Jen Carter shared their contact details")
	})
}
