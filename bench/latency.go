package main

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"muster/bench/sample"
)

// calmConnections keeps two cores busy without a queue, so the time is the request's own.
const calmConnections = 2

func (b *bench) latency(ctx context.Context) error {
	s, err := b.startMuster(ctx, b.orgs)
	if err != nil {
		return err
	}
	defer s.stop()
	units := sample.Units(b.orgs)
	var fromTheRoot, rollups []*target
	for _, o := range units[:min(len(units), 1000)] {
		fromTheRoot = append(fromTheRoot, rosterHTML(0, o))
	}
	for region := sample.Org(1); int(region) < b.orgs; region += sample.RegionSize {
		rollups = append(rollups, &target{
			request: request("GET", "/api/orgs/"+region.Slug()+"/report", bearer(token("api", region, 0)), ""),
			check:   checkRollup(region, min(region+sample.RegionSize, sample.Org(b.orgs))),
		})
	}
	for _, m := range []struct {
		name    string
		reach   time.Duration
		targets []*target
	}{
		{name: "Directory search", reach: 20 * time.Millisecond, targets: searches(units)},
		{name: "Roll-up over 1,000 organizations", reach: 100 * time.Millisecond, targets: rollups},
		{name: "First roster page, for the network's admin", reach: 50 * time.Millisecond, targets: fromTheRoot},
	} {
		fetch := fetching(m.targets)
		if _, err := (load{connections: calmConnections, steps: len(m.targets), duration: time.Minute}).run(
			ctx,
			s,
			fetch,
		); err != nil {
			return err
		}
		t, err := load{connections: calmConnections, steps: mostSteps, duration: b.duration}.run(ctx, s, fetch)
		if err != nil {
			return err
		}
		progress(
			"  %s: %s of the server's processor time for each request",
			m.name,
			us(t.cpu/time.Duration(len(t.each))),
		)
		b.record(m.name, fmt.Sprintf("p99 under %d ms", m.reach.Milliseconds()), t.percentile(99) < m.reach,
			"p99 %s, median %s, of %s", ms(t.percentile(99)), ms(t.percentile(50)), number(float64(len(t.each))))
	}
	return nil
}

// searches are what a parent types: a town, a number, a ZIP code, both, or a word that finds nothing.
func searches(units []sample.Org) (targets []*target) {
	add := func(q string, matches func(sample.Org) bool) {
		targets = append(targets, &target{
			request: request("GET",
				"/api/units?q="+url.QueryEscape(q), bearer(token("applicant", sample.Org(len(targets)), 0)), ""),
			check: checkUnits(units, matches),
		})
	}
	for _, wanted := range units[:40] {
		// A unit is also found by the words of the organization above it.
		inTown := func(o sample.Org) bool { return o.Town() == wanted.Town() || o.Parent().Town() == wanted.Town() }
		itself := func(o sample.Org) bool { return o == wanted }
		add(wanted.Town(), inTown)
		add("troop "+strings.ToLower(wanted.Town()), inTown)
		add("Troop "+strconv.Itoa(int(wanted)), itself)
		add(wanted.Zip(), itself)
		add(wanted.Town()+"shire", func(sample.Org) bool { return false })
	}
	return targets
}

type figures struct {
	Members, Children, Volunteers int
	Trained                       int `json:"training_done"`
}

// checkRollup counts the organizations from region up to end again, each account once.
func checkRollup(region, end sample.Org) func([]byte) error {
	return func(body []byte) error {
		var report struct {
			Total    figures
			Growth   []struct{ Members int }
			Branches []figures
		}
		if err := json.Unmarshal(body, &report); err != nil {
			return err
		}
		var want figures
		accounts := map[uuid.UUID]bool{}
		branches := 0
		for o := region; o < end; o++ {
			if o.Parent() == region {
				branches++
			}
			for _, p := range o.People() {
				if p.Account == uuid.Nil || !accounts[p.Account] {
					want.Members++
				}
				accounts[p.Account] = true
				if p.Child {
					want.Children++
				} else if p.Role == "volunteer" {
					want.Volunteers++
					want.Trained++
				}
			}
		}
		if report.Total != want || len(report.Branches) != branches || len(report.Growth) != 12 ||
			report.Growth[11].Members != want.Members ||
			!slices.IsSortedFunc(report.Growth, func(a, b struct{ Members int }) int { return a.Members - b.Members }) {
			return fmt.Errorf(
				"%+v in %d branches, growing %v; want %+v in %d",
				report.Total,
				len(report.Branches),
				report.Growth,
				want,
				branches,
			)
		}
		return nil
	}
}
