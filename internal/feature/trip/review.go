package trip

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/notify"
	"muster/internal/feature/trip/tripdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Review is a leader's decision on a document.
type Review struct {
	State      State     `json:"state" doc:"Required: accepted, returned, or paper for “seen on paper”."`
	Reason     string    `json:"reason" doc:"Required when returning. The family reads it."`
	ValidUntil string    `json:"valid_until" doc:"For paper: YYYY-MM-DD, or empty if it does not run out."`
	DocumentID uuid.UUID `json:"document_id,omitzero" doc:"If given, the review is refused when a newer document has come in."`
}

// Review accepts or returns the newest document, or records that it was seen on paper, which deletes any stored file.
func (s *Service) Review(
	ctx context.Context,
	a access.Actor,
	slug string,
	requirement, person uuid.UUID,
	r Review,
) error {
	return s.changeDocument(ctx, a, slug, ReviewDocuments, requirement, person,
		func(tx *db.Tx, st access.Standing, f DocumentHistory) error {
			var check input.Check
			switch {
			case r.DocumentID != uuid.Nil && r.DocumentID != f.newest.ID:
				return fault.New(fault.Conflict, "A newer document has come in. Look at that one first.")
			case r.State == OnPaper:
				seen := tripdb.AddDocumentParams{
					State:      string(OnPaper),
					ValidUntil: check.OptionalDate("valid_until", r.ValidUntil),
				}
				if err := check.Err(); err != nil {
					return err
				}
				return s.add(ctx, tx, st, f, seen)
			case r.State == Returned:
				r.Reason = check.Text("reason", "what the family should correct", r.Reason, input.MaxMessage)
			case r.State == Accepted:
				r.Reason = ""
			default:
				check.Fail("state", "Choose accepted, returned or paper.")
			}
			if err := check.Err(); err != nil {
				return err
			}
			if len(f.History) == 0 || (r.State == Accepted && f.newest.FileKey == "") {
				return fault.New(fault.Conflict, "No file has been sent, so there is nothing to accept or return.")
			}
			return s.judge(ctx, tx, st, f, r)
		})
}

func (s *Service) judge(ctx context.Context, tx *db.Tx, st access.Standing, f DocumentHistory, r Review) error {
	err := tripdb.New(tx).Judge(ctx, tripdb.JudgeParams{
		OrgID: st.Org.ID, ID: f.newest.ID, State: string(r.State), Reason: r.Reason,
	})
	if err != nil {
		return err
	}
	if err := st.Record(ctx, tx, f.event(r.State)); err != nil {
		return err
	}
	if r.State != Returned {
		return nil
	}
	return s.tell(ctx, tx, st.Org, notify.Notice{
		Title: msg.New("“{document}” for {person} is needed again",
			msg.Text("document", f.Name), msg.Person("person", f.Person.Party())),
		Body:  msg.New("{actor} returned it, for {trip}.", msg.Person("actor", st.Actor.Party()), f.Trip.arg()),
		Quote: r.Reason, QuoteOf: f.Person.ID,
		Action: msg.New("Put it right"), Path: f.Path(),
	}, f.Person)
}
