package memory

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/memory/memorydb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/infra/photo"
	"muster/internal/infra/throttle"
)

// Limits of one memory.
const (
	MaxPhotos = 8
	MaxBytes  = 64 << 20
	maxText   = 10_000
)

var submissions = throttle.Rule{Name: "memory", Limit: 30, Window: 24 * time.Hour, What: "memories from you"}

// Draft is a memory as it is sent.
type Draft struct {
	Text   string   `json:"text" doc:"Required. Plain text, up to 10,000 characters."`
	Photos [][]byte `json:"photos" doc:"Up to 8, each in base64."`
}

// Submit puts a memory before the moderators.
func (s *Service) Submit(ctx context.Context, a access.Actor, slug string, d Draft) (m Memory, err error) {
	a = a.OpenToStudents()
	var check input.Check
	if d.Text = check.Text("text", "a few words about it", d.Text, maxText); len(d.Photos) > MaxPhotos {
		check.Fail("photos", "Choose up to %d photos. The rest can go in another memory.", MaxPhotos)
	}
	err = access.Write(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		return fault.Join(st.RequireMember(), check.Err(), throttle.Spend(ctx, tx, submissions.For(a.AccountID.String())))
	})
	var files [][]byte
	for i := 0; err == nil && i < len(d.Photos); i++ {
		var large, small []byte
		if large, err = photo.Normalize(ctx, "photos", d.Photos[i]); err == nil {
			small, err = photo.Square(large, photo.Centre)
		} else if problem := fault.From(err); problem.Code != fault.Internal && len(d.Photos) > 1 {
			err = fault.OnField(problem.Code, "photos", "Photo %d of %d: %s", i+1, len(d.Photos), problem.Message)
		}
		files = append(files, large, small)
	}
	if err != nil {
		return m, err
	}
	err = s.files.Save(ctx, files, func(keys []string) (err error) {
		m, err = access.Change(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Memory, error) { return s.insert(ctx, tx, st, d.Text, keys) })
		return err
	})
	return m, err
}

func (s *Service) insert(ctx context.Context, tx *db.Tx, st access.Standing, text string, keys []string) (Memory, error) {
	id := db.NewID()
	moderators, err := access.AccountsAllowed(ctx, tx, st.Org.ID, access.ModerateMemories)
	if err := errors.Join(err,
		memorydb.New(tx).Insert(ctx, memorydb.InsertParams{OrgID: st.Org.ID, ID: id, PersonID: st.PersonID, Body: text, Files: db.ToJSON(keys), Status: string(Pending), CreatedAt: tx.Now()}),
		s.notify.Send(ctx, tx, notify.Notice{
			Org: st.Org.ID, Topic: notify.Requests, Title: msg.Unconverted(st.Actor.Name + " shared a memory"), Body: msg.New("Nobody else sees it until it is approved."), Action: msg.New("Review it"), Path: st.Org.Path("/memories/" + id.String()),
		}, slices.DeleteFunc(moderators, st.Actor.Is)...),
	); err != nil {
		return Memory{}, err
	}
	return open(ctx, tx, st, id)
}

// Verdict is a moderator's decision.
type Verdict struct {
	Status Status `json:"status" doc:"Required: approved or declined."`
	Reason string `json:"reason" doc:"For a decline. The author reads it."`
}

// Moderate approves a memory, or declines it or takes it down.
func (s *Service) Moderate(ctx context.Context, a access.Actor, slug string, id uuid.UUID, v Verdict) error {
	return access.Write(ctx, s.db, a, slug, access.ModerateMemories, func(tx *db.Tx, st access.Standing) error {
		m, err := open(ctx, tx, st, id)
		var check input.Check
		if v.Reason = check.OptionalText("reason", "the reason", v.Reason, input.MaxMessage); v.Status == Approved {
			v.Reason = "" // all members read an approved one
		} else if v.Status != Declined {
			check.Fail("status", "Choose approved or declined.")
		}
		if err := fault.Join(err, check.Err()); err != nil || m.Status == v.Status {
			return err
		}
		path := st.Org.Path("/memories/" + id.String())
		authors, err := roster.Briefs(ctx, tx, st.Org, []uuid.UUID{m.personID})
		return errors.Join(err,
			memorydb.New(tx).Judge(ctx, memorydb.JudgeParams{OrgID: st.Org.ID, ID: id, Status: string(v.Status), Reason: v.Reason}),
			st.Record(ctx, tx, audit.Event{Action: "memory." + string(v.Status), Summary: audit.Unconverted(string(v.Status) + " a memory by {}"), Subject: audit.Party{ID: m.personID, Name: m.Author}}),
			notify.Settle(ctx, tx, st.Org.ID, path),
			s.notify.Send(ctx, tx, notify.Notice{
				Org: st.Org.ID, Topic: notify.Decisions, Title: msg.Unconverted("Your memory was " + string(v.Status)), Body: msg.Unconverted("By " + a.Name + "."), Quote: v.Reason, Action: msg.New("See it"), Path: path,
			}, slices.DeleteFunc(roster.Accounts(authors), a.Is)...),
		)
	})
}

// Delete removes a memory and its photos, for its author, their guardians or a moderator.
func (s *Service) Delete(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return access.Write(ctx, s.db, a.OpenToStudents(), slug, access.Belong, func(tx *db.Tx, st access.Standing) error {
		m, err := open(ctx, tx, st, id)
		if err == nil && !m.CanDelete {
			err = st.Require(access.ModerateMemories)
		}
		if err != nil {
			return err
		}
		return errors.Join(
			memorydb.New(tx).Delete(ctx, memorydb.DeleteParams{OrgID: st.Org.ID, ID: id}), s.files.Discard(ctx, tx, m.keys...),
			st.Record(ctx, tx, audit.Event{Action: "memory.deleted", Summary: msg.New("{actor} deleted a memory by {subject}"), Subject: audit.Party{ID: m.personID, Name: m.Author}}),
		)
	})
}
