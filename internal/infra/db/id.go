package db

import (
	"strings"

	"github.com/google/uuid"
)

// NewID makes a UUIDv7, so that IDs sort by age.
func NewID() uuid.UUID { return uuid.Must(uuid.NewV7()) }

// Nullable stores the zero ID as NULL.
func Nullable(id uuid.UUID) uuid.NullUUID { return uuid.NullUUID{UUID: id, Valid: id != uuid.Nil} }

// IDList is the argument for: id = ANY(string_to_array(@ids::text, ',')::uuid[]).
func IDList(ids []uuid.UUID) string { return strings.Join(uuid.UUIDs(ids).Strings(), ",") }

// ParseIDList undoes IDList.
func ParseIDList(list string) (ids []uuid.UUID) {
	if list == "" {
		return nil
	}
	for text := range strings.SplitSeq(list, ",") {
		if id, err := uuid.Parse(text); err == nil {
			ids = append(ids, id)
		}
	}
	return ids
}
