package intake

import (
	"slices"

	"muster/internal/infra/input"
)

// maxHousehold keeps an address that a whole school shares from suggesting anyone.
const maxHousehold = 16

// Kin is an adult who may be a child's guardian.
type Kin struct {
	Child, Adult *Person
	Because      string
}

// ties are what a person may share with their family, strongest first.
func (p *Person) ties() [][2]string {
	if p.household != "" {
		return [][2]string{{"same household", p.household}}
	}
	ties := [][2]string{
		{"same email address", p.Email},
		{"same phone number", p.Phone},
		{"same phone number", p.HomePhone},
	}
	if digitsIn(p.Address) < len(p.Address)-8 {
		ties = append(ties, [2]string{"same address", input.Fold(p.Address)})
	}
	for _, contact := range p.guardianContacts {
		ties = append(ties, [2]string{
			map[bool]string{true: "same email address", false: "same phone number"}[isEmail(contact)],
			contact,
		})
	}
	return slices.DeleteFunc(ties, func(tie [2]string) bool { return tie[1] == "" })
}

// Kin pairs each child whom the file gives no guardian with the adults of their household.
// isChild has the last word on who is one.
func (f *File) Kin(isChild func(*Person) bool) (kin []Kin) {
	var children []*Person
	adults := map[[2]string][]*Person{}
	for _, p := range f.People {
		if isChild(p) && len(p.Guardians) == 0 {
			children = append(children, p)
			for _, tie := range p.ties() {
				adults[tie] = nil
			}
		}
	}
	for i := 0; len(adults) > 0 && i < len(f.People); i++ {
		if p := f.People[i]; !isChild(p) && !p.dependent {
			for _, tie := range p.ties() {
				if sharing, wanted := adults[tie]; wanted && len(sharing) <= maxHousehold {
					adults[tie] = union(sharing, []*Person{p})
				}
			}
		}
	}
	for _, c := range children {
		start := len(kin)
		for _, tie := range c.ties() {
			for _, adult := range adults[tie] {
				if len(adults[tie]) <= maxHousehold &&
					!slices.ContainsFunc(kin[start:], func(k Kin) bool { return k.Adult == adult }) {
					kin = append(kin, Kin{Child: c, Adult: adult, Because: tie[0]})
				}
			}
		}
	}
	return kin
}
