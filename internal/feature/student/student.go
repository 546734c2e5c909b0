// Package student gives children a sign-in that needs no email address.
package student

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/student/studentdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
	"muster/internal/infra/throttle"
)

var signInChanges = throttle.Rule{
	Name:   "student-sign-in",
	Limit:  200,
	Window: 24 * time.Hour,
	What:   "student sign-ins set by you",
}

// Service holds the use cases for students' sign-ins.
type Service struct {
	db     *db.DB
	notify *notify.Service
}

// New makes the service.
func New(d *db.DB, notifier *notify.Service) *Service { return &Service{db: d, notify: notifier} }

// SignIn says whether a student has a sign-in, or could.
type SignIn struct {
	Student      roster.Brief `json:"student"`
	Username     string       `json:"username" doc:"Empty if they have none."`
	Obstacle     string       `json:"obstacle" doc:"Why they cannot be given one, if so."`
	NeedsConsent bool         `json:"needs_consent"`
	Stale        bool         `json:"needs_new_password" doc:"Whoever chose the password no longer answers for the student, so it does not work."`

	obstacle msg.Message
}

// load admits the student's guardians, and those who manage people.
func load(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (in SignIn, err error) {
	in.Student, err = roster.FindOwnOrPermitted(ctx, tx, st, id, access.ManagePeople)
	if err != nil {
		return in, err
	}
	allowed, err := roster.MaySignIn(ctx, tx, st.Org, id)
	if err != nil {
		return in, err
	}
	if err := in.readAccount(ctx, tx, st.Org); err != nil {
		return in, err
	}
	student := msg.Text("student", in.Student.Name)
	switch {
	case in.Student.AccountID.Valid && in.Username == "":
		in.obstacle = msg.New("{student} has an account of their own.", student)
	case !in.Student.Child:
		in.obstacle = msg.New("{student} is an adult, and can register with their own email address.", student)
	case !allowed:
		in.NeedsConsent = true
		in.obstacle = msg.New(
			"A guardian must consent first, as {student} is under 13, has no birth date or no guardian on record, "+
				"or had consent withdrawn.",
			student,
		)
	}
	in.Obstacle = in.obstacle.In(msg.LanguageOf(ctx))
	return in, nil
}

func (in *SignIn) readAccount(ctx context.Context, tx *db.Tx, place access.Place) error {
	if !in.Student.AccountID.Valid {
		return nil
	}
	login, err := account.LoadStudent(ctx, tx, in.Student.AccountID.UUID)
	if err != nil || login.Username == "" {
		return err
	}
	backed, err := roster.IsResponsibleFor(ctx, tx, place, login.SetBy, in.Student.ID)
	if err != nil {
		return err
	}
	in.Username = login.Username
	in.Stale = !backed
	return nil
}

// Get shows a student's sign-in.
func (s *Service) Get(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (SignIn, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (SignIn, error) {
		return load(ctx, tx, st, id)
	})
}

// Login is what a student will sign in with.
type Login struct {
	Username string `json:"username" doc:"Required. 3 to 40 letters, digits, dots or dashes. It goes in the email field when signing in."`
	Password string `json:"password" doc:"Required. 12 to 256 characters."`
}

func (in SignIn) refusal() error {
	if in.Obstacle != "" {
		return fault.Say(fault.Conflict, in.obstacle)
	}
	return nil
}

// Give sets a student's sign-in, ending any that they had.
func (s *Service) Give(ctx context.Context, a access.Actor, slug string, id uuid.UUID, l Login) error {
	first, err := s.Get(ctx, a, slug, id)
	if err != nil {
		return err
	}
	if err := first.refusal(); err != nil {
		return err
	}
	login, err := account.NewStudentLogin(ctx, first.Student.Name, l.Username, l.Password)
	if err != nil {
		return err
	}
	return access.Write(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		in, err := load(ctx, tx, st, id)
		if err != nil {
			return err
		}
		if err := in.refusal(); err != nil {
			return err
		}
		if err := throttle.Spend(ctx, tx, signInChanges.For(a.AccountID.String())); err != nil {
			return err
		}
		return s.replace(ctx, tx, st, in, &login, audit.Event{
			Action:  "student.sign_in_set",
			Summary: msg.New("{actor} set the sign-in of {subject}"),
		})
	})
}

// Revoke takes a student's sign-in away. A guardian can, whatever the organization's status.
func (s *Service) Revoke(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return access.Write(ctx, s.db, a.AsFamily(), slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		in, err := load(ctx, tx, st, id)
		if err != nil || in.Username == "" {
			return err
		}
		return s.replace(ctx, tx, st, in, nil, audit.Event{
			Action:  "student.sign_in_ended",
			Summary: msg.New("{actor} took away the sign-in of {subject}"),
		})
	})
}

// End deletes a person's student sign-in, if they have one.
func End(ctx context.Context, tx *db.Tx, orgID uuid.UUID, p roster.Brief) error {
	if !p.AccountID.Valid {
		return nil
	}
	login, err := account.LoadStudent(ctx, tx, p.AccountID.UUID)
	if err != nil || login.Username == "" {
		return err
	}
	q := studentdb.New(tx)
	var elsewhere []studentdb.RecordsRow
	if err := q.Link(ctx, studentdb.LinkParams{OrgID: orgID, ID: p.ID}); err != nil {
		return err
	}
	err = tx.Within(ctx, db.Scope{Account: p.AccountID.UUID}, func() (err error) {
		elsewhere, err = q.Records(ctx, p.AccountID.UUID)
		return err
	})
	if err != nil {
		return err
	}
	// A sign-in follows a student who transfers, and the record that they left still names it.
	if slices.ContainsFunc(elsewhere, func(r studentdb.RecordsRow) bool { return !r.EndedAt.Valid }) {
		return nil
	}
	for _, r := range elsewhere {
		err := tx.Within(ctx, db.Scope{Org: r.OrgID}, func() error {
			return q.Link(ctx, studentdb.LinkParams{OrgID: r.OrgID, ID: r.ID})
		})
		if err != nil {
			return err
		}
	}
	return account.DeleteStudent(ctx, tx, p.AccountID.UUID)
}

// replace ends a student's sign-in and, if there is a new one, gives them that.
func (s *Service) replace(
	ctx context.Context, tx *db.Tx, st access.Standing, in SignIn, login *account.StudentLogin, event audit.Event,
) error {
	if err := End(ctx, tx, st.Org.ID, in.Student); err != nil {
		return err
	}
	if login != nil {
		made, err := login.Create(ctx, tx, st.Actor.AccountID)
		if err != nil {
			return err
		}
		link := studentdb.LinkParams{OrgID: st.Org.ID, ID: in.Student.ID, AccountID: db.Nullable(made)}
		if err := studentdb.New(tx).Link(ctx, link); err != nil {
			return err
		}
	}
	event.Subject = in.Student.Party()
	if err := st.Record(ctx, tx, event); err != nil {
		return err
	}
	guardians, err := roster.GuardiansOf(ctx, tx, st.Org, in.Student.ID)
	if err != nil {
		return err
	}
	return s.notify.Send(ctx, tx, notify.Notice{
		Org:   st.Org.ID,
		Topic: notify.Membership,
		Title: msg.New("{actor} changed the sign-in of {student}",
			msg.Person("actor", st.Actor.Party()), msg.Person("student", in.Student.Party())),
		Body:   msg.New("As their guardian you can change it, or take it away."),
		Action: msg.New("Open My family"),
		Path:   st.Org.Path("/parent-portal"),
	}, slices.DeleteFunc(roster.Accounts(guardians), st.Actor.Is)...)
}

// voidPasswordSetBy ends a password that a removed guardian chose, so that it stays dead if they are linked again.
func (s *Service) voidPasswordSetBy(
	ctx context.Context, tx *db.Tx, place access.Place, child, removed roster.Brief,
) error {
	if !child.AccountID.Valid || !removed.AccountID.Valid {
		return nil
	}
	login, err := account.LoadStudent(ctx, tx, child.AccountID.UUID)
	if err != nil || login.SetBy != removed.AccountID.UUID {
		return err
	}
	if err := account.VoidStudentPassword(ctx, tx, child.AccountID.UUID); err != nil {
		return err
	}
	guardians, err := roster.GuardiansOf(ctx, tx, place, child.ID)
	if err != nil {
		return err
	}
	guardians = slices.DeleteFunc(guardians, func(g roster.Brief) bool { return g.ID == removed.ID })
	return s.notify.Send(ctx, tx, notify.Notice{
		Org:    place.ID,
		Topic:  notify.Membership,
		Title:  msg.New("{student} needs a new password", msg.Person("student", child.Party())),
		Body:   msg.New("Whoever chose the old one is no longer their guardian here, so it has stopped working."),
		Action: msg.New("Choose a new one"),
		Path:   place.Path("/people/" + child.ID.String() + "/sign-in"),
	}, roster.Accounts(guardians)...)
}
