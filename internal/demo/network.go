package demo

import (
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/brand"
	"muster/internal/core/group"
	"muster/internal/core/org"
	"muster/internal/core/roster"
	"muster/internal/feature/console"
	"muster/internal/feature/form"
	"muster/internal/feature/library"
	"muster/internal/feature/mailing"
	"muster/internal/feature/network"
	"muster/internal/feature/questionnaire"
	"muster/internal/feature/transfer"
	"muster/internal/infra/spam"
)

func (s seeder) personIn(in sampleOrg, name string) uuid.UUID {
	m, _ := s.as(name).Membership(in.Slug)
	return m.PersonID
}

// inDays is the date that many days after today, by the real clock and not the site's.
func inDays(days int) string { return time.Now().AddDate(0, 0, days).Format(time.DateOnly) }

func (s seeder) suborg(parent sampleOrg, kind, name, city, admin string) sampleOrg {
	sub := network.Suborg{Name: name, Kind: kind, City: city, AdminID: s.personIn(parent, admin)}
	return sampleOrg{admin: admin, Founded: must(s.Network.CreateSuborg(s.ctx, s.as(parent.admin), parent.Slug, sub))}
}

// network puts the church under the diocese, beside churches that the diocese created.
func (s seeder) network(diocese, church sampleOrg) (sister sampleOrg) {
	asked := must(
		s.Network.Move(s.ctx, s.as(churchAdmin), church.Slug, network.Move{
			Parent: &diocese.Slug,
			Shares: network.Leaders,
		}),
	)
	must(s.Network.Agree(s.ctx, s.as(dioceseAdmin), diocese.Slug, asked.ID, ""))
	deanery := s.suborg(diocese, "association", "North Deanery", "Rockford", dioceseAdmin)
	sister = s.suborg(deanery, "church", "Holy Cross", "Rockford", dioceseAdmin)
	s.suborg(diocese, "church", "St. Anne’s", "Peoria", "Walter Ng")
	s.suborg(church, "ministry", "St. Brendan’s Children’s Ministry", "", "Hannah Park")
	for i, name := range []string{"Edith Moore", "Frank Moore", "Lily Moore", "Noah Berg"} {
		s.add(sister, name, []int{0, 0, 8, 14}[i])
	}

	bishop := s.as(dioceseAdmin)
	check(
		s.Brands.Set(s.ctx, bishop, diocese.Slug, brand.Choice{
			Name:   "Diocese of the Prairie",
			Accent: "#5b3a8c",
			Bar:    "#33234f",
		}),
	)
	check(s.Brands.SetLogo(s.ctx, bishop, diocese.Slug, samplePicture(2)))
	check(
		s.Brands.Set(s.ctx, s.as(churchAdmin), church.Slug, brand.Choice{
			Name:   "St. Brendan’s",
			Accent: "#1f5c8a",
			Bar:    "#ffffff",
		}),
	)
	must(s.Library.Save(s.ctx, bishop, diocese.Slug, library.Focus, uuid.Nil, library.Content{
		Title:    "A season of welcome",
		Span:     access.Span{StartsOn: inDays(-10), EndsOn: inDays(30)},
		Shared:   true,
		Passages: []string{"Romans 12:9–13", "Luke 14:12–14"},
		Body:     "This month, learn the name of **one person** you have not met, and ask them to a meal.",
	}))
	must(s.Library.Save(s.ctx, bishop, diocese.Slug, library.Resources, uuid.Nil, library.Content{
		Title:  "Diocesan handbook for volunteers",
		Shared: true,
		Body:   "How we look after children, and whom to call.",
		Links:  []library.Link{{Title: "Sample handbook", URL: "https://example.org/handbook"}},
	}))
	return sister
}

func (s seeder) groups(church sampleOrg) uuid.UUID {
	admin := s.as(churchAdmin)
	youth := must(s.Groups.Save(s.ctx, admin, church.Slug, uuid.Nil, group.Draft{Name: "Youth group"})).ID
	must(s.Groups.Save(s.ctx, admin, church.Slug, uuid.Nil, group.Draft{Name: "Middle school", ParentID: youth}))
	choir := must(s.Groups.Save(s.ctx, admin, church.Slug, uuid.Nil, group.Draft{Name: "Choir"})).ID
	singers := []string{member, "Marcus Bell", "Naomi Feld", "Lydia Novak"}
	for _, name := range singers {
		check(
			s.Groups.Place(s.ctx, admin, church.Slug, group.Change{
				Group:  choir,
				Person: s.personIn(church, name),
				In:     true,
			}),
		)
		check(s.Roster.SetListing(s.ctx, s.as(name), church.Slug, []string{"email", "phone"}[:1+len(name)%2]))
	}
	check(
		s.Groups.Place(s.ctx, admin, church.Slug, group.Change{
			Group:   choir,
			Person:  s.personIn(church, steward),
			Steward: true,
			In:      true,
		}),
	)
	check(s.Roster.SetRoles(s.ctx, admin, church.Slug, s.personIn(church, volunteer), s.roles(church, "Volunteer")))
	secretary := must(
		s.Roster.SaveRole(s.ctx, admin, church.Slug, uuid.Nil, access.RoleDraft{
			Name:        "Secretary",
			Permissions: []access.Permission{access.ViewPeople, mailing.SendEmail},
		}),
	)
	must(
		s.Roster.SaveTerm(s.ctx, admin, church.Slug, s.personIn(church, "Naomi Feld"), uuid.Nil, roster.TermDraft{
			RoleID: secretary.ID,
			Span:   access.Span{EndsOn: inDays(200)},
		}),
	)
	must(
		s.Mailings.Send(s.ctx, s.as(steward), church.Slug, mailing.Draft{
			GroupID: choir,
			Subject: "Rehearsal moves to Thursday",
			Body:    "The hall is booked on Wednesday. Same time.",
		}),
	)

	poll := must(
		s.Questionnaires.Save(s.ctx, admin, church.Slug, uuid.Nil, questionnaire.Draft{
			Title:   "How was this term?",
			GroupID: choir,
		}),
	)
	for _, draft := range []form.Draft{
		{Label: "How much did you enjoy it?", Kind: form.Scale, Required: true},
		{
			Label:   "Which evening suits you best?",
			Kind:    form.Choice,
			Choices: []string{"Tuesday", "Wednesday", "Thursday"},
		},
	} {
		church.questions = append(church.questions,
			must(s.Questionnaires.EditQuestions(s.ctx, admin, church.Slug, poll.ID, form.Add(draft))))
	}
	check(s.Questionnaires.SetOpen(s.ctx, admin, church.Slug, poll.ID, true))
	asked := sampleOrg{questions: church.questions[len(church.questions)-2:]}
	for i, answers := range [][]string{{"5", "Thursday"}, {"4", "Thursday"}, {"4", "Tuesday"}} {
		check(
			s.Questionnaires.Respond(s.ctx,
				s.as(singers[i+1]),
				church.Slug,
				poll.ID,
				s.personIn(church, singers[i+1]),
				s.answers(asked, answers...)),
		)
	}
	return youth
}

func (s seeder) platform(diocese, church, sister sampleOrg) {
	admin := s.as(operator)
	plan := must(s.Console.SavePlan(s.ctx, admin, uuid.Nil, org.Limits{Name: "Network", MaxPeople: 5000}))
	check(
		s.Console.SetTerms(s.ctx, admin, diocese.ID, console.Terms{Partner: "partner", PlanID: plan.ID, Listed: true}),
	)
	training := must(s.Library.PlatformSave(s.ctx, admin, library.Training, uuid.Nil, library.Content{
		Title: "Keeping children safe",
		Body: "This is a sample.\n\n# Three habits\n\n- Two adults in every room.\n- Copy a guardian on every " +
			"message.\n- Tell a leader about any worry, the same day.",
	}))
	check(s.Library.Assign(s.ctx, admin, library.Training, training.ID, plan.ID, true))
	check(s.Library.Complete(s.ctx, s.as(steward), church.Slug, training.ID))
	must(
		s.Library.PlatformSave(s.ctx, admin, library.Resources, uuid.Nil, library.Content{
			Title:      "Your first Sunday with Muster",
			Visibility: public,
			Body:       "Print the join poster, and read the code out.",
		}),
	)

	proof := spam.Proof{Stamp: s.Spam.Stamp()}
	s.Clock.Advance(time.Minute)
	check(s.Console.SendPartnershipForm(s.ctx, access.Visitor("demo", ""), console.PartnershipForm{
		Name:         "Pat Sample",
		Email:        "pat@example.org",
		Organization: "Sample Valley Convention",
		Message:      "We have about forty churches.",
	}, proof))
	must(s.Transfers.Start(s.ctx, s.as("Isaac Mwangi"), church.Slug, transfer.Request{To: sister.Slug}))
}
