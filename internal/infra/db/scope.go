package db

import "github.com/google/uuid"

// Sharing is how much an organization shows to one above it.
type Sharing int32

// The levels of sharing, least first.
const (
	SharesCounts Sharing = iota + 1
	SharesLeaders
	SharesEverything
)

// Scope is the part of the database that a transaction can see and change.
// The zero Scope reaches no fenced row.
type Scope struct {
	Account uuid.UUID
	Org     uuid.UUID
	// Reach also opens, for reading only, the organizations below Org that
	// share at least this much with it. Zero opens none.
	Reach Sharing

	system bool
}

// System crosses every tenant. A test pins the short list of its callers.
func System() Scope { return Scope{system: true} }

// Exclusive makes a system write wait for every other exclusive one. Writes that reshape the tree need that.
func (s Scope) Exclusive() Scope {
	s.Org = uuid.Max
	return s
}
