package db

import (
	"slices"
	"strings"
)

// Fence says who owns a table's rows.
type Fence string

// The ways a table can be fenced.
const (
	// Tenant rows belong to the organization in org_id.
	Tenant Fence = "tenant"
	// Personal rows belong to the account in account_id.
	Personal Fence = "personal"
	// Both marks rows that an organization and an account own together. Either can see and change them, but only the
	// organization's scope can add a row that names the organization.
	Both Fence = "both"
	// Inherited rows are Tenant rows that organizations below may read when marked shared.
	Inherited Fence = "inherited"
	// Directory rows are read by all and changed only by their organization.
	Directory Fence = "directory"
	// Global rows belong to the install and hold nothing about a tenant.
	Global Fence = "global"
)

// Export is a set of the downloads that a table's rows go into. A table that names none is in none.
type Export int

// The downloads.
const (
	// OrgExport is an admin's download of a whole organization.
	OrgExport Export = 1 << iota
	// PersonExport takes the rows that point at one person, for them or their guardian.
	PersonExport
	// AccountExport takes the rows that one account owns.
	AccountExport
)

// Table declares one table: its fence, and what each of its columns holds. Every column is in exactly one list.
// Exports, erasure, merging and the clean-up of files all work from these lists.
type Table struct {
	Name  string
	Fence Fence
	// KeyedByOwner marks the tables of organizations and accounts, where a row's own id is its owner.
	KeyedByOwner bool
	Exports      Export

	// Plain columns hold nothing personal to erase: IDs, states, amounts, and words written for everyone.
	Plain []string
	// People point at someone on the roster.
	People []PersonColumn
	// PersonalText is by or about a person. It must go when they are erased.
	PersonalText []string
	// ErasedByPrivacy says that feature/privacy has code for the personal text, as deleting rows does not reach it.
	ErasedByPrivacy bool
	// Bylines hold the name of the account that did something.
	Bylines []Byline
	// Files hold the keys of stored files. A file that no such column names is deleted.
	Files []FileColumn
	// Secrets are never exported.
	Secrets []string
	// Internal columns serve only Muster, such as for searching, and are never exported.
	Internal []string
}

// PersonColumn is a column that points at a person.
type PersonColumn struct {
	Name string
	// UniqueWith are the columns for which a person has only one row. Where two merged people both have one, the
	// survivor's is kept, or the one with the least value in KeepLeast.
	UniqueWith []string
	KeepLeast  string
	// SetOnMerge is an SQL assignment that a merge makes in the rows of both people.
	SetOnMerge string
	// GoesWithImport rows do not keep someone on the roster when the import that added them is undone.
	GoesWithImport bool
	// KeptOnErasure rows stay when the person is erased, such as amounts and logs. Other rows are deleted.
	KeptOnErasure bool
	// BlankedOnErasure are the columns of a kept row that are emptied.
	BlankedOnErasure []string
}

// Byline is a column that holds an account's name, with the column beside it that holds its ID.
type Byline struct {
	Name string
	ID   string
}

// FileColumn is a column that names stored files.
type FileColumn struct {
	Name string
	// List marks one that holds a JSON array of keys, and not a single key.
	List bool
	// Borrowed marks a copy of a key whose file belongs to another row, and so is not deleted with this one.
	Borrowed bool
}

// Keys reads one of the column's values.
func (c FileColumn) Keys(value string) ([]string, error) {
	switch {
	case value == "":
		return nil, nil
	case c.List:
		return FromJSON[[]string](value)
	}
	return []string{value}, nil
}

var declared []Table

// Declare adds a module's tables, while the program starts. Both engines' fences are generated from the declared
// tables, and one that is missing stops the server from starting.
func Declare(tables ...Table) {
	declared = append(declared, tables...)
	slices.SortFunc(declared, func(a, b Table) int { return strings.Compare(a.Name, b.Name) })
}

// Tables lists every declared table, by name. Callers must not change the list.
func Tables() []Table { return declared }

// TableNamed finds a declared table. It is zero if there is none.
func TableNamed(name string) Table {
	at := slices.IndexFunc(declared, func(t Table) bool { return t.Name == name })
	if at < 0 {
		return Table{}
	}
	return declared[at]
}

// In reports whether the table's rows go into a download.
func (t Table) In(export Export) bool { return t.Exports&export != 0 }

// ExportedColumns lists the only columns that a download may hold.
func (t Table) ExportedColumns() []string {
	names := slices.Concat(t.Plain, t.PersonalText)
	for _, column := range t.People {
		names = append(names, column.Name)
	}
	for _, column := range t.Bylines {
		names = append(names, column.Name)
	}
	for _, column := range t.Files {
		names = append(names, column.Name)
	}
	return names
}

// owner is the column that names the row's owner.
func (t Table) owner(usual string) string {
	if t.KeyedByOwner {
		return "id"
	}
	return usual
}
