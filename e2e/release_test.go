package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"muster/e2e/kit"
	"muster/internal/infra/db/dbtest"
)

func keptReleases(t *testing.T, file string) []string {
	kept := must(filepath.Glob("testdata/releases/*/" + file))
	if len(kept) == 0 {
		t.Fatalf("no release has a %s", file)
	}
	return kept
}

// breakingChanges is what oasdiff finds wrong with a document, for programs that were written against another.
func breakingChanges(t *testing.T, released, document string) string {
	oasdiff := os.Getenv("MUSTER_TEST_OASDIFF")
	if oasdiff == "" {
		dbtest.Skip(t, "no oasdiff: run make test")
	}
	now := filepath.Join(t.TempDir(), "openapi.json")
	if err := os.WriteFile(now, []byte(document), 0o600); err != nil {
		t.Fatal(err)
	}
	report, err := exec.CommandContext(t.Context(), oasdiff, "breaking", released, now, "--fail-on", "WARN").
		CombinedOutput()
	if err != nil {
		return err.Error() + "\n" + string(report)
	}
	return ""
}

func TestTheAPIBreaksNoProgramWrittenForARelease(t *testing.T) {
	t.Parallel()
	s := kit.Start(t, dbtest.SQLite(t), kit.WithoutJobs)
	document := s.Visitor().Call("GET /api/openapi.json").Want(200).Body
	for _, released := range keptReleases(t, "openapi.json") {
		if report := breakingChanges(t, released, document); report != "" {
			t.Errorf("against %s: %s", released, report)
		}
		// The same check must notice a route that has gone.
		without := strings.Replace(document, `"/api/me/profile"`, `"/api/me/renamed"`, 1)
		if report := breakingChanges(t, released, without); !strings.Contains(report, "/api/me/profile") {
			t.Errorf("a missing route was not reported: %s", report)
		}
	}
}

func TestEveryReleasedRouteIsStillServed(t *testing.T) {
	t.Parallel()
	s := kit.Start(t, dbtest.SQLite(t), kit.WithoutJobs)
	for _, released := range keptReleases(t, "routes.txt") {
		for route := range strings.Lines(string(must(os.ReadFile(released)))) {
			if !slices.Contains(s.Routes, strings.TrimSpace(route)) {
				t.Errorf("this is in %s, and has gone: %s", released, route)
			}
		}
	}
}
