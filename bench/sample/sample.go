// Package sample makes the benchmark's organizations and people. The same numbers
// always give the same records, so an answer can be checked without a database.
package sample

import (
	"encoding/binary"
	"fmt"
	"strconv"

	"github.com/google/uuid"
)

// The shape of the tree: a root, regions of 1,000 organizations, districts, and units.
const (
	RegionSize   = 1000
	districtSize = 37
	PeoplePerOrg = 100
	PageSize     = 50
)

// Org is an organization's number. The root is 0.
type Org int

// Parent is -1 for the root.
func (o Org) Parent() Org {
	inRegion := (o - 1) % RegionSize
	switch {
	case o == 0:
		return -1
	case inRegion == 0:
		return 0
	case (inRegion-1)%districtSize == 0:
		return o - inRegion
	}
	return o - (inRegion-1)%districtSize
}

// Depth runs from 0 for the root to 3 for a unit.
func (o Org) Depth() (depth int) {
	for ; o != 0; o = o.Parent() {
		depth++
	}
	return depth
}

// IsUnit reports whether it is on the lowest level.
func (o Org) IsUnit() bool { return o.Depth() == 3 }

// Kind is a key of Muster's kinds.
func (o Org) Kind() string { return [...]string{"program", "council", "district", "troop"}[o.Depth()] }

// ID is its ID in Muster.
func (o Org) ID() uuid.UUID { return ID(OrgIDs, o, 0) }

// Slug is its address.
func (o Org) Slug() string { return "sample-" + strconv.Itoa(int(o)) }

// Name is unique.
func (o Org) Name() string { return fmt.Sprintf("Sample %s %d", o.Kind(), o) }

// Town is one of 400.
func (o Org) Town() string {
	n := int(mix(uint64(o)) % 400)
	return lastNames[n%40] + [...]string{
		"ville",
		"ton",
		"field",
		"burg",
		"ford",
		"dale",
		"port",
		"wood",
		"mont",
		"haven",
	}[n/40]
}

// Zip is unique.
func (o Org) Zip() string { return strconv.Itoa(20000 + int(o)) }

// Units lists the lowest level of the first count organizations, shuffled.
func Units(count int) (units []Org) {
	for i := range count {
		if o := Org(i * 7919 % count); o.IsUnit() {
			units = append(units, o)
		}
	}
	return units
}

// Series keeps the IDs of different tables apart.
type Series byte

// The series of IDs.
const (
	OrgIDs Series = iota
	PersonIDs
	AccountIDs
	ApplicantIDs
	RoleIDs
	GrantIDs
	RequestIDs
	SessionIDs
	ItemIDs
)

// ID is shaped like the UUIDv7s that Muster makes: in order of age, with a random half.
func ID(s Series, o Org, n int) (id uuid.UUID) {
	head := uint64(0x019000000000+int(s)<<28+int(o)*1000+n)<<16 | 0x7000
	binary.BigEndian.PutUint64(id[:], head)
	binary.BigEndian.PutUint64(id[8:], mix(head)>>2|1<<63)
	return id
}

// mix scatters consecutive numbers.
func mix(n uint64) uint64 {
	for range 3 {
		n = (n + 1) * 0x9e3779b97f4a7c15
		n ^= n >> 29
	}
	return n
}
