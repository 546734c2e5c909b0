package duplicate

import (
	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/core/roster"
	"muster/internal/infra/msg"
)

func personActions(st access.Standing, person roster.Person) []module.Action {
	if !st.Can(access.MovePeople) {
		return nil
	}
	path := st.Org.Path("/admin-portal/people/" + person.ID.String() + "/merge")
	return []module.Action{{Label: msg.New("Merge…"), Path: path, InDialog: true}}
}
