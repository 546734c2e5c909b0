// Package memory holds the stories and photos that members share, once a moderator has approved them.
package memory

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/memory/memorydb"
	"muster/internal/infra/blob"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/paging"
)

// Service holds the memory use cases.
type Service struct {
	db     *db.DB
	notify *notify.Service
	files  *blob.Files
}

// New makes the service.
func New(d *db.DB, notifier *notify.Service, files *blob.Files) *Service {
	return &Service{db: d, notify: notifier, files: files}
}

// Status is a moderator's decision on a memory.
type Status string

// The statuses of a memory.
const (
	Pending  Status = "pending"
	Approved Status = "approved"
	Declined Status = "declined"
)

// Memory is a story with its photos. It cannot be edited, so what was approved is what shows.
type Memory struct {
	ID        uuid.UUID `json:"id"`
	Author    string    `json:"author" doc:"A first name, except to moderators and the author's family."`
	Text      string    `json:"text"`
	Photos    int       `json:"photos" doc:"How many; they are numbered from 1."`
	Status    Status    `json:"status" enum:"pending,approved,declined"`
	Reason    string    `json:"reason"`
	Withheld  bool      `json:"withheld" doc:"A child's, which other families do not see until a guardian's signed form is recorded."`
	CanDelete bool      `json:"can_delete"`
	CreatedAt time.Time `json:"created_at"`

	personID uuid.UUID
	keys     []string
}

var errNoSuchMemory = fault.New(fault.NotFound, "That memory was not found. It may have been deleted.")

func find(
	ctx context.Context,
	tx *db.Tx,
	st access.Standing,
	id uuid.UUID,
	status Status,
	query paging.Query,
) (paging.Page[Memory], error) {
	w, err := query.Window()
	if err != nil {
		return paging.Page[Memory]{}, err
	}
	if !slices.Contains([]Status{"", Pending, Approved, Declined}, status) {
		return paging.Page[Memory]{}, fault.OnField(fault.Invalid, "status", "Choose pending, approved or declined.")
	}
	household, err := roster.Household(ctx, tx, st)
	if err != nil {
		return paging.Page[Memory]{}, err
	}
	moderator := st.Can(ModerateMemories)
	rows, err := memorydb.New(tx).Visible(ctx, memorydb.VisibleParams{
		OrgID:        st.Org.ID,
		Before:       w.Before(),
		AnyID:        id == uuid.Nil,
		ID:           id,
		Status:       string(status),
		Moderator:    moderator,
		Household:    db.IDList(roster.IDs(household)),
		FetchRows:    w.Fetch,
		AdultsBornBy: roster.AdultsBornBy(st.Org.Today(tx.Now())),
		Cleared:      st.Cleared(),
	})
	if err != nil {
		return paging.Page[Memory]{}, err
	}
	keysOf := map[uuid.UUID][]string{}
	for _, r := range rows {
		keysOf[r.ID], err = db.FromJSON[[]string](r.Files)
		if err != nil {
			return paging.Page[Memory]{}, err
		}
	}
	page := paging.Cut(w, rows, func(r memorydb.VisibleRow) (Memory, paging.Cursor) {
		keys := keysOf[r.ID]
		m := Memory{
			ID:        r.ID,
			Author:    r.FirstName,
			Text:      r.Body,
			Photos:    len(keys) / 2,
			Status:    Status(r.Status),
			Reason:    r.Reason,
			Withheld:  r.ByChild && !r.Consented,
			CanDelete: moderator || roster.Has(household, r.PersonID),
			CreatedAt: r.CreatedAt,
			personID:  r.PersonID,
			keys:      keys,
		}
		if m.CanDelete {
			m.Author = strings.TrimSpace(r.FirstName + " " + r.LastName)
		}
		return m, paging.Cursor{ID: m.ID}
	})
	return page, nil
}

func open(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (Memory, error) {
	found, err := find(ctx, tx, st, id, "", paging.Query{Limit: 1})
	if err != nil {
		return Memory{}, err
	}
	if len(found.Items) == 0 || found.Items[0].ID != id {
		return Memory{}, errNoSuchMemory
	}
	return found.Items[0], nil
}

// List shows the memories that the actor may see, newest first: all of them, or those of one status.
func (s *Service) List(
	ctx context.Context,
	a access.Actor,
	slug string,
	status Status,
	query paging.Query,
) (paging.Page[Memory], error) {
	return access.Read(ctx, s.db, a.OpenToStudents(), slug, access.Belong,
		func(tx *db.Tx, st access.Standing) (paging.Page[Memory], error) {
			return find(ctx, tx, st, uuid.Nil, status, query)
		})
}

// Get opens one of List.
func (s *Service) Get(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Memory, error) {
	return access.Read(ctx, s.db, a.OpenToStudents(), slug, access.Belong,
		func(tx *db.Tx, st access.Standing) (Memory, error) { return open(ctx, tx, st, id) })
}

// Photo returns one of a memory's photos, or its square thumbnail, as a JPEG.
func (s *Service) Photo(
	ctx context.Context,
	a access.Actor,
	slug string,
	id uuid.UUID,
	number int,
	small bool,
) ([]byte, error) {
	m, err := s.Get(ctx, a, slug, id)
	if err != nil {
		return nil, err
	}
	if number < 1 || number > m.Photos {
		return nil, fault.New(fault.NotFound, "That memory has no such photo.")
	}
	if small {
		return s.files.Read(ctx, m.keys[2*number-1])
	}
	return s.files.Read(ctx, m.keys[2*number-2])
}
