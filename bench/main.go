// Command bench measures Muster against its goals and a peer, and prints a
// Markdown table. docs/performance.md describes the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"
)

// bench is one run.
type bench struct {
	orgs     int
	duration time.Duration
	// work is thrown away; cache holds the seeded data, and is work unless -cache is given.
	work, cache string
	postgresURL string
	only        []string
	results     []result
}

// groups are measured in this order, as the later ones change the data.
var groups = []struct {
	name    string
	measure func(*bench, context.Context) error
}{
	{
		name:    "roster",
		measure: (*bench).roster,
	},
	{name: "fence", measure: (*bench).fence},
	{name: "latency", measure: (*bench).latency},
	{name: "joins", measure: (*bench).joins},
	{name: "memory", measure: (*bench).memory},
}

func main() {
	var b bench
	var names []string
	for _, g := range groups {
		names = append(names, g.name)
	}
	flag.IntVar(
		&b.orgs,
		"orgs",
		10_000,
		"organizations of 100 people, from 1000 to 100000; the smaller data has a tenth as many",
	)
	flag.DurationVar(&b.duration, "time", 6*time.Second, "how long each load runs, up to a minute")
	flag.StringVar(&b.cache, "cache", "", "a folder that keeps the seeded SQLite data for later runs")
	only := flag.String("only", strings.Join(names, ","), "the groups to measure")
	flag.Parse()
	b.only = strings.Split(*only, ",")
	if flag.NArg() > 0 || b.orgs < 1000 || b.orgs > 100_000 || b.duration < 100*time.Millisecond ||
		b.duration > time.Minute ||
		slices.ContainsFunc(b.only, func(name string) bool { return !slices.Contains(names, name) }) {
		flag.Usage()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := b.run(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) wants(group string) bool { return slices.Contains(b.only, group) }

func (b *bench) run(ctx context.Context) (err error) {
	b.work, err = os.MkdirTemp("", "muster-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.work)) }()
	if b.wants("fence") {
		var stop func()
		b.postgresURL, stop, err = startPostgres()
		if err != nil {
			return err
		}
		defer stop()
	}
	if err := b.prepare(ctx); err != nil {
		return err
	}
	for _, g := range groups {
		if b.wants(g.name) && err == nil {
			progress("measuring: %s", g.name)
			err = g.measure(b, ctx)
		}
	}
	progress("done")
	b.print(os.Stdout)
	return err
}

var started = time.Now()

// progress goes to standard error, so that standard output is the table alone.
func progress(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "%4.0fs %s\n", time.Since(started).Seconds(), fmt.Sprintf(format, args...))
}
