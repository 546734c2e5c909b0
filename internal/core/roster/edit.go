package roster

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Entry is a person as a leader or guardian types them in.
type Entry struct {
	FirstName string `json:"first_name" doc:"Required."`
	LastName  string `json:"last_name"`
	Email     string `json:"email" doc:"For contact only. It never changes how anyone signs in."`
	Phone     string `json:"phone"`
	Birthdate string `json:"birthdate" doc:"YYYY-MM-DD."`
	Child     bool   `json:"child" doc:"Counts only without a birthdate."`
	Details
}

func (e Entry) applyTo(r *record, today string) error {
	var check input.Check
	r.FirstName = check.Line("first_name", "the first name", e.FirstName, input.MaxName)
	r.LastName = check.OptionalLine("last_name", "the last name", e.LastName, input.MaxName)
	email := check.OptionalEmail("email", e.Email)
	r.Email, r.EmailVerified = email, r.EmailVerified && email == r.Email
	r.Phone, r.Child = check.OptionalPhone("phone", e.Phone), e.Child
	if r.Birthdate = check.OptionalDate("birthdate", e.Birthdate); r.Birthdate > today {
		check.Fail("birthdate", "The birth date cannot be in the future.")
	}
	r.Details = db.ToJSON(e.Clean(&check))
	return check.Err()
}

// Add puts someone who has no account on the roster.
func (s *Service) Add(ctx context.Context, a access.Actor, slug string, e Entry) (Record, error) {
	return access.Change(ctx, s.db, a, slug, access.ManagePeople, func(tx *db.Tx, st access.Standing) (Record, error) {
		id, err := Insert(ctx, tx, st, e)
		if err != nil {
			return Record{}, err
		}
		return Show(ctx, tx, st, id)
	})
}

// Insert is Add inside another use case's transaction.
func Insert(ctx context.Context, tx *db.Tx, st access.Standing, e Entry) (uuid.UUID, error) {
	r := record{OrgID: st.Org.ID, ID: db.NewID()}
	if err := e.applyTo(&r, st.Org.Today(tx.Now())); err != nil {
		return uuid.Nil, err
	}
	if err := r.insert(ctx, tx); err != nil {
		return uuid.Nil, err
	}
	return r.ID, st.Record(ctx, tx, audit.Event{Action: "person.added", Summary: msg.New("{actor} added {subject} to the roster"), Subject: r.party()})
}

// Edit replaces what this organization's record says of someone. A leader edits
// anyone's, and a guardian the basics of their own child's.
func (s *Service) Edit(ctx context.Context, a access.Actor, slug string, id uuid.UUID, e Entry) (Record, error) {
	return access.Change(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Record, error) {
		o, err := open(ctx, tx, st, id)
		if err != nil {
			return Record{}, err
		}
		if err := st.Require(access.ManagePeople); err != nil {
			if !o.guardian {
				return Record{}, err
			}
			if e, err = o.keepHidden(ctx, tx, st, e); err != nil {
				return Record{}, err
			}
		}
		was := o.record
		guardians, err := GuardiansOf(ctx, tx, st.Org, id)
		if err := fault.Join(err, e.applyTo(&o.record, st.Org.Today(tx.Now()))); err != nil {
			return Record{}, err
		}
		if err := fault.Join(o.update(ctx, tx), access.RefuseMinorLeader(ctx, tx, st.Org, id)); err != nil {
			return Record{}, err
		}
		event := audit.Event{Action: "person.edited", Summary: msg.New("{actor} edited the record of {subject}"), Subject: o.party(), Detail: msg.Unconverted(ageChange(was, o.record, st.Org.Today(tx.Now())))}
		if err = st.Record(ctx, tx, event); err == nil && event.Detail.String() != "" {
			err = s.notify.Send(ctx, tx, notify.Notice{
				Org: st.Org.ID, Topic: notify.Legal, Title: msg.Unconverted(a.Name + " changed the age of " + o.name()), Body: msg.Unconverted(event.Detail.String() + " If that is wrong, tell a leader of " + st.Org.Name + " at once."),
				Action: msg.New("Open My family"), Path: st.Org.Path("/parent-portal"),
			}, slices.DeleteFunc(Accounts(guardians), a.Is)...)
		}
		if err != nil {
			return Record{}, err
		}
		return o.view(ctx, tx, st)
	})
}

// ageChange says what a child's new birth date takes away from their guardians, if anything.
func ageChange(was, now record, today string) string {
	switch {
	case !was.isChild(today):
	case !now.isChild(today):
		return "They now count as an adult, so their guardians no longer see their record."
	case clock.NeedsConsent(was.Birthdate, today) && !clock.NeedsConsent(now.Birthdate, today):
		return "They now count as 13 or over, so can be given a sign-in without a guardian's consent."
	}
	return ""
}

// keepHidden stops a guardian from erasing what they were not shown.
func (o opened) keepHidden(ctx context.Context, tx *db.Tx, st access.Standing, e Entry) (Entry, error) {
	if e.Details != (Details{}) {
		return e, fault.New(fault.Forbidden, "Only leaders keep a child's address and emergency contact. Put yours in your own profile.")
	}
	today := st.Org.Today(tx.Now())
	if born := new(input.Check).OptionalDate("birthdate", e.Birthdate); o.isChild(today) && !isChild(born, true, today) {
		return e, fault.OnField(fault.Invalid, "birthdate", "That birth date would make them an adult. Check the year, or ask a leader to change it.")
	}
	if born := new(input.Check).OptionalDate("birthdate", e.Birthdate); o.Birthdate != "" && clock.NeedsConsent(o.Birthdate, today) && !clock.NeedsConsent(born, today) {
		return e, fault.OnField(fault.Invalid, "birthdate", "That birth date would make them 13 or over, which changes what needs your consent. Check the year, or ask a leader to change it.")
	}
	email, phone, err := o.hidden(ctx, tx, st)
	if err != nil {
		return e, err
	}
	e.Email, e.Phone, e.Child = cmp.Or(e.Email, email), cmp.Or(e.Phone, phone), true
	e.Details, err = o.details()
	return e, err
}
