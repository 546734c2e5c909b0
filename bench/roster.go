package main

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"muster/bench/sample"
)

const (
	busyConnections = 16
	// turns splits each load, so that a slow moment of the machine falls on every contender.
	turns = 3
	// mostSteps bounds a run that is meant to end by the clock.
	mostSteps = 2_000_000
)

// contender is one server's roster page, in every unit.
type contender struct {
	name    string
	server  *server
	targets []*target
	fetch   step
	timing
}

func contend(name string, s *server, orgs int, page func(sample.Org) *target) *contender {
	c := &contender{name: name, server: s}
	for _, o := range sample.Units(orgs) {
		c.targets = append(c.targets, page(o))
	}
	c.fetch = fetching(c.targets)
	return c
}

// warm fetches and checks every page once, untimed.
func (c *contender) warm(ctx context.Context) error {
	_, err := load{
		connections: busyConnections,
		steps:       len(c.targets),
		duration:    5 * time.Minute,
	}.run(ctx, c.server, c.fetch)
	return err
}

func peoplePath(o sample.Org) string { return "/api/orgs/" + o.Slug() + "/people" }

func rosterJSON(o sample.Org) *target {
	return &target{
		request: request("GET", peoplePath(o), bearer(token("api", o, 0)), ""),
		check:   checkRosterJSON(o, func(p *sample.Person) string { return p.ID.String() }),
	}
}

func rosterHTML(viewer, o sample.Org) *target {
	return &target{
		request: request("GET", "/"+o.Slug()+"/admin-portal/people", cookie(token("browser", viewer, 0)), ""),
		check:   checkRosterHTML(o),
	}
}

func peerPath(o sample.Org) string {
	filter := "org='" + sample.PeerID(sample.OrgIDs, o, 0) + "'"
	return "/api/collections/people/records?perPage=50&skipTotal=1&sort=last_name,first_name,id&filter=" +
		url.QueryEscape(filter)
}

func (b *bench) roster(ctx context.Context) error {
	large, err := b.startMuster(ctx, b.orgs)
	if err != nil {
		return err
	}
	defer large.stop()
	small, err := b.startMuster(ctx, b.orgs/10)
	if err != nil {
		return err
	}
	defer small.stop()
	peerServer, err := startServer(ctx, b.path("peer"), "serve", b.peerDir())
	if err != nil {
		return err
	}
	defer peerServer.stop()
	lines, err := os.ReadFile(filepath.Join(b.peerDir(), "tokens"))
	if err != nil {
		return err
	}
	peerTokens := strings.Fields(string(lines))
	if err := checkOutsiders(large, peerServer, peerTokens); err != nil {
		return err
	}

	asJSON := contend("JSON", large, b.orgs, rosterJSON)
	tenth := contend("JSON, a tenth of the data", small, b.orgs/10, rosterJSON)
	asHTML := contend("HTML", large, b.orgs, func(o sample.Org) *target { return rosterHTML(o, o) })
	peer := contend("peer", peerServer, b.orgs, func(o sample.Org) *target {
		return &target{
			request: request("GET", peerPath(o), bearer(peerTokens[o]), ""),
			check: checkRosterJSON(o, func(p *sample.Person) string {
				return sample.PeerID(sample.PersonIDs, o, p.Number)
			}),
		}
	})
	if err := b.race(ctx, peer, asJSON, tenth, asHTML); err != nil {
		return err
	}

	ratio := asJSON.rate() / peer.rate()
	b.record("Roster page as JSON", "2 times the peer's rate, aiming at 5", ratio >= 2,
		"%s a second against %s: %.2f times", number(asJSON.rate()), number(peer.rate()), ratio)
	b.record("Its p99",
		"no worse than the peer's",
		asJSON.percentile(99) <= peer.percentile(99),
		"%s against %s",
		ms(asJSON.percentile(99)),
		ms(peer.percentile(99)))
	b.record("Roster page as HTML", "the peer's JSON rate", asHTML.rate() >= peer.rate(),
		"%s a second: %.2f times; p99 %s", number(asHTML.rate()), asHTML.rate()/peer.rate(), ms(asHTML.percentile(99)))
	ratio = tenth.rate() / asJSON.rate()
	b.record(
		"The JSON page, against a tenth of the data",
		"at most 1.2 times the time",
		ratio <= 1.2,
		"%.2f times (%s a second on the tenth)",
		ratio,
		number(tenth.rate()),
	)
	b.record("Memory at load", "under 150 MB",
		large.megabytes(peak) < 150,
		"%.0f MB at its peak, %.0f of them its binary; the peer %.0f MB",
		large.megabytes(peak),
		large.megabytes(binary),
		peerServer.megabytes(peak))
	return nil
}

func (b *bench) race(ctx context.Context, contenders ...*contender) error {
	for _, c := range contenders {
		if err := c.warm(ctx); err != nil {
			return err
		}
	}
	for range turns {
		for _, c := range contenders {
			turn, err := load{
				connections: busyConnections,
				steps:       mostSteps,
				duration:    b.duration / turns,
			}.run(ctx, c.server, c.fetch)
			if err != nil {
				return err
			}
			c.add(turn)
		}
	}
	for _, c := range contenders {
		progress(
			"  %s: %s of the server's processor time for each request",
			c.name,
			us(c.cpu/time.Duration(len(c.each))),
		)
	}
	return nil
}

// checkOutsiders makes sure that both servers are really checking membership.
func checkOutsiders(muster, peer *server, peerTokens []string) error {
	const own, other = sample.Org(3), sample.Org(4)
	if _, err := muster.once(
		request("GET", peoplePath(other), bearer(token("api", own, 0)), ""),
		http.StatusNotFound,
	); err != nil {
		return err
	}
	body, err := peer.once(request("GET", peerPath(other), bearer(peerTokens[own]), ""), http.StatusOK)
	if err == nil && !strings.Contains(string(body), `"items":[]`) {
		err = fmt.Errorf("the peer lists people for an outsider: %.200s", body)
	}
	return err
}
