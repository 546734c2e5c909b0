package demo

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/account"
	"muster/internal/core/roster"
	"muster/internal/feature/founding"
	"muster/internal/feature/invitation"
	"muster/internal/feature/joining"
)

const council = "Prairie Rivers Council"

func (s seeder) proposeUnit(leader, program, number, location string) joining.Receipt {
	return must(s.Founding.ProposeUnit(s.ctx, s.as(leader), founding.NewUnit{
		Program: program, Council: council, Number: number, Location: location, TimeZone: "America/Chicago",
	}))
}

func (s seeder) unit(leader, program, number, location string) sampleOrg {
	request := s.proposeUnit(leader, program, number, location)
	return sampleOrg{admin: leader, Founded: must(s.Founding.ApproveOrg(s.ctx, s.as(operator), request.ID))}
}

func (s seeder) roles(in sampleOrg, names ...string) (ids []uuid.UUID) {
	for _, role := range must(s.Roster.Roles(s.ctx, s.as(in.admin), in.Slug)) {
		if slices.Contains(names, role.Name) {
			ids = append(ids, role.ID)
		}
	}
	return ids
}

// add puts someone without an account on the roster. An age of 0 leaves out the birth date.
func (s seeder) add(to sampleOrg, name string, age int) uuid.UUID {
	var entry roster.Entry
	entry.FirstName, entry.LastName = roster.SplitName(name)
	if age > 0 {
		entry.Birthdate = s.Clock.Now().AddDate(-age, 0, -11*len(name)).Format("2006-01-02")
	}
	return must(s.Roster.Add(s.ctx, s.as(to.admin), to.Slug, entry)).ID
}

func (s seeder) askAsParent(to sampleOrg, name, message string, children ...string) joining.Receipt {
	return must(s.Joining.Apply(s.ctx, s.as(name), joining.Application{
		Target: joining.Target{
			JoinCode: to.JoinCode,
		},
		RoleIntent: joining.AsParent,
		Message:    message,
		Children:   children,
		Answers:    s.answers(to),
	}))
}

func (s seeder) admitParent(to sampleOrg, name string, roles []string, children ...uuid.UUID) uuid.UUID {
	approval := joining.Approval{RoleIDs: s.roles(to, roles...)}
	for _, child := range children {
		approval.Children = append(approval.Children, joining.ChildDecision{PersonID: child})
	}
	request := s.askAsParent(to, name, "")
	return must(s.Joining.Approve(s.ctx, s.as(to.admin), to.Slug, request.ID, approval)).PersonID
}

func (s seeder) troop() sampleOrg {
	s.daysAgo(20)
	troop := s.unit(troopLeader, "Girl Scouts USA", "123", "Springfield, IL 62704")
	s.unit("Owen Pratt", "Cub Scouts", "48", "Chatham, IL 62629")
	s.unit("Nadia Haddad", "Girl Scouts USA", "4410", "Springfield, IL 62704")
	maya := s.add(troop, studentName, 14)
	ivy := s.add(troop, "Ivy Brooks-Tan", 9)
	for i, name := range []string{"Elizabeth Carter", "Zoë Núñez", "Harper Quinn", "Aaliyah Stone"} {
		s.add(troop, name, 9+i%3)
	}
	s.add(troop, "Jennifer Carter", 0)

	check(
		s.Accounts.SaveProfile(s.ctx,
			s.as(parent),
			account.Profile{Name: parent, Phone: "217 555 0161", Details: roster.Details{
				Address:           "12 Sample Street\nSpringfield, IL 62704",
				Volunteer:         true,
				EmergencyName:     "June Brooks",
				EmergencyRelation: "Mother",
				EmergencyPhone:    "217 555 0162",
			}}),
	)
	check(s.Accounts.SetPhoto(s.ctx, s.as(parent), samplePicture(0)))
	s.admitParent(troop, parent, []string{"Parent", "Cookie Chair"}, maya, ivy)
	s.admitParent(troop, "Victor Tan", []string{"Parent"}, ivy)

	s.daysAgo(16)
	must(
		s.Invitations.Invite(s.ctx,
			s.as(troopLeader), troop.Slug, invitation.Invite{Emails: "quinn.family@example.org"}),
	)
	check(s.Notify.MarkAllRead(s.ctx, s.as(troopLeader)))
	check(s.Notify.MarkAllRead(s.ctx, s.as(operator)))
	return troop
}

func (s seeder) troopRequests(troop sampleOrg) {
	must(
		s.Invitations.Invite(s.ctx, s.as(troopLeader), troop.Slug, invitation.Invite{
			Emails:  emailOf(newcomer),
			RoleIDs: s.roles(troop, "Parent"),
		}),
	)
	request := s.askAsParent(troop, waitingParent,
		"Lizzie started in September, and her sister would like to come too.", "Lizzie Carter", "Nora Carter")
	check(s.Joining.Message(s.ctx, s.as(troopLeader), troop.Slug, request.ID, "Lovely! Which grade is Nora in?"))
	check(s.Joining.Reply(s.ctx, s.as(waitingParent), request.ID, "Third grade."))
	s.proposeUnit(newLeader, "Scouts BSA", "77", "Rochester, IL 62563")
}

// samplePicture draws hills under a sun, so that no real person's photo is needed.
func samplePicture(variant int) []byte {
	const width, height = 480, 360
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			shade := color.RGBA{
				R: uint8(130 + y/3),
				G: uint8(190 - 25*variant + y/12),
				B: uint8(230 - 30*variant),
				A: 255,
			}
			dx := x - 300 + 70*variant
			dy := y - 110
			switch hill := (x - 150 - 80*variant) * (x - 150 - 80*variant) / 700; {
			case y > 280+(x-400)*(x-400)/1500-30:
				shade = color.RGBA{R: 29, G: 98, B: 82, A: 255}
			case y > 190+hill:
				shade = color.RGBA{R: 74, G: 150, B: 110, A: 255}
			case dx*dx+dy*dy < 1600:
				shade = color.RGBA{R: 255, G: 224, B: 130, A: 255}
			}
			picture.SetRGBA(x, y, shade)
		}
	}
	var out bytes.Buffer
	check(png.Encode(&out, picture))
	return out.Bytes()
}
