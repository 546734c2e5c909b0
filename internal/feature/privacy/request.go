package privacy

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/privacy/privacydb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
)

// timeToObject is how long a guardian has, from being told, to object to the erasure of their child.
const timeToObject = 14 * 24 * time.Hour

// answer is where one guardian stands on an erasure. These values are stored.
type answer string

const (
	untold   answer = ""
	told     answer = "told"
	agreed   answer = "agreed"
	objected answer = "objected"
)

// request is how the erasure of one child stands. Only the answers of present guardians count, so it ends if whoever
// asked stops being a guardian.
type request struct {
	place     access.Place
	child     roster.Brief
	guardians []roster.Brief
	// everGuardians are the accounts that are or were the child's guardians.
	everGuardians []uuid.UUID
	answers       map[uuid.UUID]privacydb.AnswersRow
}

func loadRequest(ctx context.Context, tx *db.Tx, place access.Place, child roster.Brief) (request, error) {
	requests, err := loadAnswers(ctx, tx, place, []roster.Brief{child})
	if err != nil {
		return request{}, err
	}
	r := requests[0]
	r.everGuardians, err = roster.EverGuardians(ctx, tx, place.ID, child.ID)
	return r, err
}

// loadAnswers gives each child's request, without everGuardians, which matters only to whoever would decide it.
func loadAnswers(ctx context.Context, tx *db.Tx, place access.Place, children []roster.Brief) ([]request, error) {
	ids := roster.IDs(children)
	guardians, err := roster.GuardiansOfEach(ctx, tx, place.AsPlaces(), ids)
	if err != nil {
		return nil, err
	}
	rows, err := privacydb.New(tx).Answers(ctx, privacydb.AnswersParams{OrgID: place.ID, Children: db.IDList(ids)})
	if err != nil {
		return nil, err
	}
	requests := make([]request, len(children))
	for i, child := range children {
		answers := map[uuid.UUID]privacydb.AnswersRow{}
		for _, row := range rows {
			if row.ChildID == child.ID {
				answers[row.GuardianID] = row
			}
		}
		requests[i] = request{place: place, child: child, guardians: guardians[child.ID], answers: answers}
	}
	return requests, nil
}

// who lists the guardians with one answer.
func (r request) who(a answer) []roster.Brief {
	return slices.DeleteFunc(slices.Clone(r.guardians), func(g roster.Brief) bool {
		return answer(r.answers[g.ID].Answer) != a
	})
}

func (r request) isOpen() bool { return len(r.who(agreed)) > 0 }

func (r request) agreedByAllBut(guardian uuid.UUID) bool {
	return !slices.ContainsFunc(r.guardians, func(g roster.Brief) bool {
		return g.ID != guardian && answer(r.answers[g.ID].Answer) != agreed
	})
}

// dueAt is when the last guardian's time to object runs out. One who has yet to be told will be within the hour.
func (r request) dueAt(now time.Time) time.Time {
	var last time.Time
	for _, guardian := range r.guardians {
		since := r.answers[guardian.ID].CreatedAt
		if since.IsZero() {
			since = now
		}
		if since.After(last) {
			last = since
		}
	}
	return last.Add(timeToObject)
}

func (r request) requireGuardian(st access.Standing) error {
	if !roster.Has(r.guardians, st.PersonID) {
		return fault.New(fault.Forbidden, "Only a guardian of {child} can do that.", msg.Text("child", r.child.Name))
	}
	return nil
}

func (r request) requireOpen() error {
	if !r.isOpen() {
		return fault.New(fault.Conflict,
			"Nobody is asking to delete the record of {child}.", msg.Text("child", r.child.Name))
	}
	return nil
}

// requireImpartialLeader keeps a guardian who is also a leader from deciding their own dispute.
func (r request) requireImpartialLeader(st access.Standing) error {
	if slices.Contains(r.everGuardians, st.Actor.AccountID) {
		return fault.New(fault.Forbidden,
			"You are or were a guardian of {child}, so another leader must decide.", msg.Text("child", r.child.Name))
	}
	return st.Require(access.MovePeople)
}

func (r *request) save(ctx context.Context, tx *db.Tx, guardian uuid.UUID, a answer) error {
	r.answers[guardian] = privacydb.AnswersRow{GuardianID: guardian, Answer: string(a), CreatedAt: tx.Now()}
	return privacydb.New(tx).SaveAnswer(ctx, privacydb.SaveAnswerParams{
		OrgID:      r.place.ID,
		ChildID:    r.child.ID,
		GuardianID: guardian,
		Answer:     string(a),
		CreatedAt:  tx.Now(),
	})
}

// close forgets every answer but the objections.
func (r *request) close(ctx context.Context, tx *db.Tx) error {
	for guardian, row := range r.answers {
		if answer(row.Answer) != objected {
			delete(r.answers, guardian)
		}
	}
	return privacydb.New(tx).CloseRequest(ctx, privacydb.CloseRequestParams{OrgID: r.place.ID, ChildID: r.child.ID})
}

// ErasureStatus is how far the erasure of a child has come.
type ErasureStatus string

// The statuses of an erasure.
const (
	NotAsked ErasureStatus = "none"
	Waiting  ErasureStatus = "waiting"
	Objected ErasureStatus = "objected"
	Erased   ErasureStatus = "erased"
)

// ErasureRequest is how the erasure of a child stands, for a guardian or a leader.
type ErasureRequest struct {
	Status      ErasureStatus `json:"status" enum:"none,waiting,objected,erased"`
	AskedBy     []string      `json:"asked_by" nullable:"false"`
	ObjectedBy  []string      `json:"objected_by" nullable:"false"`
	GoesAheadAt time.Time     `json:"goes_ahead_at,omitzero" doc:"While it is waiting: when, if nobody objects."`
	// These say what the caller can do about it.
	ErasesAtOnce bool `json:"erases_at_once" doc:"Whether the caller is the only guardian, or the last to agree."`
	CanObject    bool `json:"can_object"`
	CanTakeBack  bool `json:"can_take_back"`
	CanDecide    bool `json:"can_decide"`
}

func (r request) view(st access.Standing, now time.Time) ErasureRequest {
	isGuardian := r.requireGuardian(st) == nil
	shown := ErasureRequest{Status: NotAsked, AskedBy: []string{}, ObjectedBy: []string{}}
	shown.ErasesAtOnce = isGuardian && r.agreedByAllBut(st.PersonID)
	if !r.isOpen() {
		return shown
	}
	for _, guardian := range r.who(agreed) {
		shown.AskedBy = append(shown.AskedBy, guardian.Name)
	}
	for _, guardian := range r.who(objected) {
		shown.ObjectedBy = append(shown.ObjectedBy, guardian.Name)
	}
	shown.Status = Objected
	if len(shown.ObjectedBy) == 0 {
		shown.Status = Waiting
		shown.GoesAheadAt = r.dueAt(now)
	}
	own := answer(r.answers[st.PersonID].Answer)
	shown.CanObject = isGuardian && (own == told || own == untold)
	shown.CanTakeBack = isGuardian && own == agreed
	shown.CanDecide = r.requireImpartialLeader(st) == nil
	return shown
}

// ErasureRequest shows how the erasure of a child stands.
func (s *Service) ErasureRequest(
	ctx context.Context,
	a access.Actor,
	slug string,
	id uuid.UUID,
) (ErasureRequest, error) {
	show := func(tx *db.Tx, st access.Standing) (ErasureRequest, error) {
		r, err := openRequest(ctx, tx, st, id)
		if err != nil {
			return ErasureRequest{}, err
		}
		return r.view(st, tx.Now()), nil
	}
	return access.Read(ctx, s.db, a.AsFamily(), slug, access.Belong, show)
}

// Objections lists the children whose erasure waits for the actor, as a leader, to decide.
func (s *Service) Objections(ctx context.Context, a access.Actor, slug string) ([]roster.Brief, error) {
	list := func(tx *db.Tx, st access.Standing) ([]roster.Brief, error) {
		ids, err := privacydb.New(tx).Contested(ctx, st.Org.ID)
		if err != nil || len(ids) == 0 {
			return nil, err
		}
		own, err := roster.EverChildren(ctx, tx, st.Org.ID, a.AccountID)
		if err != nil {
			return nil, err
		}
		people, err := roster.Briefs(ctx, tx, st.Org, ids)
		if err != nil {
			return nil, err
		}
		notTheirsToDecide := func(p roster.Brief) bool { return !p.Child || slices.Contains(own, p.ID) }
		return slices.DeleteFunc(people, notTheirsToDecide), nil
	}
	return access.Read(ctx, s.db, a, slug, access.MovePeople, list)
}

// WaitingErasure is an erasure that another guardian has asked for.
type WaitingErasure struct {
	Child       roster.Brief
	GoesAheadAt time.Time
}

// ErasuresToAnswer lists the erasures that will go ahead unless the actor, as a guardian, objects.
func (s *Service) ErasuresToAnswer(ctx context.Context, a access.Actor, slug string) ([]WaitingErasure, error) {
	list := func(tx *db.Tx, st access.Standing) ([]WaitingErasure, error) {
		query := privacydb.AwaitingAnswerOfParams{OrgID: st.Org.ID, GuardianID: st.PersonID}
		ids, err := privacydb.New(tx).AwaitingAnswerOf(ctx, query)
		if err != nil || len(ids) == 0 {
			return nil, err
		}
		children, err := roster.Briefs(ctx, tx, st.Org, ids)
		if err != nil {
			return nil, err
		}
		requests, err := loadAnswers(ctx, tx, st.Org, children)
		if err != nil {
			return nil, err
		}
		var waiting []WaitingErasure
		for _, r := range requests {
			if shown := r.view(st, tx.Now()); shown.Status == Waiting && shown.CanObject {
				waiting = append(waiting, WaitingErasure{Child: r.child, GoesAheadAt: shown.GoesAheadAt})
			}
		}
		return waiting, nil
	}
	return access.Read(ctx, s.db, a.AsFamily(), slug, access.Belong, list)
}
