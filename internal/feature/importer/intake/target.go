package intake

import (
	"slices"
	"strconv"
	"strings"

	"muster/internal/core/roster"
)

// Part is what a column holds.
type Part string

// The parts. Of several phones, the first in this order is kept.
const (
	Name        Part = "name"
	FirstName   Part = "first_name"
	LastName    Part = "last_name"
	MiddleName  Part = "middle_name"
	Suffix      Part = "suffix"
	Nickname    Part = "nickname"
	Email       Part = "email"
	Mobile      Part = "mobile_phone"
	Phone       Part = "phone"
	HomePhone   Part = "home_phone"
	WorkPhone   Part = "work_phone"
	OtherPhone  Part = "other_phone"
	Contact     Part = "contact"
	Birthdate   Part = "birthdate"
	BirthDay    Part = "birth_day"
	BirthMonth  Part = "birth_month"
	BirthYear   Part = "birth_year"
	Age         Part = "age"
	Grade       Part = "grade"
	IsChild     Part = "is_child"
	Role        Part = "adult_or_child"
	Address     Part = "address"
	Street      Part = "street"
	Street2     Part = "street_2"
	HouseNumber Part = "house_number"
	City        Part = "city"
	State       Part = "state"
	Zip         Part = "zip"
	Country     Part = "country"
	Household   Part = "household"
	Group       Part = "group"
	ID          Part = "id"
	Partner     Part = "partner"
	Volunteer   Part = "volunteer"
	Relation    Part = "relation"
	Relative    Part = "relative"
	Label       Part = "label"
	// NewField makes a custom field named after the column. An existing one is fieldPrefix and its ID.
	NewField Part = "new_field"
	Ignore   Part = "ignore"
)

const fieldPrefix = "field:"

// Choice is one thing that a column can be mapped to.
type Choice struct {
	Key   string `json:"key"`
	Label string `json:"label"`
}

var ownChoices = []Choice{
	{"name", "Whole name"}, {"first_name", "First name"}, {"last_name", "Last name"},
	{"email", "Email"}, {"mobile_phone", "Cell phone"}, {"phone", "Phone"}, {"home_phone", "Home phone"},
	{"work_phone", "Work phone"}, {"other_phone", "Other phone"}, {"contact", "Email or phone"},
	{"birthdate", "Birth date"}, {"birth_day", "Day of birth"}, {"birth_month", "Month of birth"}, {"birth_year", "Year of birth"},
	{"address", "Address"}, {"street", "Street"}, {"street_2", "Address, second line"}, {"house_number", "House number"},
	{"city", "City"}, {"state", "State or region"}, {"zip", "ZIP or postal code"}, {"country", "Country"},
	{"group", "Group or patrol"}, {"partner", "Spouse or partner"}, {"volunteer", "Available to volunteer"},
	{"household", "Household (to suggest guardians)"}, {"id", "ID (to recognize them again)"},
	{"middle_name", "Middle name (to tell namesakes apart)"}, {"suffix", "Suffix (to tell namesakes apart)"},
	{"is_child", "Is a child (yes or no)"}, {"adult_or_child", "Role (to tell who is a child)"},
	{"age", "Age (to tell who is a child)"}, {"grade", "Grade (to tell who is a child)"},
	{"relative", "A relative’s name"}, {"label", "Label of the column beside it"},
}

// party is whom a column is about. The zero party is the person of the row.
type party struct {
	kind   string
	number int
}

// The other kinds of party.
const (
	guardian  = "guardian"
	child     = "child"
	emergency = "emergency"
	spouse    = "spouse"
)

const maxParties = 12

var partsOf = map[string][]Part{
	guardian:  {Name, FirstName, LastName, Email, Mobile, Phone, HomePhone, WorkPhone, OtherPhone, Contact},
	child:     {Name, FirstName, LastName, Birthdate, Email, Mobile, Phone, Group},
	spouse:    {LastName, Birthdate, Email, Mobile, Phone, WorkPhone},
	emergency: {Name, FirstName, LastName, Phone, Relation},
}

// target is where a column goes. The zero target leaves it out.
type target struct {
	party
	part Part
}

func (t target) choice() Choice {
	label := "Relation"
	if at := slices.IndexFunc(ownChoices, func(c Choice) bool { return c.Key == string(t.part) }); at >= 0 {
		label = ownChoices[at].Label
	}
	switch n := strconv.Itoa(t.number); t.kind {
	case "":
		return Choice{string(t.part), label}
	case emergency:
		return Choice{"emergency." + string(t.part), "Emergency contact: " + strings.ToLower(label)}
	case spouse:
		return Choice{"spouse." + string(t.part), "Spouse: " + strings.ToLower(label)}
	default:
		return Choice{t.kind + n + "." + string(t.part), strings.ToUpper(t.kind[:1]) + t.kind[1:] + " " + n + ": " + strings.ToLower(label)}
	}
}

func (t target) key() string {
	if t.part == "" {
		return string(Ignore)
	}
	return t.choice().Key
}

func (t target) isField() bool {
	return t.part == NewField || strings.HasPrefix(string(t.part), fieldPrefix)
}

func fieldTarget(f roster.Field) target { return target{part: Part(fieldPrefix + f.ID.String())} }

// targets lists what a column can be mapped to, with this many guardians and children on a row.
func (s Settings) targets(guardians, children int) (targets []target, choices []Choice) {
	add := func(t target, label string) {
		c := Choice{t.key(), label}
		if label == "" {
			c = t.choice()
		}
		targets, choices = append(targets, t), append(choices, c)
	}
	add(target{}, "Leave out")
	for _, c := range ownChoices {
		if Part(c.Key) != Group || s.MayGroup {
			add(target{part: Part(c.Key)}, "")
		}
	}
	for _, f := range s.Fields {
		add(fieldTarget(f), "Custom field: "+f.Name)
	}
	if s.MayDefine {
		add(target{part: NewField}, "A new custom field")
	}
	for _, most := range []party{{guardian, guardians}, {child, children}, {spouse, 1}, {emergency, 1}} {
		for n := 1; n <= min(most.number, maxParties); n++ {
			for _, p := range partsOf[most.kind] {
				if p != Group || s.MayGroup {
					add(target{party{most.kind, n}, p}, "")
				}
			}
		}
	}
	return targets, choices
}

func (p Part) among(parts ...Part) bool { return slices.Contains(parts, p) }

func (p Part) isName() bool { return p.among(Name, FirstName, LastName) }

var phoneParts = []Part{Mobile, Phone, Contact, HomePhone, WorkPhone, OtherPhone}

func (p Part) isPhone() bool { return p != Contact && p.among(phoneParts...) }

func (p Part) isAddress() bool {
	return p.among(Address, Street, Street2, HouseNumber, City, State, Zip, Country)
}
