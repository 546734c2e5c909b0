package account

import (
	"context"
	"time"

	"muster/internal/core/access"
	"muster/internal/core/account/accountdb"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/mail"
	"muster/internal/infra/msg"
	"muster/internal/infra/secret"
	"muster/internal/infra/throttle"
)

// ErrTooYoung answers a birth date under 13.
var ErrTooYoung = fault.OnField(fault.Invalid, "birthdate",
	"A parent or guardian needs to set this up. Give only their email address, and we will write to them.")

// ErrAgeUnknown stops a provider from making an account for someone who has not been asked their age.
var ErrAgeUnknown = fault.New(fault.Conflict, "Tell us your date of birth first.")

// utcDay is the date in UTC. Someone who is registering has no organization yet, and so no time zone.
func utcDay(now time.Time) string { return now.UTC().Format(time.DateOnly) }

// ScreenAge cleans a birth date, and refuses a child who is too young for an account.
func (s *Service) ScreenAge(typed string) (string, error) {
	var check input.Check
	birthdate := check.OptionalDate("birthdate", typed)
	today := utcDay(s.db.Clock.Now())
	if birthdate == "" || birthdate > today {
		check.Fail("birthdate", "Enter your date of birth. It cannot be in the future.")
		return "", check.Err()
	}
	if clock.NeedsConsent(birthdate, today) {
		return "", ErrTooYoung
	}
	return birthdate, nil
}

// checkRegistration checks a registration and its birth date. By leaving the date out, the sender attests to an adult.
func (s *Service) checkRegistration(ctx context.Context, r Registration) (_ Registration, err error) {
	if r.Birthdate != "" {
		r.Birthdate, err = s.ScreenAge(r.Birthdate)
		if err != nil {
			return r, err
		}
	}
	return r.Check(ctx)
}

// NoticeLife is how long a parent's address is kept without an answer.
const NoticeLife = 14 * 24 * time.Hour

const (
	noticeSubject = "Your child asked to use Muster"
	noticeBody    = "" +
		"A child gave us your email address so that we could ask you about their use of this site, which keeps the " +
		"membership of churches and scout troops. " +
		"Your address is all that we took, and we use it only for this message.\n\n" +
		"We collect nothing from your child without your consent. If you give it, their organization keeps their " +
		"name, a username and password, and the stories, photos and questions that they send. " +
		"Its leaders and your child's guardians can see those, and so can the people who run this site. " +
		"Nothing is shown to other families unless you also sign a separate form, which you can refuse. " +
		"Nothing is sold or used for advertising.\n\n" +
		"To consent, register yourself, join your child's organization, and open their Privacy page under My family. " +
		"You can review or delete their data, or withdraw, at any time.\n\n" +
		"If you do not answer within 14 days, we delete your address."
)

var parentNotices = purpose{key: "parent-notice"}

// NotifyParent emails a parent to ask for consent, when their child is too young to register.
func (s *Service) NotifyParent(ctx context.Context, a access.Actor, email string) error {
	var check input.Check
	email = check.Email("email", email)
	if check.Err() != nil {
		return check.Err()
	}
	token, hash := secret.NewToken()
	return s.writeParentNotices(ctx, func(tx *db.Tx, q *accountdb.Queries) error {
		if err := throttle.Spend(ctx, tx, mailCounters(parentNotices, email, a.Address)...); err != nil {
			return err
		}
		err := q.InsertParentNotice(ctx, accountdb.InsertParentNoticeParams{
			TokenHash: hash,
			Email:     email,
			ExpiresAt: tx.Now().Add(NoticeLife),
		})
		if err != nil {
			return err
		}
		return s.outbox.Send(ctx, tx, mail.Message{
			To:       email,
			Subject:  msg.New(noticeSubject),
			Body:     msg.New(noticeBody),
			Action:   msg.New("Answer"),
			Path:     "/consent/" + token,
			Footnote: msg.New("The privacy notice is at {site}/privacy", msg.Text("site", s.baseURL.String())),
		})
	})
}

// writeParentNotices writes in the system scope, as mail to a parent belongs to no account or organization.
func (s *Service) writeParentNotices(ctx context.Context, fn func(*db.Tx, *accountdb.Queries) error) error {
	return s.db.Write(ctx, db.System(), func(tx *db.Tx) error { return fn(tx, accountdb.New(tx)) })
}

func findNotice(ctx context.Context, tx *db.Tx, token string) (string, error) {
	email, err := accountdb.New(tx).ParentNotice(ctx, accountdb.ParentNoticeParams{
		TokenHash: secret.Hash(token),
		Now:       tx.Now(),
	})
	return email, db.OrMissing(err,
		fault.New(fault.Gone, "That message was answered or has expired, and your address has been deleted."))
}

// PeekParentNotice returns the words of the notice behind a link.
func (s *Service) PeekParentNotice(ctx context.Context, token string) (string, error) {
	_, err := db.ReadResult(ctx, s.db, db.Scope{}, func(tx *db.Tx) (string, error) {
		return findNotice(ctx, tx, token)
	})
	return noticeBody, err
}

// AnswerParentNotice deletes the parent's address, whatever their answer. One who consents then registers as usual.
func (s *Service) AnswerParentNotice(ctx context.Context, token string) error {
	return s.writeParentNotices(ctx, func(tx *db.Tx, q *accountdb.Queries) error {
		email, err := findNotice(ctx, tx, token)
		if err != nil {
			return err
		}
		err = q.ExpireParentNotices(ctx, accountdb.ExpireParentNoticesParams{Email: email, Now: tx.Now()})
		if err != nil {
			return err
		}
		return sweepAges(ctx, tx)
	})
}

func sweepAges(ctx context.Context, tx *db.Tx) error {
	q := accountdb.New(tx)
	if err := q.DeleteNoticeMail(ctx, tx.Now()); err != nil {
		return err
	}
	if err := q.DeleteParentNotices(ctx, tx.Now()); err != nil {
		return err
	}
	return q.SweepMinors(ctx, clock.BornBy(utcDay(tx.Now().AddDate(0, 0, -1)), clock.AdultAge))
}
