package joining

import (
	"cmp"
	"fmt"

	"github.com/google/uuid"

	"muster/internal/core/roster"
	"muster/internal/feature/joining"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/web/page"
	"muster/internal/web/ui"
)

// These are the choices in a matchField besides the suggested people, whose values are their IDs.
const (
	createNew = "new"
	pickOther = "other"
	leaveOut  = "skip"
)

// readMatch reads a matchField. It gives no ID for createNew and leaveOut.
func readMatch(c *page.Context, field, name string, age roster.Age) (uuid.UUID, error) {
	switch choice := c.Field(field); choice {
	case "":
		return uuid.Nil, fault.OnField(fault.Invalid, field, "Say who {name} is on the roster.", msg.Text("name", name))
	case createNew, leaveOut:
		return uuid.Nil, nil
	case pickOther:
		return c.PickPerson(field+"_other", age)
	default:
		return input.ID(choice), nil
	}
}

func approve(c *page.Context) error {
	r, err := c.Joining.Request(c, c.Actor, c.Slug(), c.ID())
	if err != nil {
		return err
	}
	approval := joining.Approval{RoleIDs: c.IDs("role_ids")}
	var fields []string
	for i, name := range r.Children {
		field := fmt.Sprint("child_", i)
		id, childErr := readMatch(c, field, name, roster.Children)
		err = fault.Join(err, childErr)
		if c.Field(field) != leaveOut {
			approval.Children = append(approval.Children, joining.ChildDecision{
				PersonID: id,
				Name:     cmp.Or(c.Field(field+"_name"), name),
			})
			fields = append(fields, field)
		}
	}
	var adultErr, extraErr error
	if (len(r.AdultMatches) > 0 && !r.Member) || c.Field("person_id") != "" {
		approval.PersonID, adultErr = readMatch(c, "person_id", r.Name, roster.Adults)
	}
	if c.Field("extra_child") != "" {
		var extra joining.ChildDecision
		extra.PersonID, extraErr = c.PickPerson("extra_child", roster.Children)
		approval.Children = append(approval.Children, extra)
		fields = append(fields, "extra_child")
	}
	err = fault.Join(err, adultErr, extraErr)
	if err != nil {
		return err
	}
	for i := range approval.Children {
		approval.Children[i].Relink = c.Checked(roster.RelinkField)
	}
	done, err := c.Joining.Approve(c, c.Actor, c.Slug(), c.ID(), approval)
	for i, field := range fields {
		err = fault.Rename(err, joining.ChildField(i), field)
	}
	return c.Finish(err,
		afterDecision(c),
		ui.Either(r.Member, "The request from "+done.Name+" is settled.", done.Name+" is now a member."))
}
