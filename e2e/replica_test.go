package e2e

import (
	"fmt"
	"net/url"
	"os"
	"slices"
	"sync"
	"testing"

	"muster/e2e/kit"
	"muster/internal/app"
	"muster/internal/infra/backup"
	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
	"muster/internal/infra/secret"
)

// pooled makes a database that is reached through PgBouncer in transaction mode.
func pooled(t *testing.T) db.Options {
	port := os.Getenv("MUSTER_TEST_PGBOUNCER_PORT")
	if port == "" {
		dbtest.Skip(t, "no PgBouncer: install the pgbouncer package and run make test")
	}
	return db.Options{
		URL: dbtest.Postgres(t).URL + "&" + url.Values{
			"port":                    {port},
			"default_query_exec_mode": {"cache_describe"},
		}.Encode(),
	}
}

func TestTwoReplicasAreOneSite(t *testing.T) {
	t.Parallel()
	shared := backup.Site{Database: pooled(t), Files: kit.NewBucket(t), SecretKey: secret.NewKey()}
	var starting sync.WaitGroup
	for range 2 {
		starting.Go(func() {
			if d, err := db.Open(t.Context(), shared.Database); err != nil || d.Close() != nil {
				t.Errorf("starting together: %v", err)
			}
		})
	}
	starting.Wait()
	a := kit.Start(t, shared.Database, serving(shared), kit.WithSMTP)
	b := kit.Start(t, shared.Database, serving(shared), func(s *kit.Site, c *app.Config) {
		s.SMTP, c.SMTPURL, c.MailFrom = a.SMTP, a.Config.SMTPURL, a.Config.MailFrom
	})
	if n := a.Count(`SELECT count(*) - count(DISTINCT version_id) FROM goose_db_version`); n != 0 {
		t.Errorf("%d migrations ran twice", n)
	}
	// The queue's pool sets no scope, so it shows any that another client left on a connection.
	for range 12 {
		var scope string
		err := a.DB.QueueDriver().
			GetExecutor().
			QueryRow(t.Context(), `SELECT coalesce(current_setting('muster.system', true), '')`).
			Scan(&scope)
		if err != nil ||
			scope != "" {
			t.Fatalf("a pooled connection kept the system scope %q: %v", scope, err)
		}
	}

	church := a.Church()
	pat := b.Register("Pat Lee")
	approve := church.Route("POST /join-requests/" + pat.AskToJoin(church) + "/approve")
	decided := kit.Together(func() kit.Reply { return church.Admin.Call(approve, obj{}) }, func() kit.Reply {
		return church.Admin.At(b).Call(approve, obj{})
	})
	if got := kit.Statuses(decided); !slices.Equal(got, []int{200, 409}) {
		t.Errorf("one approval on each replica: %v", got)
	}
	a.WantMails(1, pat.Email, "Welcome")

	pat.Raw("PUT /api/me/photo", "image/jpeg", kit.Photo(t, "upright.jpg")).Want(204)
	pat.At(a).Call("GET /api/me/photo").Want(200)
	b.WantFiles(0)
	a.Visitor().Open(feedOf(pat)).Want(200)

	account := purse{Org: church, id: pat.PersonIn(church)}
	church.Admin.Open(church.Path("/admin-portal")).Want(200)
	pay := func(s *kit.Site, amount string) func() kit.Reply {
		return func() kit.Reply {
			return church.Admin.At(s).Send(
				church.Path("/admin-portal/money/accounts/"+account.id),
				"_once",
				"one-rendering",
				"amount",
				amount,
				"method",
				"cash",
			)
		}
	}
	for _, reply := range kit.Together(pay(a, "12"), pay(b, "12")) {
		reply.RedirectsTo(church.Path("/payments/" + account.id))
	}
	account.get().Is("entries.#.amount", "[-1200]")
	pay(a, "twelve")().Want(422)
	pay(b, "twelve")().Want(422)

	// Each half of the limit is spent on another replica.
	for i := range 10 {
		[]*kit.Site{a, b}[i%2].Visitor().
			Call("POST /api/sessions", obj{"email": pat.Email, "password": fmt.Sprint("wrong ", i)}).
			Want(401)
	}
	a.Visitor().Call("POST /api/sessions", obj{"email": pat.Email, "password": kit.Password}).Want(429)

	pat.At(a).Call("DELETE /api/sessions/current").Want(204)
	pat.Call("GET /api/me").Want(401)

	copied := restore(t, backUp(t, shared), pooled(t), kit.NewBucket(t))
	church.Admin.At(kit.Start(t, copied.Database, serving(copied))).
		Call(church.Route("GET /money/accounts/"+account.id)).
		Is("balance", "-1200")
}
