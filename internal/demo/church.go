package demo

import (
	"fmt"

	"muster/internal/core/org"
	"muster/internal/feature/form"
	"muster/internal/feature/founding"
	"muster/internal/feature/joining"
)

// sampleOrg is an organization that is being filled.
type sampleOrg struct {
	founding.Founded
	admin     string
	questions []form.Question
}

var congregation = []string{
	member, steward, "Siobhán O’Brien", "Marcus Bell", "Hannah Park", "José de la Cruz", "Naomi Feld", volunteer,
	"Lydia Novak", "Thomas Reed Jr.", "Amélie Girard", "Isaac Mwangi",
}

func (s seeder) createOrg(admin, kind, name, city, slug string) sampleOrg {
	return sampleOrg{admin: admin, Founded: must(s.Founding.Create(s.ctx, s.as(admin), founding.Draft{
		Kind: kind,
		Slug: slug,
		Details: org.Details{
			Name:         name,
			City:         city,
			Listed:       true,
			State:        "IL",
			ContactEmail: slug + "@example.org",
			ContactPhone: "217 555 0100",
			TimeZone:     "America/Chicago",
		},
	}))}
}

// answers gives the organization's questions these answers, in order.
func (seeder) answers(to sampleOrg, answers ...string) form.Given {
	given := form.Given{}
	for i, q := range to.questions {
		if i < len(answers) {
			given[q.ID.String()] = answers[i]
		} else if q.Required {
			given[q.ID.String()] = q.Choices[0]
		}
	}
	return given
}

func (s seeder) apply(to sampleOrg, name, message string, answers ...string) joining.Receipt {
	actor := s.as(name)
	return must(s.Joining.Apply(s.ctx, actor, joining.Application{
		Target: joining.Target{
			JoinCode: to.JoinCode,
		},
		Phone:   fmt.Sprintf("217 555 01%02d", len(s.tokens)),
		Message: message,
		Answers: s.answers(to, answers...),
	}))
}

func (s seeder) admit(to sampleOrg, name string, answers ...string) joining.Admission {
	request := s.apply(to, name, "", answers...)
	return must(s.Joining.Approve(s.ctx, s.as(to.admin), to.Slug, request.ID, joining.Approval{}))
}

func (s seeder) church() sampleOrg {
	church := s.createOrg(churchAdmin, "church", "St. Brendan’s Church", "Springfield", "st-brendans")
	for _, draft := range []form.Draft{
		{
			Label:    "Which service do you come to?",
			Kind:     form.Choice,
			Choices:  []string{"Sunday 9 am", "Sunday 11 am", "I’m new"},
			Required: true,
		},
		{Label: "Would you like to help with the youth group?", Kind: form.YesNo},
	} {
		church.questions = append(church.questions,
			must(s.Joining.EditQuestions(s.ctx, s.as(churchAdmin), church.Slug, form.Add(draft))))
	}
	for i, name := range congregation {
		s.daysAgo(float64(24 - i))
		s.admit(church, name, "Sunday 9 am")
	}
	check(s.Notify.MarkAllRead(s.ctx, s.as(churchAdmin)))
	return church
}

func (s seeder) churchRequests(church sampleOrg) {
	s.daysAgo(2)
	request := s.apply(church, rejected, "Please add me to the Lakeview choir list.", "I’m new")
	must(
		s.Joining.Reject(s.ctx,
			s.as(churchAdmin),
			church.Slug,
			request.ID,
			"We think you are looking for St. Brendan’s in Lakeview. Their office can give you their code."),
	)
	s.daysAgo(1.2)
	s.apply(church, applicant,
		"We moved here in the fall and have been coming since. Grace Lindqvist suggested that we sign up.",
		"Sunday 11 am",
		"yes")
	s.daysAgo(0.1)
	s.apply(church, unverified, "", "I’m new")
}

func (s seeder) diocese() sampleOrg {
	diocese := s.createOrg(dioceseAdmin, "diocese", "Diocese of the Prairie", "Peoria", "prairie-diocese")
	s.admit(diocese, "Walter Ng")
	return diocese
}
