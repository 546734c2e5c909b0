package main

import (
	"bytes"
	"context"
	"database/sql"
	"fmt"
	"net/http"
	"time"

	"muster/bench/sample"
)

const (
	signIns  = 200
	password = "sample lantern meadow"
	settle   = 5 * time.Second
)

func (b *bench) memory(ctx context.Context) error {
	s, err := b.startMuster(ctx, b.orgs)
	if err != nil {
		return err
	}
	defer s.stop()
	for _, t := range []*target{rosterJSON(3), rosterHTML(3, 3)} {
		if _, err := s.once(t.request, http.StatusOK); err != nil {
			return err
		}
	}
	time.Sleep(settle)
	b.record(
		"Memory when idle, the process's own",
		"under 50 MB",
		s.megabytes(private) < 50,
		"%.1f MB",
		s.megabytes(private),
	)
	b.record(
		"The same with the mapped pages of its binary",
		"under 50 MB",
		s.megabytes(resident) < 50,
		"%.1f MB",
		s.megabytes(resident),
	)

	if err := b.setPasswords(s); err != nil {
		return err
	}
	t, err := load{
		connections: signIns,
		steps:       signIns,
		duration:    time.Minute,
	}.run(ctx, s, func(c *client, n int) error {
		body, err := c.send(
			request("POST", "/api/sessions", "",
				fmt.Sprintf(`{"email":%q,"password":%q}`, applicantEmail(sample.Org(n), 0), password)),
			http.StatusCreated,
		)
		if err == nil && !bytes.Contains(body, []byte(`"token":"`)) {
			err = fmt.Errorf("sign in: wrong answer: %s", body)
		}
		return err
	})
	if err != nil {
		return err
	}
	time.Sleep(settle)
	b.record("Memory during 200 sign-ins at once", "bounded: under 150 MB", s.megabytes(peak) < 150,
		"%.0f MB at its peak, %.0f of them its binary; %.0f MB five seconds after; all answered in %.1f s",
		s.megabytes(peak), s.megabytes(binary), s.megabytes(resident), t.elapsed.Seconds())
	return nil
}

// setPasswords has Muster hash one password, at its real cost, and gives it to the applicants.
func (b *bench) setPasswords(s *server) error {
	const email = "registered@example.org"
	if _, err := s.once(
		request("POST", "/api/accounts", "",
			fmt.Sprintf(`{"name":"Ada Abbott","email":%q,"password":%q}`, email, password)),
		http.StatusCreated,
	); err != nil {
		return err
	}
	return b.inspect(b.orgs, func(pool *sql.DB) error {
		_, err := pool.Exec(
			`UPDATE accounts SET password_hash = (SELECT password_hash FROM accounts WHERE email = ?)
				WHERE id BETWEEN ? AND ?`,
			email,
			sample.ID(sample.ApplicantIDs, 0, 0),
			sample.ID(sample.ApplicantIDs, signIns, 0),
		)
		return err
	})
}
