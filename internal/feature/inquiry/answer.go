package inquiry

import (
	"cmp"
	"context"
	"errors"
	netmail "net/mail"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/brand"
	"muster/internal/core/notify"
	"muster/internal/core/org"
	"muster/internal/core/roster"
	"muster/internal/feature/inquiry/inquirydb"
	"muster/internal/feature/library"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/mail"
	"muster/internal/infra/msg"
)

const maxAnswer = 10_000

func (q Question) event(verb string) audit.Event {
	return audit.Event{Action: "question." + verb, Summary: audit.Unconverted(verb + " a question from {}"), Subject: audit.Party{ID: q.ID, Name: q.Name}}
}

// Answer tells the asker: a member in their inbox, with a child's guardians too, and a visitor by email.
func (s *Service) Answer(ctx context.Context, a access.Actor, slug string, id uuid.UUID, answer string) error {
	return access.Write(ctx, s.db, a, slug, access.AnswerQuestions, func(tx *db.Tx, st access.Standing) error {
		q, err := open(ctx, tx, st, id)
		var check input.Check
		answer = check.Text("answer", "your answer", answer, maxAnswer)
		if err == nil && q.Answer != "" {
			err = fault.New(fault.Conflict, "%s has already answered this.", q.AnsweredBy)
		}
		if err := fault.Join(err, check.Err()); err != nil {
			return err
		}
		q.Answer, q.AnsweredBy = answer, a.Name
		return errors.Join(
			inquirydb.New(tx).Answer(ctx, inquirydb.AnswerParams{OrgID: st.Org.ID, ID: id, Answer: answer, AnsweredBy: a.Name}),
			st.Record(ctx, tx, q.event("answered")), notify.Settle(ctx, tx, st.Org.ID, q.path(st.Org)), s.deliver(ctx, tx, st.Org, q),
		)
	})
}

func (s *Service) deliver(ctx context.Context, tx *db.Tx, place access.Place, q Question) error {
	if q.personID == uuid.Nil {
		o, orgErr := org.Load(ctx, tx, place.ID)
		look, err := brand.Resolve(ctx, tx, place.ID)
		return errors.Join(orgErr, err, s.outbox.Send(ctx, tx, mail.Message{
			Brand: look.ForMail(), Org: place.ID, To: q.Email, ToName: q.Name, ReplyTo: netmail.Address{Name: o.Name, Address: o.ContactEmail},
			Subject: place.Name + " answered your question", Body: q.Answer + "\n\nYou asked:", Quote: q.Text, Action: "Visit " + place.Name, Path: place.Path("/"),
		}))
	}
	asker, askerErr := roster.Briefs(ctx, tx, place, []uuid.UUID{q.personID})
	guardians, err := roster.GuardiansOf(ctx, tx, place, q.personID)
	return errors.Join(askerErr, err, s.notify.Send(ctx, tx, notify.Notice{
		Org: place.ID, Topic: notify.Messages, Title: msg.Unconverted(q.AnsweredBy + " answered a question from " + q.Name), Body: msg.Unconverted("It was: " + q.Text), Quote: q.Answer,
		Action: msg.New("See your questions"), Path: place.Path("/questions"),
	}, roster.Accounts(append(asker, guardians...))...))
}

// Publish makes a FAQ of a question and its answer, in the words given or else as they were. It never names the asker.
func (s *Service) Publish(ctx context.Context, a access.Actor, slug string, id uuid.UUID, faq library.Content) (library.Item, error) {
	return access.Change(ctx, s.db, a, slug, access.AnswerQuestions, func(tx *db.Tx, st access.Standing) (library.Item, error) {
		q, err := open(ctx, tx, st, id)
		if err := fault.Join(err, st.Require(library.FAQs.Write)); err != nil {
			return library.Item{}, err
		}
		faq.Title, faq.Body = cmp.Or(faq.Title, q.Text), cmp.Or(faq.Body, q.Answer)
		return library.Put(ctx, tx, st, library.FAQs, uuid.Nil, faq)
	})
}

// Delete removes a question, without telling the asker.
func (s *Service) Delete(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.AnswerQuestions, func(tx *db.Tx, st access.Standing) error {
		q, err := open(ctx, tx, st, id)
		if err != nil {
			return err
		}
		return errors.Join(
			inquirydb.New(tx).Delete(ctx, inquirydb.DeleteParams{OrgID: st.Org.ID, ID: id}),
			st.Record(ctx, tx, q.event("deleted")), notify.Settle(ctx, tx, st.Org.ID, q.path(st.Org)),
		)
	})
}
