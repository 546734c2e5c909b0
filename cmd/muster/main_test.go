package main

import (
	"bufio"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"muster/internal/infra/db"
	"muster/internal/infra/db/dbtest"
)

// asMuster makes the test binary act as the real one.
const asMuster = "RUN_AS_MUSTER"

func TestMain(m *testing.M) {
	if os.Getenv(asMuster) != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

type shell struct {
	t   *testing.T
	env []string
}

func (s shell) command(args ...string) *exec.Cmd {
	cmd := exec.Command(os.Args[0], args...)
	cmd.Env = append(append(os.Environ(), asMuster+"=1"), s.env...)
	return cmd
}

func (s shell) run(succeeds bool, want string, args ...string) {
	s.t.Helper()
	out, err := s.command(args...).CombinedOutput()
	if (err == nil) != succeeds || !strings.Contains(string(out), want) || strings.Contains(string(out), "hunter2") {
		s.t.Fatalf("muster %v: %v, want %q in:\n%s", args, err, want, out)
	}
}

// start returns what a server prints up to a line with last in it.
func (s shell) start(last string, args ...string) (printed string, stop func()) {
	cmd := s.command(append(args, "--addr", "127.0.0.1:0")...)
	cmd.Stderr = os.Stderr
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(func() { _ = cmd.Process.Kill() })
	for lines := bufio.NewScanner(out); !strings.Contains(printed, last) && lines.Scan(); {
		printed += lines.Text() + "\n"
	}
	return printed, func() {
		if err := cmd.Process.Signal(os.Interrupt); err != nil {
			s.t.Error(err)
		}
		if err := cmd.Wait(); err != nil {
			s.t.Errorf("it did not stop cleanly: %v", err)
		}
	}
}

func TestServeAndTheCommandsBesideIt(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, opts db.Options) {
		sh := shell{
			t: t,
			env: []string{
				"MUSTER_DATA=" + filepath.Join(t.TempDir(), "new folder #1", "data"),
				"MUSTER_DATABASE_URL=" + opts.URL,
			},
		}
		printed, stop := sh.start("muster outbox", "serve")
		claim := regexp.MustCompile(`(http://127.0.0.1:\d+)/claim/\w+`).FindStringSubmatch(printed)
		if claim == nil {
			t.Fatalf("no claim link in:\n%s", printed)
		}
		response, err := http.Post(claim[1]+"/api/accounts", "application/json",
			strings.NewReader(`{"name": "Pat Lee", "email": "pat@example.org", "password": "marmalade otter lantern"}`))
		if err != nil || response.Body.Close() != nil || response.StatusCode != http.StatusCreated {
			t.Fatalf("registering: %v, %v", response, err)
		}
		sh.run(true, claim[1]+"/verify-email/", "outbox")
		sh.run(false, "No account uses", "admin", "grant", "typo@example.org")
		sh.run(true, "is a platform admin", "admin", "grant", "Pat@Example.org")
		stop()

		printed, stop = sh.start("muster outbox", "serve")
		if !strings.Contains(printed, "running at") || strings.Contains(printed, "/claim/") {
			t.Errorf("after a restart with an admin:\n%s", printed)
		}
		stop()
	})
}

func TestBadSettingsNameTheFix(t *testing.T) {
	t.Parallel()
	sh := shell{t: t, env: []string{"MUSTER_DATA=" + t.TempDir(), "MUSTER_ADDR=127.0.0.1:0"}}
	sh.run(false, "there is no site", "outbox")
	sh.run(false, "with no path", "serve", "--base-url", "https://example.org/muster")
	sh.run(false, "smtp://user:password", "serve", "--smtp-url", "http://user:hunter2@127.0.0.1")
	sh.run(false, "postgres://user:password", "serve", "--database-url", "postgres://user:hunter2@127.0.0.1:port/x")
	sh.run(false, "10.0.0.0/8", "serve", "--trusted-proxies", "everyone")
}

func TestTheDemoLeavesNothingBehind(t *testing.T) {
	t.Parallel()
	scratch := t.TempDir()
	printed, stop := shell{t: t, env: []string{"TMPDIR=" + scratch}}.start("deleted", "demo")
	during, _ := os.ReadDir(scratch)
	stop()
	if after, _ := os.ReadDir(scratch); len(during) != 1 || len(after) != 0 || !strings.Contains(printed, "/demo") {
		t.Fatalf("had %v, left %v, printed:\n%s", during, after, printed)
	}
}
