package roster

import (
	"slices"
	"strings"

	"muster/internal/infra/input"
)

// Part is one of the texts of an Entry, for the use cases that compare two.
type Part struct {
	Key, Label string
	In         func(*Entry) *string
}

// Parts lists them all.
var Parts = []Part{
	{"first_name", "First name", func(e *Entry) *string { return &e.FirstName }},
	{"last_name", "Last name", func(e *Entry) *string { return &e.LastName }},
	{"birthdate", "Birth date", func(e *Entry) *string { return &e.Birthdate }},
	{"email", "Email", func(e *Entry) *string { return &e.Email }},
	{"phone", "Cell phone", func(e *Entry) *string { return &e.Phone }},
	{"home_phone", "Home phone", func(e *Entry) *string { return &e.HomePhone }},
	{"address", "Address", func(e *Entry) *string { return &e.Address }},
	{"partner", "Spouse or partner", func(e *Entry) *string { return &e.Partner }},
	{"emergency_name", "Emergency contact", func(e *Entry) *string { return &e.EmergencyName }},
	{"emergency_relation", "Emergency relation", func(e *Entry) *string { return &e.EmergencyRelation }},
	{"emergency_phone", "Emergency phone", func(e *Entry) *string { return &e.EmergencyPhone }},
}

// Leader is the key of the part that this one goes with: an emergency contact's name, relation
// and phone make sense only together.
func (p Part) Leader() string {
	if slices.Contains([]string{"emergency_relation", "emergency_phone"}, p.Key) {
		return "emergency_name"
	}
	return p.Key
}

// Show writes a stored value of the part the way that people read it.
func (p Part) Show(value string) string {
	switch {
	case value == "":
	case strings.HasSuffix(p.Key, "phone"):
		return input.FormatPhone(value)
	case p.Key == "birthdate":
		return input.FormatDate(value)
	}
	return value
}
