package safeguard

import (
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/safeguard/safeguarddb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/paging"
)

// Look is one time that someone saw something of a child.
type Look struct {
	Viewer    string    `json:"viewer"`
	Role      string    `json:"role"`
	What      string    `json:"what"`
	CreatedAt time.Time `json:"created_at"`
}

// Looks lists them for a child's guardians, and for those who read the audit log, newest first.
func (s *Service) Looks(ctx context.Context, a access.Actor, slug string, id uuid.UUID, query paging.Query) (paging.Page[Look], error) {
	return access.Read(ctx, s.db, a.AsFamily(), slug, access.Belong, func(tx *db.Tx, st access.Standing) (paging.Page[Look], error) {
		_, openErr := roster.ActedFor(ctx, tx, st, id, access.ViewAudit)
		w, err := query.Window()
		if err := fault.Join(openErr, err); err != nil {
			return paging.Page[Look]{}, err
		}
		rows, err := safeguarddb.New(tx).Looks(ctx, safeguarddb.LooksParams{OrgID: st.Org.ID, ChildID: id, Before: w.Before(), FetchRows: w.Fetch})
		return paging.Cut(w, rows, func(r safeguarddb.LooksRow) (Look, paging.Cursor) {
			return Look{r.ViewerName, r.ViewerRole, r.What, r.CreatedAt}, paging.Cursor{ID: r.ID}
		}), err
	})
}
