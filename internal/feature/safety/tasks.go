package safety

import (
	"context"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/module"
	"muster/internal/infra/msg"
)

func leaderTasks(_ context.Context, st access.Standing) ([]module.Task, error) {
	if st.Cleared() || st.PersonID == uuid.Nil {
		return nil, nil
	}
	return []module.Task{{
		Label: msg.New("Renew your clearance"),
		Hints: []msg.Message{st.Gaps[0].Problem()},
		Path:  st.Org.Path(HolderPath(st.PersonID)),
	}}, nil
}
