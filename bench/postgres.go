package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// startPostgres makes a throwaway cluster that listens only on a socket in its own folder.
func startPostgres() (url string, stop func(), err error) {
	initdb, err := exec.Command("../scripts/need.sh", "postgresql").Output()
	if err != nil {
		return "", nil, fmt.Errorf("PostgreSQL is needed (on Debian: apt-get install postgresql): %w", err)
	}
	path, err := filepath.EvalSymlinks(strings.TrimSpace(string(initdb)))
	if err != nil {
		return "", nil, err
	}
	dir, err := os.MkdirTemp("", "muster-bench-pg")
	if err != nil {
		return "", nil, err
	}
	data := filepath.Join(dir, "data")
	tool := func(name string, args ...string) error {
		args = append([]string{filepath.Join(filepath.Dir(path), name), "-D", data}, args...)
		if os.Getuid() == 0 { // PostgreSQL refuses to run as root
			args = append([]string{"runuser", "-u", "nobody", "--"}, args...)
		}
		return command(dir, args...)
	}
	stop = func() {
		if err := errors.Join(tool("pg_ctl", "-m", "immediate", "stop"), os.RemoveAll(dir)); err != nil {
			progress("stop PostgreSQL: %v", err)
		}
	}
	if os.Getuid() == 0 {
		err = command(dir, "chown", "nobody", dir)
	}
	if err == nil {
		err = tool("initdb", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
	}
	if err == nil {
		// Only reads are measured here, so the seeding need not be durable.
		err = tool("pg_ctl", "-l",
			filepath.Join(dir, "log"),
			"-w",
			"-o",
			"-c listen_addresses='' -k "+dir+" -c fsync=off -c full_page_writes=off -c max_wal_size=4GB -c "+
				"autovacuum=off",
			"start")
	}
	if err != nil {
		return "", nil, errors.Join(err, os.RemoveAll(dir))
	}
	return "postgres://postgres@/postgres?host=" + dir, stop, nil
}

// command runs a program to its end.
func command(dir string, args ...string) error {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", strings.Join(args, " "), err, output)
	}
	return nil
}
