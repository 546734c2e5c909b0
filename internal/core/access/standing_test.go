package access

import "testing"

func TestAnAdminWithoutARequiredSecondFactorCoversNoAuthority(t *testing.T) {
	admin := Role{Key: AdminRole}
	clerk := Role{Permissions: []Permission{ViewPeople}}
	for _, secondFactor := range []bool{true, false} {
		st := Standing{
			Actor: Actor{SecondFactor: secondFactor},
			Org:   Place{requiresSecondFactor: true},
			Roles: []Role{admin},
		}
		for _, role := range []Role{admin, clerk} {
			if got := st.Covers(role); got != secondFactor {
				t.Errorf("with a second factor %v, covering %+v is %v", secondFactor, role, got)
			}
		}
	}
}
