package safety

import (
	"cmp"
	"context"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/roster"
	"muster/internal/feature/safety/safetydb"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
	"muster/internal/infra/paging"
)

// Look is one time that someone saw something of a child.
type Look struct {
	Viewer    string     `json:"viewer" doc:"Their present name or, if they have left, the name that they joined under."`
	PersonID  *uuid.UUID `json:"person_id" doc:"The viewer's record; null if they are not on the roster."`
	Role      string     `json:"role"`
	What      string     `json:"what"`
	CreatedAt time.Time  `json:"created_at"`
}

// Looks lists who looked at a child, newest first, for the child's guardians and those who read the audit log.
func (s *Service) Looks(
	ctx context.Context, a access.Actor, slug string, id uuid.UUID, query paging.Query,
) (paging.Page[Look], error) {
	list := func(tx *db.Tx, st access.Standing) (paging.Page[Look], error) {
		if _, err := roster.FindOwnOrPermitted(ctx, tx, st, id, access.ViewAudit); err != nil {
			return paging.Page[Look]{}, err
		}
		return looksAt(ctx, tx, st.Org.ID, id, query)
	}
	return access.Read(ctx, s.db, a.AsFamily(), slug, access.Belong, list)
}

func looksAt(ctx context.Context, tx *db.Tx, orgID, child uuid.UUID, query paging.Query) (paging.Page[Look], error) {
	var none paging.Page[Look]
	w, err := query.Window()
	if err != nil {
		return none, err
	}
	rows, err := safetydb.New(tx).Looks(ctx, safetydb.LooksParams{
		OrgID: orgID, ChildID: child, Before: w.Before(), FetchRows: w.Fetch,
	})
	if err != nil {
		return none, err
	}
	wordings := map[uuid.UUID]msg.Message{}
	var named []uuid.UUID
	for _, row := range rows {
		what, err := msg.Decode[msg.Message](row.Wording)
		if err != nil {
			return none, err
		}
		wordings[row.ID] = what
		named = append(append(named, row.ViewerID), msg.IDs(what)...)
	}
	names, err := audit.LoadNames(ctx, tx, orgID, named)
	if err != nil {
		return none, err
	}
	return paging.Cut(w, rows, func(row safetydb.LooksRow) (Look, paging.Cursor) {
		look := Look{
			Viewer:    names.Of(audit.Party{ID: row.ViewerID, Name: row.ViewerName}),
			Role:      row.ViewerRole,
			What:      cmp.Or(row.What, wordings[row.ID].Map(msg.Rename(names.Of)).String()),
			CreatedAt: row.CreatedAt,
		}
		if person := names[row.ViewerID].PersonID; person != uuid.Nil {
			look.PersonID = &person
		}
		return look, paging.Cursor{ID: row.ID}
	}), nil
}
