package e2e

import (
	"net/url"
	"os"
	"testing"

	"github.com/google/uuid"

	"muster/e2e/kit"
	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
)

// Roles belong to a whole cluster, and what matters is which login creates the fenced one. So this test has clusters to
// itself, and makes that role anew for each login.
func TestEveryKindOfLoginWorksOnTheOldestAndNewestPostgreSQL(t *testing.T) {
	t.Parallel()
	for _, age := range []string{"OLDEST", "NEWEST"} {
		t.Run(age, func(t *testing.T) {
			t.Parallel()
			cluster := os.Getenv(dbtest.ClusterVariable + "_" + age)
			if cluster == "" {
				dbtest.Skip(t, "no PostgreSQL of that version: run make test")
			}
			for _, attributes := range []string{"SUPERUSER", "NOSUPERUSER", "CREATEROLE BYPASSRLS"} {
				t.Run(attributes, func(t *testing.T) { joinBehindTheFence(t, ownedBy(t, cluster, attributes)) })
			}
		})
	}
}

func ownedBy(t *testing.T, cluster, attributes string) db.Options {
	dbtest.Exec(t, cluster, "CREATE ROLE site LOGIN "+attributes, "CREATE DATABASE site OWNER site")
	t.Cleanup(func() {
		dbtest.Exec(t, cluster,
			"DROP DATABASE site WITH (FORCE)", "DROP ROLE IF EXISTS muster_fenced", "DROP ROLE site")
	})
	address := must(url.Parse(cluster))
	address.User = url.User("site")
	address.Path = "/site"
	return db.Options{URL: address.String()}
}

func joinBehindTheFence(t *testing.T, database db.Options) {
	s := kit.Start(t, database)
	church := s.Church()
	other := s.Register("Hal Hill").CreateChurch("Hill Chapel")
	pat := s.Register("Pat Lee")
	church.Admit(pat)
	pat.Call("GET /api/me").Is("status", "active")
	s.WantMails(1, pat.Email, "Welcome")

	var seen string
	err := s.DB.Read(t.Context(), db.Scope{Org: uuid.MustParse(other.ID)}, func(tx *db.Tx) error {
		return tx.QueryRowContext(t.Context(), `SELECT string_agg(first_name, ' ') FROM people`).Scan(&seen)
	})
	if err != nil || seen != "Hal" {
		t.Errorf("a query with no filter saw %q in the other church: %v", seen, err)
	}
}
