package demo

import (
	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/feature/memory"
)

func (s seeder) memories(troop sampleOrg) {
	visitor := access.Visitor("demo", "sample data")
	s.tokens[studentName] = must(
		s.Accounts.SignIn(s.ctx, visitor, account.Credentials{
			Email:    studentLogin,
			Password: password,
		}, account.Client{Kind: account.API}),
	).Token
	leader := s.as(troopLeader)
	scout := s.as(studentName)
	for i, text := range []string{
		"We reached the top just before sunset.",
		"The morning that the whole lake was still.",
		"Our tent stayed up all night!",
	} {
		m := must(
			s.Memories.Submit(s.ctx, scout, troop.Slug, memory.Draft{Text: text, Photos: [][]byte{samplePicture(i)}}),
		)
		if i < 2 {
			check(s.Memories.Moderate(s.ctx, leader, troop.Slug, m.ID, memory.Verdict{Status: memory.Approved}))
		}
	}
	must(s.Questions.Ask(s.ctx, scout, troop.Slug, "Can I bring my guitar to camp?"))
	asked := must(s.Questions.Ask(s.ctx, s.as(parent), troop.Slug, "Is there a bus to camp?"))
	check(s.Questions.Answer(s.ctx, leader, troop.Slug, asked.ID, "Yes. It leaves the hall at nine."))
}
