package network

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// step is what happened to a request. It ends the action's key in the audit log.
type step string

const (
	requested step = "requested"
	completed step = "completed"
	declined  step = "declined"
)

// wording is one step of one change, as the audit log and a notice's title put it.
type wording struct{ entry, title msg.Message }

var leaveWordings = map[step]wording{
	requested: {
		entry: msg.New("{actor} asked for {subject} to leave {parent}"),
		title: msg.New("Asked: {child} to leave {parent}"),
	},
	completed: {
		entry: msg.New("{actor} had {subject} leave {parent}"),
		title: msg.New("Done: {child} to leave {parent}"),
	},
	declined: {
		entry: msg.New("{actor} ended the request for {subject} to leave {parent}"),
		title: msg.New("Not going ahead: {child} to leave {parent}"),
	},
}

var shareWordings = map[step]wording{
	requested: {
		entry: msg.New("{actor} asked for {subject} to share {level} with {parent}"),
		title: msg.New("Asked: {child} to share {level} with {parent}"),
	},
	completed: {
		entry: msg.New("{actor} had {subject} share {level} with {parent}"),
		title: msg.New("Done: {child} to share {level} with {parent}"),
	},
	declined: {
		entry: msg.New("{actor} ended the request for {subject} to share {level} with {parent}"),
		title: msg.New("Not going ahead: {child} to share {level} with {parent}"),
	},
}

var joinWordings = map[step]wording{
	requested: {
		entry: msg.New("{actor} asked for {subject} to join {parent}, sharing {level}"),
		title: msg.New("Asked: {child} to join {parent}, sharing {level}"),
	},
	completed: {
		entry: msg.New("{actor} had {subject} join {parent}, sharing {level}"),
		title: msg.New("Done: {child} to join {parent}, sharing {level}"),
	},
	declined: {
		entry: msg.New("{actor} ended the request for {subject} to join {parent}, sharing {level}"),
		title: msg.New("Not going ahead: {child} to join {parent}, sharing {level}"),
	},
}

// invitationWordings name no level, because the organization below has yet to choose one.
var invitationWordings = map[step]wording{
	requested: {
		entry: msg.New("{actor} asked for {subject} to join {parent}"),
		title: msg.New("Asked: {child} to join {parent}"),
	},
	declined: {
		entry: msg.New("{actor} ended the request for {subject} to join {parent}"),
		title: msg.New("Not going ahead: {child} to join {parent}"),
	},
}

// describe words a step of the request.
func (r request) describe(ctx context.Context, tx *db.Tx, what step) (wording, error) {
	parentID, wordings := r.ParentID.UUID, joinWordings
	switch {
	case r.change() == toLeave:
		parentID = r.oldParent()
		wordings = leaveWordings
	case r.change() == toShare:
		wordings = shareWordings
	case r.isInvitation():
		wordings = invitationWordings
	}
	child, err := access.LoadPlace(ctx, tx, r.OrgID)
	if err != nil {
		return wording{}, err
	}
	parent, err := access.LoadPlace(ctx, tx, parentID)
	if err != nil {
		return wording{}, err
	}
	args := []msg.Arg{
		msg.Text("child", child.Name),
		msg.Text("parent", parent.Name),
		msg.List("level", levels[r.Shares].message()),
	}
	return wording{entry: wordings[what].entry.With(args...), title: wordings[what].title.With(args...)}, nil
}

// announce audits a step in each organization concerned, and tells its managers.
func (s *Service) announce(
	ctx context.Context, tx *db.Tx, st access.Standing, r request, what step, concerned []uuid.UUID,
) error {
	child, err := access.LoadPlace(ctx, tx, r.OrgID)
	if err != nil {
		return err
	}
	words, err := r.describe(ctx, tx, what)
	if err != nil {
		return err
	}
	event := audit.Event{
		Action:  "affiliation." + string(what),
		Summary: words.entry,
		Subject: audit.Party{ID: child.ID, Name: child.Name},
	}
	body := msg.New("By {person} of {org}.", msg.Person("person", st.Actor.Party()), msg.Text("org", st.Org.Name))
	if what == requested && r.NeedsChild {
		body = msg.Sentences(body, r.whoMustAgree(child.ID, child.Name))
	}
	var seen []uuid.UUID
	for _, id := range append(concerned, r.OrgID, st.Org.ID) {
		if id == uuid.Nil || slices.Contains(seen, id) {
			continue
		}
		seen = append(seen, id)
		if err := audit.Record(ctx, tx, id, st.Actor.Party(), event); err != nil {
			return err
		}
		managers, err := access.AccountsAllowed(ctx, tx, id, ManageNetwork)
		if err != nil {
			return err
		}
		if err := s.tell(ctx, tx, id, words.title, body, slices.DeleteFunc(managers, st.Actor.Is)); err != nil {
			return err
		}
	}
	return nil
}

// tell sends a notice that leads to an organization's network page.
func (s *Service) tell(ctx context.Context, tx *db.Tx, orgID uuid.UUID, title, body msg.Message, to []uuid.UUID) error {
	place, err := access.LoadPlace(ctx, tx, orgID)
	if err != nil {
		return err
	}
	return s.notify.Send(ctx, tx, notify.Notice{
		Org:    orgID,
		Topic:  notify.Requests,
		Title:  title,
		Body:   body,
		Action: msg.New("Open your network"),
		Path:   place.Path("/admin-portal/network"),
	}, to...)
}
