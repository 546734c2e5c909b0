package trip

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/feature/trip/tripdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const maxRequirements = 30

// Kind is how a requirement is met.
type Kind string

// The kinds of requirement.
const (
	Upload Kind = "upload"
	Sign   Kind = "sign"
	// Paper is shown to a leader, and never stored.
	Paper Kind = "paper"
)

// RequirementDraft is a required document as a leader writes it.
type RequirementDraft struct {
	TripID       uuid.UUID `json:"trip_id" doc:"Required for a new one."`
	Name         string    `json:"name" doc:"Required."`
	Kind         Kind      `json:"kind" doc:"upload, sign or paper. It cannot be changed later."`
	Text         string    `json:"text" doc:"Plain text: the words to sign, or else instructions. Changed words must be signed again."`
	DueOn        string    `json:"due_on" doc:"YYYY-MM-DD."`
	ChildrenOnly bool      `json:"children_only"`
}

// Requirement is a saved RequirementDraft.
type Requirement struct {
	ID uuid.UUID `json:"id"`
	RequirementDraft
}

var errNoSuchRequirement = fault.New(fault.NotFound, "That document was not found. The trip may no longer ask for it.")

func loadRequirement(ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID) (tripState, Requirement, error) {
	tripID, err := tripdb.New(tx).TripOfRequirement(ctx, tripdb.TripOfRequirementParams{OrgID: place.ID, ID: id})
	if err != nil {
		return tripState{}, Requirement{}, db.OrMissing(err, errNoSuchRequirement)
	}
	b, err := load(ctx, tx, place, tripID)
	if err != nil {
		return b, Requirement{}, err
	}
	return b, b.requirements[slices.IndexFunc(b.requirements, func(r Requirement) bool { return r.ID == id })], nil
}

// Requirement shows one required document.
func (s *Service) Requirement(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Requirement, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) (Requirement, error) {
		_, r, err := loadRequirement(ctx, tx, st.Org, id)
		return r, err
	})
}

func (d RequirementDraft) clean() (RequirementDraft, error) {
	var check input.Check
	d.Name = check.Line("name", "a name for the document", d.Name, input.MaxName)
	d.DueOn = check.OptionalDate("due_on", d.DueOn)
	d.Text = check.OptionalText("text", "the text", d.Text, input.MaxArticle)
	if d.Kind == Sign && d.Text == "" {
		check.Fail("text", "Write the words that people will sign.")
	}
	if !slices.Contains([]Kind{Upload, Sign, Paper}, d.Kind) {
		check.Fail("kind", "Choose how it is provided: upload, sign or paper.")
	}
	return d, check.Err()
}

// SaveRequirement edits a required document or, with a zero ID, adds one.
func (s *Service) SaveRequirement(
	ctx context.Context, a access.Actor, slug string, id uuid.UUID, d RequirementDraft,
) (Requirement, error) {
	save := func(tx *db.Tx, st access.Standing) (Requirement, error) {
		b, r, err := d.loadOrStart(ctx, tx, st.Org, id)
		if err != nil {
			return Requirement{}, err
		}
		d.TripID, d.Kind = r.TripID, r.Kind
		r.RequirementDraft, err = d.clean()
		if err != nil {
			return Requirement{}, err
		}
		err = tripdb.New(tx).SaveRequirement(ctx, tripdb.SaveRequirementParams{
			OrgID: st.Org.ID, ID: r.ID, TripID: b.ID, Name: r.Name, Kind: string(r.Kind), Wording: r.Text,
			DueOn: r.DueOn, ChildrenOnly: r.ChildrenOnly,
		})
		if err != nil {
			return Requirement{}, err
		}
		return r, st.Record(ctx, tx, audit.Event{
			Action: "requirement.saved", Summary: msg.New("{actor} saved a required document of {subject}"),
			Subject: b.party(), Detail: msg.Just(msg.Text("document", r.Name)),
		})
	}
	return access.WriteResult(ctx, s.db, a, slug, ManageTrips, save)
}

// loadOrStart finds the requirement to edit or, with a zero ID, starts one on the draft's trip.
func (d RequirementDraft) loadOrStart(
	ctx context.Context, tx *db.Tx, place access.Place, id uuid.UUID,
) (tripState, Requirement, error) {
	if id != uuid.Nil {
		return loadRequirement(ctx, tx, place, id)
	}
	b, err := load(ctx, tx, place, d.TripID)
	if err != nil {
		return tripState{}, Requirement{}, err
	}
	if len(b.requirements) >= maxRequirements {
		return tripState{}, Requirement{}, fault.New(fault.Conflict,
			"A trip can ask for {limit} documents.", msg.Number("limit", maxRequirements))
	}
	return b, Requirement{ID: db.NewID(), RequirementDraft: d}, nil
}

// DeleteRequirement stops asking for a document, and deletes all that were sent for it.
func (s *Service) DeleteRequirement(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, ManageTrips, func(tx *db.Tx, st access.Standing) error {
		b, r, err := loadRequirement(ctx, tx, st.Org, id)
		if err != nil {
			return err
		}
		if err := s.discardFilesOf(ctx, tx, st.Org.ID, r); err != nil {
			return err
		}
		err = tripdb.New(tx).DeleteRequirement(ctx, tripdb.DeleteRequirementParams{OrgID: st.Org.ID, ID: id})
		if err != nil {
			return err
		}
		return st.Record(ctx, tx, audit.Event{
			Action: "requirement.deleted", Summary: msg.New("{actor} deleted a required document of {subject}"),
			Subject: b.party(), Detail: msg.Just(msg.Text("document", r.Name)),
		})
	})
}
