// Package backup writes a whole site to one archive, and restores it on either
// engine. docs/backups.md describes the format.
package backup

import (
	"fmt"
	"time"

	"muster/internal/infra/blob"
	"muster/internal/infra/db"
)

// format is the archive's version. It changes only if a reader of the last version would misread the archive.
const format = 1

const (
	manifestEntry = "manifest.json"
	keyEntry      = "secret.key"
	jobsEntry     = "jobs.jsonl"
	filesFolder   = "files/"
)

func tableEntry(name string) string { return "tables/" + name + ".jsonl" }

// Site is where a site keeps everything.
type Site struct {
	Database  db.Options
	Files     blob.Store
	SecretKey string
	// Version is this build's, noted in the archive for people to read.
	Version string
}

// Manifest says what an archive holds.
type Manifest struct {
	Format int       `json:"format"`
	Muster string    `json:"muster"`
	MadeAt time.Time `json:"made_at"`
	Schema int64     `json:"schema"`
	Rows   int       `json:"rows"`
	Jobs   int       `json:"jobs"`
	Files  int       `json:"files"`
	// Tables gives each table's columns, in the order of its rows' values. An empty table lists none.
	Tables map[string][]string `json:"tables"`
	// SHA256 holds the checksum of every entry except the manifest.
	SHA256 map[string]string `json:"sha256"`
}

func (m Manifest) String() string {
	return fmt.Sprintf(
		"made %s by Muster %s; rows: %d, files: %d, queued jobs: %d",
		m.MadeAt.Format("2006-01-02 15:04 MST"),
		m.Muster,
		m.Rows,
		m.Files,
		m.Jobs,
	)
}
