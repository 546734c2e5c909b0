//go:build faults

package faults

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"muster/e2e/kit"
	"muster/internal/app"
	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
)

// Each pair of a parent and a church is used once, which bounds the load.
const parents, churches, streams = 60, 90, 4

// stream has parents ask to join, be approved and pay, and remembers what was acknowledged.
type stream struct {
	t        *testing.T
	servers  []*server
	mail     *kit.MailServer
	parents  []*kit.User
	churches []kit.Org

	stopping atomic.Bool
	running  sync.WaitGroup
	pairs    atomic.Int64

	mu                       sync.Mutex
	asked, approved, entries []string
	failures                 map[string]int
}

// newStream starts servers with the same flags, and makes the people.
func newStream(t *testing.T, replicas int, flags ...string) *stream {
	// Without mail at first, so that nobody need verify an address.
	first := serve(t, flags...)
	mailbox := &kit.Site{T: t}
	s := &stream{t: t, failures: map[string]int{}}
	admin := first.Register("Sample Admin")
	for i := range churches {
		s.churches = append(s.churches, admin.CreateChurch(fmt.Sprint("Sample Church ", i)))
	}
	for i := range parents {
		s.parents = append(s.parents, first.Register(fmt.Sprint("Sample Parent", i)))
	}
	for _, u := range append(s.parents, admin) {
		out, err := commandBeside(first, "outbox", u.Email).Output()
		check(t, err)
		u.Call("POST /api/me/email/verify", kit.JSON{"token": kit.Mail{Text: string(out)}.Token()}).Want(204)
	}
	first.kill()

	var config app.Config
	kit.WithSMTP(mailbox, &config)
	s.mail = mailbox.SMTP
	for range replicas {
		s.servers = append(s.servers,
			serve(t, append(flags, "--smtp-url", config.SMTPURL, "--mail-from", config.MailFrom)...))
	}
	for range streams {
		s.running.Go(func() {
			for !s.stopping.Load() && s.onePair() {
				time.Sleep(20 * time.Millisecond)
			}
		})
	}
	t.Cleanup(s.stop)
	return s
}

func (s *stream) stop() {
	s.stopping.Store(true)
	s.running.Wait()
}

func (s *stream) onePair() (more bool) {
	n := int(s.pairs.Add(1))
	if n >= parents*churches {
		s.t.Error("the stream ran dry")
		return false
	}
	parent, church := s.parents[n%parents], s.churches[n/parents]
	// Each step goes to the next replica.
	reply := s.post(n, parent, "/api/onboarding/join-request", `{"join_code": "`+church.Code+`"}`, &s.asked)
	if reply.Exists() {
		reply = s.post(
			n+1,
			church.Admin,
			"/api/orgs/"+church.Slug+"/join-requests/"+reply.Get("id").Str+"/approve",
			`{}`,
			&s.approved,
		)
	}
	if reply.Exists() {
		reply = s.post(
			n+2,
			church.Admin,
			"/api/orgs/"+church.Slug+"/money/accounts/"+reply.Get("person_id").Str+"/entries",
			`{"kind": "payment", "amount": 1250, "method": "cash"}`,
			&s.entries,
		)
	}
	if !reply.Exists() {
		time.Sleep(100 * time.Millisecond)
	}
	return true
}

// post adds the answer's ID to acknowledged, or counts the failure and returns nothing.
func (s *stream) post(turn int, as *kit.User, path, body string, acknowledged *[]string) gjson.Result {
	status, text, err := send(s.servers[turn%len(s.servers)].URL+path, as.Token, body)
	s.mu.Lock()
	defer s.mu.Unlock()
	switch reply := gjson.ParseBytes(text); {
	case err != nil:
		s.failures[noAnswer]++
	case status >= 300:
		s.failures[fmt.Sprint(status, " ", reply.Get("detail").Str)]++
	default:
		*acknowledged = append(*acknowledged, reply.Get("id").Str)
		return reply
	}
	return gjson.Result{}
}

const noAnswer = "no answer"

func send(address, token, body string) (status int, text []byte, err error) {
	request, err := http.NewRequest(http.MethodPost, address, strings.NewReader(body))
	if err != nil {
		return 0, nil, err
	}
	request.Header = http.Header{"Content-Type": {"application/json"}, "Authorization": {"Bearer " + token}}
	response, err := client.Do(request)
	if err != nil {
		return 0, nil, err
	}
	defer response.Body.Close()
	text, err = io.ReadAll(response.Body)
	return response.StatusCode, text, err
}

func (s *stream) progress() (payments, failures int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, n := range s.failures {
		failures += n
	}
	return len(s.entries), failures
}

// awaitPayments returns once some more have gone through.
func (s *stream) awaitPayments(more int) {
	before, _ := s.progress()
	s.servers[0].Eventually("payments go through", func() bool { now, _ := s.progress(); return now >= before+more })
}

// awaitFailures returns once some more requests have failed.
func (s *stream) awaitFailures(more int) {
	_, before := s.progress()
	s.servers[0].Eventually("requests fail", func() bool { _, now := s.progress(); return now >= before+more })
}

// verify ends the stream, and checks the database and the mailbox against what
// was acknowledged. Every failure must start with one of the expected texts.
func (s *stream) verify(database db.Options, expected ...string) {
	t := s.t
	s.stop()
	unexpected := maps.Clone(s.failures)
	for _, start := range expected {
		maps.DeleteFunc(unexpected, func(failure string, _ int) bool { return strings.HasPrefix(failure, start) })
	}
	if len(unexpected) > 0 || len(s.failures) == 0 {
		t.Errorf("failures: %v, want some, and only %q", s.failures, expected)
	}
	site := &kit.Site{T: t, App: &app.App{DB: dbtest.Open(t, database)}}
	stopped := time.Now()
	site.Eventually("every job is done", func() bool {
		time.Sleep(200 * time.Millisecond)
		return site.Count(`SELECT count(*) FROM river_job WHERE finalized_at IS NULL`) == 0
	})
	settled := time.Since(stopped)

	for query, ids := range map[string][]string{
		`SELECT count(*) FROM join_requests WHERE id = $1`:                         s.asked,
		`SELECT count(*) FROM join_requests WHERE id = $1 AND status = 'approved'`: s.approved,
		`SELECT count(*) FROM ledger_entries WHERE id = $1 AND amount = -1250`:     s.entries,
	} {
		for _, id := range ids {
			if site.Count(query, id) != 1 {
				t.Errorf("acknowledged and lost: %s, %s", query, id)
			}
		}
	}
	requests := site.Count(`SELECT count(*) FROM join_requests`)
	approvals := site.Count(`SELECT count(*) FROM join_requests WHERE status = 'approved'`)
	payments := site.Count(`SELECT count(*) FROM ledger_entries`)
	for rows, want := range map[string]int{
		`people`: churches + approvals,
		`people p JOIN join_requests r ON r.org_id = p.org_id AND r.account_id = p.account_id
			AND r.status = 'approved'`: approvals,
		`audit_entries WHERE action =
			'join_request.approved'`: approvals,
		`audit_entries WHERE action =
			'money.entry_added'`: payments,
		`notifications WHERE search_text LIKE
			'welcome to %'`: approvals,
		`notifications WHERE search_text LIKE
			'receipt for %'`: payments,
		`notifications`: requests + approvals + payments,
	} {
		if got := site.Count(`SELECT count(*) FROM ` + rows); got != want {
			t.Errorf("half done: %d %s, want %d", got, rows, want)
		}
	}
	// A message that is sent twice keeps its ID.
	received := s.mail.Received()
	distinct := map[string]bool{}
	for _, m := range received {
		distinct[m.Header.Get("Message-ID")] = true
	}
	if want := requests + approvals + payments; len(distinct) != want {
		t.Errorf("%d notifications arrived by mail, want %d", len(distinct), want)
	}
	t.Logf(
		"acknowledged %d joins, %d approvals and %d payments; stored %d, %d and %d; %d messages and %d repeats, "+
			"the last %s after the load",
		len(s.asked),
		len(s.approved),
		len(s.entries),
		requests,
		approvals,
		payments,
		len(distinct),
		len(received)-len(distinct),
		settled.Round(time.Second),
	)
	for failure, n := range s.failures {
		t.Logf("%d × %s", n, failure)
	}
}
