package invitation

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/org"
	"muster/internal/core/roster"
	"muster/internal/feature/invitation/invitationdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/infra/secret"
)

// Offer is an invitation as its invitee sees it. It names no child.
type Offer struct {
	ID           uuid.UUID `json:"id"`
	Status       Status    `json:"status" enum:"pending,accepted,expired,revoked,replaced"`
	Organization org.Card  `json:"organization"`
	Email        string    `json:"email"`
	InvitedBy    string    `json:"invited_by"`
	Note         string    `json:"note"`
	Person       string    `json:"person" doc:"The adult on the roster whom it is for, if it is tied to one."`
	AsGuardian   bool      `json:"as_guardian" doc:"Whether accepting links a child."`

	provesEmail bool
}

// Refusal says what happened to an offer that can no longer be accepted.
func (o Offer) Refusal() error {
	switch o.Status {
	case Pending:
		return nil
	case Expired:
		return fault.New(fault.Gone,
			"This invitation has expired. Ask a leader of {organization} to send it again.",
			msg.Text("organization", o.Organization.Name))
	case Replaced:
		return fault.New(fault.Gone,
			"This invitation was replaced by a newer one from {organization}. Use the latest link that you were sent.",
			msg.Text("organization", o.Organization.Name))
	case Revoked:
		return fault.New(fault.Gone,
			"This invitation was withdrawn. Ask a leader of {organization} if you think that is a mistake.",
			msg.Text("organization", o.Organization.Name))
	}
	return fault.New(fault.Gone,
		"This invitation to {organization} was already accepted.", msg.Text("organization", o.Organization.Name))
}

// checkName keeps one of two people who share a mailbox from becoming the other.
func (o Offer) checkName(name string) error {
	if o.Person == "" || input.Fold(name) == "" || roster.SameGivenName(name, o.Person) {
		return nil
	}
	return fault.OnField(fault.Conflict, "name",
		"This invitation is for {person}. If you share their mailbox, use the one sent to you. "+
			"If it is you, use that first name, or ask a leader to correct it.",
		msg.Text("person", o.Person))
}

// findOffers crosses tenants, as an invitee does not belong to the one that invites them.
func (s *Service) findOffers(
	ctx context.Context,
	find func(*db.Tx, *invitationdb.Queries) ([]invitationdb.Invitation, error),
) ([]Offer, error) {
	return db.ReadResult(ctx, s.db, db.System(), func(tx *db.Tx) ([]Offer, error) {
		rows, err := find(tx, invitationdb.New(tx))
		if err != nil || len(rows) == 0 {
			return nil, err
		}
		offers := make([]Offer, len(rows))
		orgs := make([]uuid.UUID, len(rows))
		tied := make([]uuid.UUID, len(rows))
		for n, row := range rows {
			orgs[n], tied[n] = row.OrgID, row.PersonID.UUID
		}
		cards, err := org.Cards(ctx, tx, orgs)
		if err != nil {
			return nil, err
		}
		places, err := access.LoadPlaces(ctx, tx, orgs)
		if err != nil {
			return nil, err
		}
		// An invitation that is tied to no record finds no person here, and its name stays empty.
		people, err := roster.FindEachEvenIfEnded(ctx, tx, places, tied)
		if err != nil {
			return nil, err
		}
		for n, row := range rows {
			offers[n] = Offer{
				ID:           row.ID,
				Status:       stored(row).status(tx.Now()),
				Organization: cards[row.OrgID],
				Email:        row.Email,
				InvitedBy:    row.InvitedBy,
				Note:         row.Note,
				Person:       people[row.PersonID.UUID].Name,
				AsGuardian:   row.ChildID.Valid,
				provesEmail:  row.Emailed,
			}
		}
		return offers, nil
	})
}

// PeekInvitation shows whoever holds a link what it offers, without using it up.
func (s *Service) PeekInvitation(ctx context.Context, token string) (Offer, error) {
	offers, err := s.findOffers(ctx, func(tx *db.Tx, q *invitationdb.Queries) ([]invitationdb.Invitation, error) {
		rows, err := q.InvitationByToken(ctx, secret.Hash(token))
		if err != nil || len(rows) == 0 {
			return nil, err
		}
		// Its holder should learn that it no longer works before they register for it.
		backed, err := stored(rows[0]).backing(ctx, tx)
		if err != nil {
			return nil, err
		}
		rows[0].Status = string(backed.status)
		return rows, nil
	})
	if err != nil {
		return Offer{}, err
	}
	if len(offers) == 0 {
		return Offer{}, errNoSuchInvitation
	}
	return offers[0], nil
}

// OwnInvitations lists those waiting for the actor's address, once they have proven it.
func (s *Service) OwnInvitations(ctx context.Context, a access.Actor) ([]Offer, error) {
	if err := a.RequireAccount(); err != nil || !a.EmailVerified {
		return nil, err
	}
	return s.findOffers(ctx, func(tx *db.Tx, q *invitationdb.Queries) ([]invitationdb.Invitation, error) {
		return q.InvitationsTo(ctx, invitationdb.InvitationsToParams{Email: a.Email, Now: tx.Now()})
	})
}

// InviteeHasAccount reports whether the holder of a link should sign in rather than register.
func (s *Service) InviteeHasAccount(ctx context.Context, o Offer) (bool, error) {
	return s.accounts.AddressInUse(ctx, o.Email, o.provesEmail)
}

// RegisterInvitee makes an account for the invited address. A link that was sent only by email proves the address, so
// it displaces any account that claimed the address without proof.
func (s *Service) RegisterInvitee(
	ctx context.Context,
	a access.Actor,
	token string,
	r account.Registration,
) (account.Account, error) {
	o, err := s.PeekInvitation(ctx, token)
	if err != nil {
		return account.Account{}, err
	}
	if err := o.Refusal(); err != nil {
		return account.Account{}, err
	}
	if err := o.checkName(r.Name); err != nil {
		return account.Account{}, err
	}
	r.Email = o.Email
	if o.provesEmail {
		return s.accounts.RegisterProven(ctx, r)
	}
	return s.accounts.Register(ctx, a, r)
}

// Accept takes up the invitation behind a link.
func (s *Service) Accept(ctx context.Context, a access.Actor, token string) (org.Card, error) {
	if err := a.RequireAccount(); err != nil {
		return org.Card{}, err
	}
	o, err := s.PeekInvitation(ctx, token)
	if err != nil {
		return org.Card{}, err
	}
	return o.Organization, s.accept(ctx, a, o)
}

// AcceptOwn takes up one of OwnInvitations.
func (s *Service) AcceptOwn(ctx context.Context, a access.Actor, id uuid.UUID) (org.Card, error) {
	offers, err := s.OwnInvitations(ctx, a)
	if err != nil {
		return org.Card{}, err
	}
	for _, o := range offers {
		if o.ID == id {
			return o.Organization, s.accept(ctx, a, o)
		}
	}
	return org.Card{}, errNoSuchInvitation
}

func (s *Service) accept(ctx context.Context, a access.Actor, o Offer) error {
	if a.Email != o.Email {
		return fault.New(fault.Forbidden,
			"This invitation is for {email}, and you are signed in as {own_email}. "+
				"Sign in with that address, or ask for an invitation to yours.",
			msg.Text("email", o.Email),
			msg.Text("own_email", a.Email))
	}
	return s.db.Write(ctx, db.Scope{Org: o.Organization.ID, Account: a.AccountID}, func(tx *db.Tx) error {
		i, err := loadInvitation(ctx, tx, o.Organization.ID, o.ID)
		if err != nil {
			return err
		}
		backed, err := i.backing(ctx, tx)
		if err != nil {
			return err
		}
		// One sent before its invitee was removed must not let them back in.
		removed, err := roster.EndedSince(ctx, tx, i.OrgID, a.AccountID, i.CreatedAt)
		if err != nil {
			return err
		}
		o.Status = backed.status
		if o.Status == Accepted && !removed {
			return nil
		}
		if o.Status == Pending && removed {
			o.Status = Revoked
		}
		if err := o.Refusal(); err != nil {
			return err
		}
		if err := access.RequireOpen(ctx, tx, i.OrgID); err != nil {
			return err
		}
		if err := o.checkName(a.Name); err != nil {
			return err
		}
		if o.provesEmail {
			if err := s.accounts.MarkVerified(ctx, tx, a.AccountID); err != nil {
				return err
			}
		}
		person, err := s.admitInvitee(ctx, tx, a, i, backed)
		if err != nil {
			return explainToInvitee(err, a, backed.sender)
		}
		return s.announceAcceptance(ctx, tx, a, i, backed, person)
	})
}

// admitInvitee does what the invitation's sender asked for, as if they did it now.
func (s *Service) admitInvitee(
	ctx context.Context, tx *db.Tx, a access.Actor, i stored, backed backing,
) (uuid.UUID, error) {
	who, err := account.LoadIdentity(ctx, tx, a.AccountID)
	if err != nil {
		return uuid.Nil, err
	}
	as, err := i.recordToClaim(ctx, tx, backed.sender.Org, who)
	if err != nil {
		return uuid.Nil, err
	}
	person, err := s.roster.Admit(ctx, tx, backed.sender, roster.Admission{Who: who, As: as, Roles: backed.roles})
	if err != nil || !i.ChildID.Valid {
		return person, err
	}
	link := roster.Guardianship{Child: i.ChildID.UUID, Guardian: person, CheckedAt: i.CreatedAt}
	return person, s.roster.Link(ctx, tx, backed.sender, link)
}

// explainToInvitee replaces a refusal that was worded for the sender, and that may name a child.
func explainToInvitee(err error, invitee access.Actor, sender access.Standing) error {
	forSender := fault.Is(err, fault.Forbidden) && !sender.Actor.Is(invitee.AccountID)
	if !forSender && len(fault.From(err).Fields) == 0 {
		return err
	}
	return fault.New(fault.Gone,
		"The roster has changed since this invitation was sent. Ask a leader of {organization} for a new one.",
		msg.Text("organization", sender.Org.Name))
}

func (s *Service) announceAcceptance(
	ctx context.Context, tx *db.Tx, a access.Actor, i stored, backed backing, person uuid.UUID,
) error {
	if err := i.close(ctx, tx, Accepted); err != nil {
		return err
	}
	err := audit.Record(ctx, tx, i.OrgID, a.Party(), audit.Event{
		Action:  "invitation.accepted",
		Summary: msg.New("{actor} accepted the invitation to {subject}"),
		Subject: audit.Party{ID: i.ID, Name: i.Email},
		Detail:  msg.New("As {roles}", msg.Text("roles", access.RoleNames(backed.roles))),
	})
	if err != nil {
		return err
	}
	place := backed.sender.Org
	if _, wasMember := a.Membership(place.Slug); wasMember {
		return nil
	}
	return s.joining.TellReviewers(ctx, tx, i.OrgID, notify.Notice{
		Title: msg.New("{person} joined {organization}",
			msg.Person("person", a.Party()), msg.Text("organization", place.Name)),
		Body: msg.New(
			"They accepted the invitation from {sender}.",
			msg.Person("sender", backed.sender.Actor.Party()),
		),
		Action: msg.New("See their record"),
		Path:   place.Path("/admin-portal/people/" + person.String()),
	})
}

// recordToClaim is the person whom the invitee becomes: the leader's choice, or else a member who is not a leader,
// whose given name they have and whose address they have proven.
func (i stored) recordToClaim(
	ctx context.Context,
	tx *db.Tx,
	place access.Place,
	who roster.Identity,
) (uuid.UUID, error) {
	if i.PersonID.Valid || !who.EmailVerified {
		return i.PersonID.UUID, nil
	}
	matcher, err := roster.NewMatcher(ctx, tx, place)
	if err != nil {
		return uuid.Nil, err
	}
	owner := matcher.OnlyMatch(who.Name, who.Email)
	terms, err := access.TermsOf(ctx, tx, place, owner)
	if err != nil {
		return uuid.Nil, err
	}
	if slices.ContainsFunc(access.RolesIn(terms), access.Role.Leads) {
		owner = uuid.Nil
	}
	return owner, nil
}
