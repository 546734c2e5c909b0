package portal

import (
	"cmp"
	"fmt"

	"github.com/google/uuid"

	"muster/internal/core/roster"
	"muster/internal/feature/onboarding"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// The choices beside the suggested matches, whose values are their IDs.
const (
	createNew = "new"
	pickOther = "other"
	leaveOut  = "skip"
)

// readMatch reads a matchField. It gives no ID for createNew and leaveOut.
func readMatch(c *page.Context, field, name string, age roster.Age) (uuid.UUID, error) {
	switch choice := c.Field(field); choice {
	case "":
		return uuid.Nil, fault.OnField(fault.Invalid, field, "Say who %s is on the roster.", name)
	case createNew, leaveOut:
		return uuid.Nil, nil
	case pickOther:
		return c.PickPerson(field+"_other", age)
	default:
		return input.ID(choice), nil
	}
}

func approve(c *page.Context) error {
	r, err := c.Onboarding.Request(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	approval := onboarding.Approval{RoleIDs: c.IDs("role_ids")}
	var fields []string
	for i, name := range r.Children {
		field := fmt.Sprint("child_", i)
		id, childErr := readMatch(c, field, name, roster.Children)
		if err = fault.Join(err, childErr); c.Field(field) != leaveOut {
			approval.Children, fields = append(approval.Children, onboarding.ChildDecision{PersonID: id, Name: cmp.Or(c.Field(field+"_name"), name)}), append(fields, field)
		}
	}
	var adultErr, extraErr error
	if (len(r.AdultMatches) > 0 && !r.Member) || c.Field("person_id") != "" {
		approval.PersonID, adultErr = readMatch(c, "person_id", r.Name, roster.Adults)
	}
	if c.Field("extra_child") != "" {
		var extra onboarding.ChildDecision
		extra.PersonID, extraErr = c.PickPerson("extra_child", roster.Children)
		approval.Children, fields = append(approval.Children, extra), append(fields, "extra_child")
	}
	err = fault.Join(err, adultErr, extraErr)
	if err != nil {
		return err
	}
	for i := range approval.Children {
		approval.Children[i].Relink = c.Checked(roster.RelinkField)
	}
	done, err := c.Onboarding.Approve(c, c.Actor, c.Slug(), c.ID(), approval)
	for i, field := range fields {
		err = fault.Rename(err, onboarding.ChildField(i), field)
	}
	return c.Finish(err, afterDecision(c), ui.Either(r.Member, "The request from "+done.Name+" is settled.", done.Name+" is now a member."))
}
