package safeguard

import (
	"context"
	"database/sql"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/brand"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/safeguard/safeguarddb"
	"muster/internal/feature/student"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/mail"
	"muster/internal/infra/msg"
	"muster/internal/infra/secret"
	"muster/internal/infra/throttle"
)

const (
	linkLife      = 7 * 24 * time.Hour
	followUpAfter = 24 * time.Hour
)

var consentChanges = throttle.Rule{Name: "consent", Limit: 20, Window: 24 * time.Hour, What: "consents for this child"}

func (s *Service) changeChild(ctx context.Context, a access.Actor, slug string, id uuid.UUID, need access.Permission, fn func(*db.Tx, access.Standing, Child) error) error {
	return access.Write(ctx, s.db, a, slug, need, func(tx *db.Tx, st access.Standing) error {
		c, err := OpenChild(ctx, tx, st, id)
		if err != nil {
			return err
		}
		return fn(tx, st, c)
	})
}

func (c Child) newRow(tx *db.Tx, st access.Standing, kind, method string, guardian uuid.UUID, name string) safeguarddb.AddConsentParams {
	return safeguarddb.AddConsentParams{
		OrgID: st.Org.ID, ID: db.NewID(), ChildID: c.ID, Kind: kind, Method: method, GuardianID: db.Nullable(guardian), GuardianName: name,
		FollowedUp: method != emailPlus, CreatedAt: tx.Now(),
	}
}

// announce audits a change, and tells the child's other guardians.
func (s *Service) announce(ctx context.Context, tx *db.Tx, st access.Standing, c Child, action, phrase string) error {
	return errors.Join(
		st.Record(ctx, tx, audit.Event{Action: "consent." + action, Summary: audit.Unconverted(phrase + " {}"), Subject: audit.Party{ID: c.ID, Name: c.Name}}),
		s.notify.Send(ctx, tx, notify.Notice{
			Org: st.Org.ID, Topic: notify.Membership, Title: msg.Unconverted(st.Actor.Name + " " + phrase + " " + c.Name),
			Body: msg.New("As their guardian you can see what is allowed, and withdraw it."), Action: msg.New("Open their privacy page"), Path: st.Org.Path(ChildPath(c.ID)),
		}, slices.DeleteFunc(roster.Accounts(c.Guardians), st.Actor.Is)...),
	)
}

// Agreement is a guardian's yes to a text.
type Agreement struct {
	Version string `json:"version" doc:"Required. That of the sign_in_text that they read."`
}

// Agree starts a consent to a sign-in. It counts once the guardian confirms it from their mailbox.
func (s *Service) Agree(ctx context.Context, a access.Actor, slug string, id uuid.UUID, agreed Agreement) error {
	return s.changeChild(ctx, a, slug, id, access.Belong, func(tx *db.Tx, st access.Standing, c Child) error {
		switch err := c.RequireOwn(); {
		case err != nil:
			return err
		case !a.EmailVerified:
			return fault.New(fault.Unverified, "Verify your email address first, as consent is confirmed through it.")
		case agreed.Version != c.SignInText.Version:
			return fault.New(fault.Conflict, "The wording is not the one that you were shown. Read it again.")
		}
		look, err := brand.Resolve(ctx, tx, st.Org.ID)
		if err := fault.Join(err, throttle.Spend(ctx, tx, consentChanges.For(id.String()))); err != nil {
			return err
		}
		q, row := safeguarddb.New(tx), c.newRow(tx, st, SignIn, emailPlus, st.PersonID, a.Name)
		token, hash := secret.NewToken()
		row.Wording, row.TokenHash = c.SignInText.Text, hash
		return errors.Join(q.DeleteUnconfirmed(ctx, safeguarddb.DeleteUnconfirmedParams{OrgID: st.Org.ID, ChildID: id}), q.AddConsent(ctx, row),
			s.outbox.Send(ctx, tx, mail.Message{
				Brand: look.ForMail(), Org: st.Org.ID, Account: a.AccountID, To: a.Email, ToName: a.Name, Subject: "Confirm your consent for " + c.Name,
				Body: "You asked to allow a sign-in for " + c.Name + ", in these words:", Quote: row.Wording,
				Action: "Confirm", Path: st.Org.Path(ChildPath(id) + "/confirm/" + token), Footnote: "The link lasts 7 days. If this was not you, do nothing, and change your password.",
			}))
	})
}

// Confirmation is the token of an emailed link.
type Confirmation struct {
	Token string `json:"token" doc:"Required."`
}

// Confirm completes a consent, for the guardian who started it.
func (s *Service) Confirm(ctx context.Context, a access.Actor, slug string, id uuid.UUID, link Confirmation) error {
	return s.changeChild(ctx, a, slug, id, access.Belong, func(tx *db.Tx, st access.Standing, c Child) error {
		at := slices.IndexFunc(c.rows, func(r safeguarddb.Consent) bool {
			return r.TokenHash == secret.Hash(link.Token) && r.GuardianID.UUID == st.PersonID && tx.Now().Sub(r.CreatedAt) < linkLife
		})
		if at < 0 || !c.Own {
			return fault.New(fault.Gone, "That link has been used, has expired, or was sent to someone else. See the child's privacy page under My family.")
		}
		return errors.Join(
			safeguarddb.New(tx).GiveConsent(ctx, safeguarddb.GiveConsentParams{OrgID: st.Org.ID, ID: c.rows[at].ID, Now: tx.Now()}),
			s.announce(ctx, tx, st, c, "given", "consented to a sign-in for"),
		)
	})
}

// followUp is the "plus" of email-plus: a second message, a day later, that says how to withdraw.
func (s *Service) followUp(ctx context.Context, tx *db.Tx, place access.Place) error {
	q := safeguarddb.New(tx)
	due, err := q.ToFollowUp(ctx, safeguarddb.ToFollowUpParams{OrgID: place.ID, Before: tx.Now().Add(-followUpAfter)})
	for _, c := range due {
		child, childErr := roster.Former(ctx, tx, place, c.ChildID)
		guardians, guardiansErr := roster.Briefs(ctx, tx, place, []uuid.UUID{c.GuardianID.UUID})
		err = errors.Join(err, childErr, guardiansErr, q.MarkFollowedUp(ctx, safeguarddb.MarkFollowedUpParams{OrgID: place.ID, ID: c.ID}),
			s.notify.Send(ctx, tx, notify.Notice{
				Org: place.ID, Topic: notify.Legal, Title: msg.Unconverted("You consented to a sign-in for " + child.Name), Quote: c.Wording, Action: msg.New("Review or withdraw"), Path: place.Path(ChildPath(child.ID)),
				Body: msg.Unconverted("This confirms your consent to " + place.Name + ". If it was not you, or you have changed your mind, withdraw it: their sign-in ends at once."),
			}, roster.Accounts(guardians)...))
	}
	return err
}

// Form is a signed form that a leader has in hand.
type Form struct {
	GuardianID uuid.UUID `json:"guardian_id" doc:"Required. Who signed it."`
	SignedOn   string    `json:"signed_on" doc:"Required. YYYY-MM-DD."`
}

// RecordForm lets other families see a child's memories.
func (s *Service) RecordForm(ctx context.Context, a access.Actor, slug string, id uuid.UUID, f Form) error {
	return s.changeChild(ctx, a, slug, id, access.ManagePeople, func(tx *db.Tx, st access.Standing, c Child) error {
		var check input.Check
		at := slices.IndexFunc(c.Guardians, func(g roster.Brief) bool { return g.ID == f.GuardianID })
		if at < 0 {
			check.Fail("guardian_id", "Choose which of the child's guardians signed it.")
		}
		if f.SignedOn = check.OptionalDate("signed_on", f.SignedOn); f.SignedOn == "" || f.SignedOn > st.Org.Today(tx.Now()) {
			check.Fail("signed_on", "Enter the date on the form. It cannot be in the future.")
		}
		for _, r := range c.rows {
			if r.Kind == Sharing && r.RevokedAt.Valid && f.SignedOn < st.Org.Today(r.RevokedAt.Time) {
				check.Fail("signed_on", "Consent was withdrawn on %s, so it takes a form signed since.", input.FormatDate(st.Org.Today(r.RevokedAt.Time)))
			}
		}
		if err := fault.Join(check.Err(), throttle.Spend(ctx, tx, consentChanges.For(id.String()))); err != nil {
			return err
		}
		row := c.newRow(tx, st, Sharing, signedForm, f.GuardianID, c.Guardians[at].Name)
		row.Wording, row.SignedOn, row.RecordedBy, row.GivenAt = c.SharingText.Text, f.SignedOn, a.Name, sql.NullTime{Time: tx.Now(), Valid: true}
		return errors.Join(safeguarddb.New(tx).AddConsent(ctx, row), s.announce(ctx, tx, st, c, "recorded", "recorded a signed consent to sharing for"))
	})
}

// Withdrawal says how much is taken back.
type Withdrawal struct {
	OnlySharing bool `json:"only_sharing" doc:"Keeps the sign-in. Otherwise that ends too."`
}

// Withdraw takes consent back, for a guardian or for a leader on their word.
func (s *Service) Withdraw(ctx context.Context, a access.Actor, slug string, id uuid.UUID, w Withdrawal) error {
	return s.changeChild(ctx, a, slug, id, access.Belong, func(tx *db.Tx, st access.Standing, c Child) error {
		q := safeguarddb.New(tx)
		revoke := func(kind string) error {
			return q.RevokeConsents(ctx, safeguarddb.RevokeConsentsParams{OrgID: st.Org.ID, ChildID: id, Kind: kind, Now: tx.Now(), RevokedBy: a.Name})
		}
		if w.OnlySharing {
			return errors.Join(revoke(Sharing), s.announce(ctx, tx, st, c, "withdrawn", "withdrew consent to sharing for"))
		}
		err := q.DeleteUnconfirmed(ctx, safeguarddb.DeleteUnconfirmedParams{OrgID: st.Org.ID, ChildID: id})
		if c.MaySignIn && !slices.ContainsFunc(c.rows, func(r safeguarddb.Consent) bool { return r.Kind == SignIn && r.GivenAt.Valid }) {
			err = errors.Join(err, q.AddConsent(ctx, c.newRow(tx, st, SignIn, refusal, st.PersonID, a.Name)))
		}
		return errors.Join(err, revoke(Sharing), revoke(SignIn), student.End(ctx, tx, st.Org.ID, c.Brief), s.announce(ctx, tx, st, c, "withdrawn", "withdrew all consent for"))
	})
}
