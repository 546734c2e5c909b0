package access

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access/accessdb"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// AllLeaders stands, in a ClearanceRule's Roles, for every role that has authority over people.
const AllLeaders = "leaders"

// ClearanceType is a check or a training that some roles need.
type ClearanceType struct {
	ID        uuid.UUID `json:"id"`
	OrgID     uuid.UUID `json:"organization_id"`
	DefinedBy string    `json:"defined_by"`
	ClearanceRule
}

// ClearanceRule is the part of a ClearanceType that an admin writes.
type ClearanceRule struct {
	Name         string   `json:"name" doc:"Required."`
	Roles        []string `json:"roles" doc:"Who needs it: leaders, for every role with authority over people; a starter role's key, which matches in organizations below too; or a role's ID."`
	RequiredFrom string   `json:"required_from" doc:"Until this day, having none is allowed. Today unless given."`
	Below        bool     `json:"below" doc:"Whether it applies in every organization below."`
}

// Selector is how a ClearanceRule names the role.
func (r Role) Selector() string { return cmp.Or(r.Key, r.ID.String()) }

// NeededBy reports whether any of the roles needs this clearance.
func (t ClearanceRule) NeededBy(roles []Role) bool {
	return slices.ContainsFunc(roles, func(r Role) bool {
		return slices.Contains(t.Roles, r.Selector()) || (r.Leads() && slices.Contains(t.Roles, AllLeaders))
	})
}

// ClearanceRecord is a leader's record that someone passed a check or a training.
type ClearanceRecord struct {
	ID          uuid.UUID `json:"id"`
	OrgID       uuid.UUID `json:"organization_id" doc:"The one that recorded it."`
	TypeID      uuid.UUID `json:"type_id"`
	CompletedOn string    `json:"completed_on"`
	ExpiresOn   string    `json:"expires_on" doc:"The last day that it counts."`
	RecordedBy  string    `json:"recorded_by"`
}

// ClearanceState says whether someone holds one type of clearance on a given day.
type ClearanceState string

// The states of a clearance.
const (
	Valid ClearanceState = "valid"
	// Due means that it is missing, but is not required yet.
	Due     ClearanceState = "due"
	Missing ClearanceState = "missing"
	Lapsed  ClearanceState = "lapsed"
)

// Clearance is one person's state and records for one type of clearance.
type Clearance struct {
	Type      ClearanceType     `json:"type"`
	Needed    bool              `json:"needed"`
	State     ClearanceState    `json:"state" enum:"valid,due,missing,lapsed"`
	ExpiresOn string            `json:"expires_on"`
	Records   []ClearanceRecord `json:"records" nullable:"false"`

	// missingIn names the organization above where the clearance is missing. It is empty if it is missing here.
	missingIn string
}

// BlocksAccess reports whether a needed clearance is missing or lapsed, which hides other people's children.
func (c Clearance) BlocksAccess() bool { return c.Needed && (c.State == Missing || c.State == Lapsed) }

// Problem says what is wrong with a clearance that blocks access.
func (c Clearance) Problem() msg.Message {
	clearance := msg.Text("clearance", c.Type.Name)
	if c.State == Lapsed {
		return msg.New("“{clearance}” ran out on {day}", clearance, msg.Date("day", c.ExpiresOn))
	}
	return msg.New("“{clearance}” has not been recorded", clearance)
}

// ClearanceRegister is the clearances of some organizations, and of some people in them.
type ClearanceRegister struct {
	Types   map[uuid.UUID][]ClearanceType
	records map[uuid.UUID][]ClearanceRecord
}

// LoadClearanceRegister reads the types that apply in each organization.
func LoadClearanceRegister(ctx context.Context, tx *db.Tx, orgs ...uuid.UUID) (ClearanceRegister, error) {
	rows, err := accessdb.New(tx).ClearanceTypes(ctx, db.IDList(orgs))
	if err != nil {
		return ClearanceRegister{}, err
	}
	r := ClearanceRegister{Types: map[uuid.UUID][]ClearanceType{}, records: map[uuid.UUID][]ClearanceRecord{}}
	for _, row := range rows {
		t := row.ClearanceType
		r.Types[row.AppliesIn] = append(r.Types[row.AppliesIn], ClearanceType{
			ID:        t.ID,
			OrgID:     t.OrgID,
			DefinedBy: row.DefinedBy,
			ClearanceRule: ClearanceRule{
				Name:         t.Name,
				Roles:        strings.Fields(t.Roles),
				RequiredFrom: t.RequiredFrom,
				Below:        t.Shared,
			},
		})
	}
	return r, nil
}

// Include reads these people's records.
func (r ClearanceRegister) Include(ctx context.Context, tx *db.Tx, people ...uuid.UUID) error {
	if len(r.Types) == 0 {
		return nil
	}
	rows, err := accessdb.New(tx).Clearances(ctx, accessdb.ClearancesParams{
		Orgs:   db.IDList(slices.Collect(maps.Keys(r.Types))),
		People: db.IDList(people),
	})
	if err != nil {
		return err
	}
	for _, row := range rows {
		r.records[row.CountsFor] = append(r.records[row.CountsFor], ClearanceRecord{
			ID:          row.ID,
			OrgID:       row.OrgID,
			TypeID:      row.TypeID,
			CompletedOn: row.CompletedOn,
			ExpiresOn:   row.ExpiresOn,
			RecordedBy:  row.RecordedBy,
		})
	}
	return nil
}

// Judge works out a person's state for each type of clearance on a day. Call Include for them first.
func (r ClearanceRegister) Judge(orgID, person uuid.UUID, roles []Role, day string) []Clearance {
	all := make([]Clearance, len(r.Types[orgID]))
	for i, t := range r.Types[orgID] {
		c := Clearance{Type: t, Needed: t.NeededBy(roles), Records: []ClearanceRecord{}}
		for _, record := range r.records[person] {
			if record.TypeID == t.ID {
				c.Records = append(c.Records, record)
				c.ExpiresOn = max(c.ExpiresOn, record.ExpiresOn)
			}
		}
		switch {
		case c.ExpiresOn >= day:
			c.State = Valid
		case c.ExpiresOn != "":
			c.State = Lapsed
		case day < t.RequiredFrom:
			c.State = Due
		default:
			c.State = Missing
		}
		all[i] = c
	}
	return all
}
