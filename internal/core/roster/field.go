package roster

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// The limits of custom fields.
const (
	MaxFields    = 100
	MaxFieldName = input.MaxTitle
	MaxValue     = 10_000
)

// Field is something that an organization records about its people, beyond what Muster asks.
type Field struct {
	ID   uuid.UUID `json:"id"`
	Name string    `json:"name"`
}

// FieldValue is what one person's record holds in a Field.
type FieldValue struct {
	Field
	Value string `json:"value"`
}

var errNoSuchField = fault.New(fault.NotFound, "That custom field was not found.")

// Fields lists an organization's custom fields, oldest first.
func Fields(ctx context.Context, tx *db.Tx, orgID uuid.UUID) ([]Field, error) {
	rows, err := rosterdb.New(tx).Fields(ctx, orgID)
	if err != nil {
		return nil, err
	}
	fields := make([]Field, len(rows))
	for i, r := range rows {
		fields[i] = Field(r)
	}
	return fields, nil
}

func pickField(ctx context.Context, tx *db.Tx, orgID, id uuid.UUID) (Field, error) {
	fields, err := Fields(ctx, tx, orgID)
	if err != nil {
		return Field{}, err
	}
	if at := slices.IndexFunc(fields, func(f Field) bool { return f.ID == id }); at >= 0 {
		return fields[at], nil
	}
	return Field{}, errNoSuchField
}

// Fields lists the custom fields.
func (s *Service) Fields(ctx context.Context, a access.Actor, slug string) ([]Field, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]Field, error) {
		if err := st.Require(access.SeePeople); err != nil && !st.Can(access.ManageSettings) {
			return nil, err
		}
		return Fields(ctx, tx, st.Org.ID)
	})
}

// FieldDraft is a custom field as an admin writes it.
type FieldDraft struct {
	Name string `json:"name" doc:"Required."`
}

// SaveField renames a custom field or, with a zero ID, adds one.
func (s *Service) SaveField(
	ctx context.Context,
	a access.Actor,
	slug string,
	id uuid.UUID,
	draft FieldDraft,
) (Field, error) {
	return access.WriteResult(ctx, s.db, a, slug, access.ManageSettings,
		func(tx *db.Tx, st access.Standing) (Field, error) {
			return SaveField(ctx, tx, st.Org.ID, a.Party(), Field{ID: id, Name: draft.Name})
		})
}

// SaveField is Service.SaveField inside another use case. The audit log names by as the actor.
func SaveField(ctx context.Context, tx *db.Tx, orgID uuid.UUID, by audit.Party, f Field) (Field, error) {
	fields, err := Fields(ctx, tx, orgID)
	if err != nil {
		return Field{}, err
	}
	event := audit.Event{Action: "field.renamed", Summary: msg.New("{actor} renamed the custom field {subject}")}
	switch {
	case f.ID != uuid.Nil:
		if _, err := pickField(ctx, tx, orgID, f.ID); err != nil {
			return Field{}, err
		}
	case len(fields) >= MaxFields:
		return Field{}, fault.New(fault.Conflict,
			"An organization can have {limit} custom fields. Delete one first.", msg.Number("limit", MaxFields))
	default:
		f.ID = db.NewID()
		event = audit.Event{Action: "field.added", Summary: msg.New("{actor} added the custom field {subject}")}
	}
	var check input.Check
	f.Name = check.Line("name", "the field's name", f.Name, MaxFieldName)
	namesake := func(other Field) bool { return other.ID != f.ID && input.Fold(other.Name) == input.Fold(f.Name) }
	if slices.ContainsFunc(fields, namesake) {
		check.Fail("name", "There is already a custom field called “{field}”.", msg.Text("field", f.Name))
	}
	if err := check.Err(); err != nil {
		return Field{}, err
	}
	err = rosterdb.New(tx).SaveField(ctx, rosterdb.SaveFieldParams{OrgID: orgID, ID: f.ID, Name: f.Name})
	if err != nil {
		return Field{}, err
	}
	event.Subject = audit.Party(f)
	return f, audit.Record(ctx, tx, orgID, by, event)
}

// DeleteField deletes a custom field, with what everyone's record holds in it.
func (s *Service) DeleteField(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return access.Write(ctx, s.db, a, slug, access.ManageSettings, func(tx *db.Tx, st access.Standing) error {
		f, err := pickField(ctx, tx, st.Org.ID, id)
		if err != nil {
			return err
		}
		if err := rosterdb.New(tx).DeleteField(ctx, rosterdb.DeleteFieldParams{OrgID: st.Org.ID, ID: id}); err != nil {
			return err
		}
		return st.Record(ctx, tx, audit.Event{
			Action:  "field.deleted",
			Summary: msg.New("{actor} deleted the custom field {subject}"),
			Subject: audit.Party(f),
		})
	})
}

// valuesOf lists every custom field, with what the person has in it.
func valuesOf(ctx context.Context, tx *db.Tx, orgID, person uuid.UUID) ([]FieldValue, error) {
	fields, err := Fields(ctx, tx, orgID)
	if err != nil || len(fields) == 0 {
		return nil, err
	}
	rows, err := rosterdb.New(tx).ValuesOf(ctx, rosterdb.ValuesOfParams{OrgID: orgID, PersonID: person})
	if err != nil {
		return nil, err
	}
	values := make([]FieldValue, len(fields))
	for i, f := range fields {
		values[i].Field = f
		if at := slices.IndexFunc(rows, func(r rosterdb.ValuesOfRow) bool { return r.FieldID == f.ID }); at >= 0 {
			values[i].Value = rows[at].Content
		}
	}
	return values, nil
}

// Values are what one person has in custom fields, by each field's ID.
type Values struct {
	Values map[string]string `json:"values" doc:"By field ID. A field that is left out is cleared."`
}

// SetValues replaces what a person's custom fields hold.
func (s *Service) SetValues(ctx context.Context, a access.Actor, slug string, id uuid.UUID, given Values) error {
	return access.Write(ctx, s.db, a, slug, access.ManagePeople, func(tx *db.Tx, st access.Standing) error {
		r, err := load(ctx, tx, st.Org.ID, id)
		if err != nil {
			return err
		}
		if err := RequireVisible(ctx, tx, st, id); err != nil {
			return err
		}
		fields, err := Fields(ctx, tx, st.Org.ID)
		if err != nil {
			return err
		}
		var check input.Check
		for key := range given.Values {
			if !slices.ContainsFunc(fields, func(f Field) bool { return f.ID.String() == key }) {
				check.Fail("values", "One of those custom fields does not exist. It may have been deleted.")
			}
		}
		values := make([]Value, len(fields))
		for i, f := range fields {
			values[i] = Value{
				Field: f.ID,
				Text: check.LabeledText(f.ID.String(),
					msg.New("“{field}”", msg.Text("field", f.Name)), given.Values[f.ID.String()], MaxValue),
			}
		}
		if err := check.Err(); err != nil {
			return err
		}
		if err := s.setValues(ctx, tx, st, id, values); err != nil {
			return err
		}
		return st.Record(ctx, tx, audit.Event{
			Action:  "person.edited",
			Summary: msg.New("{actor} edited the record of {subject}"),
			Subject: r.party(),
		})
	})
}

func (s *Service) setValues(
	ctx context.Context,
	tx *db.Tx,
	by access.Standing,
	person uuid.UUID,
	values []Value,
) error {
	cleared := Links{Values: slices.DeleteFunc(slices.Clone(values), func(v Value) bool { return v.Text != "" })}
	if err := s.Unlink(ctx, tx, by, person, cleared); err != nil {
		return err
	}
	filled := Links{Values: slices.DeleteFunc(slices.Clone(values), func(v Value) bool { return v.Text == "" })}
	return s.LinkAll(ctx, tx, by, filled.Of(person))
}
