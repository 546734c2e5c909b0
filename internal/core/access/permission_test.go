package access

import (
	"testing"

	"github.com/google/uuid"
	"pgregory.net/rapid"

	"muster/internal/infra/db"
	"muster/internal/infra/seeded"
)

func TestMain(m *testing.M) { seeded.Main(m) }

func TestAForgottenPermissionAdmitsNobody(t *testing.T) {
	admin := []Role{{Key: AdminRole}}
	standings := map[string]Standing{
		"a member":            {PersonID: uuid.New()},
		"an admin":            {PersonID: uuid.New(), Roles: admin},
		"an admin from above": {Above: []Authority{{Roles: admin, Shared: db.SharesEverything}}},
		"the platform admin":  {Actor: Actor{PlatformAdmin: true}},
	}
	for name, st := range standings {
		t.Run(name, func(t *testing.T) {
			var forgotten Permission
			if st.Can(forgotten) || st.Require(forgotten) == nil || st.Can("people.mistyped") {
				t.Error("they were let in")
			}
			if !st.Can(Belong) {
				t.Error("they do not belong")
			}
		})
	}
}

func someRole(t *rapid.T) Role {
	var role Role
	for _, definition := range rapid.SliceOfN(rapid.SampledFrom(Catalog()), 0, 4).Draw(t, "permissions") {
		role.Permissions = append(role.Permissions, definition.Key)
	}
	return role
}

func TestALapsedClearanceClosesJustWhatIsAboutChildren(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cleared := Standing{PersonID: uuid.New(), Roles: []Role{someRole(t)}}
		lapsed := cleared
		lapsed.Gaps = []Clearance{{State: Lapsed}}
		for p, definition := range definitions {
			if lapsed.Can(p) != (cleared.Can(p) && !definition.AboutChildren) {
				t.Errorf("lapsed, %s is %v", p, lapsed.Can(p))
			}
		}
	})
}

func TestSharingMoreNeverTakesAwayAndNeverExceedsTheRole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		roles := []Role{someRole(t)}
		above := func(shared db.Sharing) Standing {
			return Standing{Above: []Authority{{Roles: roles, Shared: shared}}}
		}
		widening := []Standing{
			above(db.SharesCounts),
			above(db.SharesLeaders),
			above(db.SharesEverything),
			{PersonID: uuid.New(), Roles: roles},
		}
		for p := range definitions {
			for i := 1; i < len(widening); i++ {
				if widening[i-1].Can(p) && !widening[i].Can(p) {
					t.Errorf("%s is lost at step %d", p, i)
				}
			}
		}
	})
}
