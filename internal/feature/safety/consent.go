package safety

import (
	"context"
	"database/sql"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/brand"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/safety/safetydb"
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

func (s *Service) changeChild(
	ctx context.Context,
	a access.Actor,
	slug string,
	id uuid.UUID,
	need access.Permission,
	fn func(*db.Tx, access.Standing, Child) error,
) error {
	return access.Write(ctx, s.db, a, slug, need, func(tx *db.Tx, st access.Standing) error {
		c, err := OpenChild(ctx, tx, st, id)
		if err != nil {
			return err
		}
		return fn(tx, st, c)
	})
}

func (c Child) newRow(
	tx *db.Tx,
	st access.Standing,
	kind, method string,
	guardian uuid.UUID,
	name string,
) safetydb.AddConsentParams {
	return safetydb.AddConsentParams{
		OrgID:        st.Org.ID,
		ID:           db.NewID(),
		ChildID:      c.ID,
		Kind:         kind,
		Method:       method,
		GuardianID:   db.Nullable(guardian),
		GuardianName: name,
		FollowedUp:   method != emailPlus,
		CreatedAt:    tx.Now(),
	}
}

// announce audits a change, and tells the child's other guardians. The sentence is given {actor} and {subject}.
func (s *Service) announce(
	ctx context.Context, tx *db.Tx, st access.Standing, c Child, action string, sentence msg.Message,
) error {
	if err := st.Record(ctx, tx, audit.Event{Action: action, Summary: sentence, Subject: c.Party()}); err != nil {
		return err
	}
	return s.notify.Send(ctx, tx, notify.Notice{
		Org:    st.Org.ID,
		Topic:  notify.Membership,
		Title:  sentence.With(msg.Person("actor", st.Actor.Party()), msg.Person("subject", c.Party())),
		Body:   msg.New("As their guardian you can see what is allowed, and withdraw it."),
		Action: msg.New("Open their privacy page"),
		Path:   st.Org.Path(ChildPath(c.ID)),
	}, slices.DeleteFunc(roster.Accounts(c.Guardians), st.Actor.Is)...)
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
		if err != nil {
			return err
		}
		if err := throttle.Spend(ctx, tx, consentChanges.For(id.String())); err != nil {
			return err
		}
		q := safetydb.New(tx)
		row := c.newRow(tx, st, SignIn, emailPlus, st.PersonID, a.Name)
		token, hash := secret.NewToken()
		row.Wording, row.TokenHash = c.SignInText.Text, hash
		err = q.DeleteUnconfirmed(ctx, safetydb.DeleteUnconfirmedParams{OrgID: st.Org.ID, ChildID: id})
		if err != nil {
			return err
		}
		if err := q.AddConsent(ctx, row); err != nil {
			return err
		}
		return s.outbox.Send(ctx, tx, mail.Message{
			Mentions: []uuid.UUID{c.ID},
			Brand:    look.ForMail(),
			Org:      st.Org.ID,
			Account:  a.AccountID,
			To:       a.Email,
			ToName:   a.Name,
			Subject:  msg.New("Confirm your consent for {child}", msg.Text("child", c.Name)),
			Body:     msg.New("You asked to allow a sign-in for {child}, in these words:", msg.Text("child", c.Name)),
			Quote:    row.Wording,
			Action:   msg.New("Confirm"),
			Path:     st.Org.Path(ChildPath(id) + "/confirm/" + token),
			Footnote: msg.New("The link lasts 7 days. If this was not you, do nothing, and change your password."),
		})
	})
}

// Confirmation is the token of an emailed link.
type Confirmation struct {
	Token string `json:"token" doc:"Required."`
}

// Confirm completes a consent, for the guardian who started it.
func (s *Service) Confirm(ctx context.Context, a access.Actor, slug string, id uuid.UUID, link Confirmation) error {
	return s.changeChild(ctx, a, slug, id, access.Belong, func(tx *db.Tx, st access.Standing, c Child) error {
		at := slices.IndexFunc(c.rows, func(r safetydb.Consent) bool {
			return r.TokenHash == secret.Hash(link.Token) && r.GuardianID.UUID == st.PersonID &&
				tx.Now().Sub(r.CreatedAt) < linkLife
		})
		if at < 0 || !c.Own {
			return fault.New(fault.Gone,
				"That link has been used, has expired, or was sent to someone else. "+
					"See the child's privacy page under My family.")
		}
		given := safetydb.GiveConsentParams{OrgID: st.Org.ID, ID: c.rows[at].ID, Now: tx.Now()}
		if err := safetydb.New(tx).GiveConsent(ctx, given); err != nil {
			return err
		}
		return s.announce(ctx, tx, st, c, "consent.given", msg.New("{actor} consented to a sign-in for {subject}"))
	})
}

// followUp is the "plus" of email-plus: a second message, a day later, that says how to withdraw.
func (s *Service) followUp(ctx context.Context, tx *db.Tx, place access.Place) error {
	query := safetydb.ToFollowUpParams{OrgID: place.ID, Before: tx.Now().Add(-followUpAfter)}
	due, err := safetydb.New(tx).ToFollowUp(ctx, query)
	if err != nil {
		return err
	}
	for _, consent := range due {
		if err := s.followUpOne(ctx, tx, place, consent); err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) followUpOne(ctx context.Context, tx *db.Tx, place access.Place, c safetydb.Consent) error {
	err := safetydb.New(tx).MarkFollowedUp(ctx, safetydb.MarkFollowedUpParams{OrgID: place.ID, ID: c.ID})
	if err != nil {
		return err
	}
	child, err := roster.FindEvenIfEnded(ctx, tx, place, c.ChildID)
	if err != nil {
		return err
	}
	guardians, err := roster.GuardiansOf(ctx, tx, place, c.ChildID)
	if err != nil {
		return err
	}
	giver := slices.DeleteFunc(guardians, func(g roster.Brief) bool { return g.ID != c.GuardianID.UUID })
	return s.notify.Send(ctx, tx, notify.Notice{
		Org:   place.ID,
		Topic: notify.Legal,
		Title: msg.New("You consented to a sign-in for {child}", msg.Person("child", child.Party())),
		Body: msg.New("This confirms your consent to {organization}. If it was not you, or you have changed your "+
			"mind, withdraw it: their sign-in ends at once.", msg.Text("organization", place.Name)),
		Quote:  c.Wording,
		Action: msg.New("Review or withdraw"),
		Path:   place.Path(ChildPath(child.ID)),
	}, roster.Accounts(giver)...)
}

// SignedForm is a signed form that a leader has in hand.
type SignedForm struct {
	GuardianID uuid.UUID `json:"guardian_id" doc:"Required. Who signed it."`
	SignedOn   string    `json:"signed_on" doc:"Required. YYYY-MM-DD."`
}

// RecordForm lets other families see a child's memories.
func (s *Service) RecordForm(ctx context.Context, a access.Actor, slug string, id uuid.UUID, f SignedForm) error {
	return s.changeChild(ctx, a, slug, id, access.ManagePeople, func(tx *db.Tx, st access.Standing, c Child) error {
		var check input.Check
		at := slices.IndexFunc(c.Guardians, func(g roster.Brief) bool { return g.ID == f.GuardianID })
		if at < 0 {
			check.Fail("guardian_id", "Choose which of the child's guardians signed it.")
		}
		f.SignedOn = check.OptionalDate("signed_on", f.SignedOn)
		if f.SignedOn == "" || f.SignedOn > st.Org.Today(tx.Now()) {
			check.Fail("signed_on", "Enter the date on the form. It cannot be in the future.")
		}
		for _, r := range c.rows {
			if r.Kind == Sharing && r.RevokedAt.Valid && f.SignedOn < st.Org.Today(r.RevokedAt.Time) {
				check.Fail("signed_on",
					"Consent was withdrawn on {day}, so it takes a form signed since.",
					msg.Date("day", st.Org.Today(r.RevokedAt.Time)))
			}
		}
		if err := check.Err(); err != nil {
			return err
		}
		if err := throttle.Spend(ctx, tx, consentChanges.For(id.String())); err != nil {
			return err
		}
		row := c.newRow(tx, st, Sharing, signedForm, f.GuardianID, c.Guardians[at].Name)
		row.Wording = c.SharingText.Text
		row.SignedOn = f.SignedOn
		row.RecordedBy = a.Name
		row.GivenAt = sql.NullTime{Time: tx.Now(), Valid: true}
		row.RecorderID = db.Nullable(a.AccountID)
		if err := safetydb.New(tx).AddConsent(ctx, row); err != nil {
			return err
		}
		return s.announce(ctx, tx, st, c, "consent.recorded",
			msg.New("{actor} recorded a signed consent to sharing for {subject}"))
	})
}

// Withdrawal says how much is taken back.
type Withdrawal struct {
	OnlySharing bool `json:"only_sharing" doc:"Keeps the sign-in. Otherwise that ends too."`
}

// Withdraw takes consent back, for a guardian or for a leader on their word. A guardian can, whatever the
// organization's status.
func (s *Service) Withdraw(ctx context.Context, a access.Actor, slug string, id uuid.UUID, w Withdrawal) error {
	return s.changeChild(ctx, a.AsFamily(), slug, id, access.Belong,
		func(tx *db.Tx, st access.Standing, c Child) error {
			if err := c.revoke(ctx, tx, st, Sharing); err != nil {
				return err
			}
			sentence := msg.New("{actor} withdrew consent to sharing for {subject}")
			if !w.OnlySharing {
				sentence = msg.New("{actor} withdrew all consent for {subject}")
				if err := c.withdrawSignIn(ctx, tx, st); err != nil {
					return err
				}
			}
			return s.announce(ctx, tx, st, c, "consent.withdrawn", sentence)
		})
}

func (c Child) revoke(ctx context.Context, tx *db.Tx, st access.Standing, kind string) error {
	return safetydb.New(tx).RevokeConsents(ctx, safetydb.RevokeConsentsParams{
		OrgID:     st.Org.ID,
		ChildID:   c.ID,
		Kind:      kind,
		Now:       tx.Now(),
		RevokedBy: st.Actor.Name,
		RevokerID: st.Actor.AccountID,
	})
}

func (c Child) withdrawSignIn(ctx context.Context, tx *db.Tx, st access.Standing) error {
	q := safetydb.New(tx)
	if err := q.DeleteUnconfirmed(ctx, safetydb.DeleteUnconfirmedParams{OrgID: st.Org.ID, ChildID: c.ID}); err != nil {
		return err
	}
	// Where no consent was ever given there is none to revoke, so the refusal itself is what is kept.
	leavesAMark := func(r safetydb.Consent) bool { return r.Kind == SignIn && (r.GivenAt.Valid || r.RevokedAt.Valid) }
	if !slices.ContainsFunc(c.rows, leavesAMark) {
		if err := q.AddConsent(ctx, c.newRow(tx, st, SignIn, refusal, st.PersonID, st.Actor.Name)); err != nil {
			return err
		}
	}
	if err := c.revoke(ctx, tx, st, SignIn); err != nil {
		return err
	}
	return student.End(ctx, tx, st.Org.ID, c.Brief)
}
