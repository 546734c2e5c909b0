package main

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"muster/bench/sample"
)

// joins has applicants ask to join with a code, and each unit's admin approve at once.
func (b *bench) joins(ctx context.Context) error {
	s, err := b.startMuster(ctx, b.orgs)
	if err != nil {
		return err
	}
	defer s.stop()
	units := sample.Units(b.orgs)
	t, err := load{
		connections: busyConnections,
		steps:       len(units) * applicantsPerOrg,
		duration:    b.duration,
	}.run(ctx, s, func(c *client, n int) error {
		o := units[n%len(units)]
		ask := request("POST",
			"/api/onboarding/join-request",
			bearer(token("applicant", o, n/len(units))),
			`{"join_code":"`+joinCode(o)+`"}`)
		id, err := c.decide(ask, http.StatusCreated, "pending")
		if err == nil {
			_, err = c.decide(
				request("POST",
					"/api/orgs/"+o.Slug()+"/join-requests/"+id+"/approve", bearer(token("api", o, 0)), "{}"),
				http.StatusOK,
				"approved",
			)
		}
		return err
	})
	if err != nil {
		return err
	}
	ended := time.Now()
	joined := len(t.each)
	return b.inspect(b.orgs, func(pool *sql.DB) error {
		if err := awaitNotices(ctx, pool); err != nil {
			return err
		}
		lag := time.Since(ended)
		var people, notices int
		if err := pool.QueryRow(`SELECT (SELECT count(*) FROM people), (SELECT count(*) FROM outbox)`).
			Scan(&people, &notices); err != nil {
			return err
		}
		if added := people - b.orgs*sample.PeoplePerOrg; added != joined || notices != 2*joined {
			return fmt.Errorf(
				"%d joins were answered, but %d people were added and %d emails written",
				joined,
				added,
				notices,
			)
		}
		progress("  %s of the server's processor time for each join", us(t.cpu/time.Duration(joined)))
		b.record(
			"Join request and approval, durable, on SQLite",
			"300 a second, no busy errors",
			t.rate() >= 300,
			"%s a second, no errors; %s a second until their last email is written",
			number(t.rate()),
			number(float64(joined)/(t.elapsed+lag).Seconds()),
		)
		return nil
	})
}

// decide sends a request whose answer is a join request, and returns its ID.
func (c *client) decide(request []byte, wantCode int, wantStatus string) (string, error) {
	body, err := c.send(request, wantCode)
	if err != nil {
		return "", err
	}
	var receipt struct{ ID, Status string }
	if err := json.Unmarshal(body, &receipt); err != nil || receipt.Status != wantStatus {
		return "", fmt.Errorf("%s: wrong answer: %s", firstLine(request), body)
	}
	return receipt.ID, nil
}

func awaitNotices(ctx context.Context, pool *sql.DB) error {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	defer cancel()
	for waiting := true; waiting; time.Sleep(100 * time.Millisecond) {
		if err := pool.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM notifications WHERE NOT dispatched)`).
			Scan(&waiting); err != nil {
			return fmt.Errorf("wait for the notifications: %w", err)
		}
	}
	return nil
}
