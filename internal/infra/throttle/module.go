package throttle

import (
	"muster/internal/infra/db"
)

func init() {
	db.Declare(db.Table{
		Name:    "throttles",
		Fence:   db.Global,
		Plain:   []string{"hits", "resets_at"},
		Secrets: []string{"key_hash"},
	})
}
