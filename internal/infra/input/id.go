package input

import "github.com/google/uuid"

// ID reads a record's ID. Anything else becomes an ID that no record has, so a
// garbled address answers "not found", and only after access was checked.
func ID(raw string) uuid.UUID {
	id, err := uuid.Parse(raw)
	if err != nil || id == uuid.Nil {
		return uuid.Max
	}
	return id
}

// IDs reads several IDs as ID does.
func IDs(raw []string) []uuid.UUID {
	ids := make([]uuid.UUID, len(raw))
	for i, text := range raw {
		ids[i] = ID(text)
	}
	return ids
}

// OptionalID is ID for a field that may be empty, which gives the zero ID.
func OptionalID(raw string) uuid.UUID {
	if raw == "" {
		return uuid.Nil
	}
	return ID(raw)
}
