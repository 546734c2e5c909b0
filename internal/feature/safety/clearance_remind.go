package safety

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/notify"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// remind tells someone that a clearance of theirs is running out, due or lacking. Of one that is lacking,
// it also tells those who can record it.
func (s *Service) remind(ctx context.Context, tx *db.Tx, place access.Place, h Holder, c access.Clearance) error {
	name := msg.Text("clearance", c.Type.Name)
	org := msg.Text("org", place.Name)
	lastDay := msg.Date("day", c.ExpiresOn)
	var title, why, problem msg.Message
	closed := msg.New(
		"Other people's children in {org} are closed to you. Your own family, and the rest, are not.",
		org,
	)
	switch c.State {
	case access.Valid:
		title = msg.New("Your “{clearance}” runs out on {day}", name, lastDay)
		why = msg.New("After that day, other people's children in {org} are closed to you.", org)
	case access.Due:
		title = msg.New("You need “{clearance}” from {day}", name, msg.Date("day", c.Type.RequiredFrom))
		why = msg.New("Your role in {org} requires it.", org)
	case access.Lapsed:
		title = msg.New("Your clearance “{clearance}” ran out on {day}", name, lastDay)
		why = closed
		problem = msg.New("“{clearance}” ran out on {day}.", name, lastDay)
	case access.Missing:
		title = msg.New("Your clearance “{clearance}” has not been recorded", name)
		why = closed
		problem = msg.New("“{clearance}” has not been recorded.", name)
	}
	body := msg.Sentences(why, msg.New("Show a current one to another leader, who will record it."))
	if err := s.tellHolder(ctx, tx, place, h.Brief, title, body); err != nil {
		return err
	}
	if problem.IsZero() {
		return nil
	}
	managers, err := access.AccountsAllowed(ctx, tx, place.ID, ManageClearances)
	if err != nil {
		return err
	}
	managers = slices.DeleteFunc(managers, func(id uuid.UUID) bool { return id == h.AccountID.UUID })
	return s.notify.Send(ctx, tx, notify.Notice{
		Org:    place.ID,
		Topic:  notify.Requests,
		Title:  msg.New("{person} is not cleared", msg.Person("person", h.Party())),
		Body:   problem,
		Action: msg.New("Record a new one"),
		Path:   place.Path(HolderPath(h.ID)),
	}, managers...)
}
