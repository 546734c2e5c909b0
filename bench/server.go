package main

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// server is a child process that listens on loopback.
type server struct {
	cmd  *exec.Cmd
	port int
}

// startServer runs a command whose last argument is the address to listen on, and waits until it does.
func startServer(ctx context.Context, name string, args ...string) (*server, error) {
	probe, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return nil, err
	}
	s := &server{
		cmd:  exec.Command(name, append(args, probe.Addr().String())...),
		port: probe.Addr().(*net.TCPAddr).Port,
	}
	if err := probe.Close(); err != nil {
		return nil, err
	}
	// Nothing is inherited: a MUSTER_ variable could name a real database or mail server.
	s.cmd.Env = []string{"TZ=UTC"}
	s.cmd.Stderr = os.Stderr
	if err := s.cmd.Start(); err != nil {
		return nil, err
	}
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline) &&
		ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		if c, err := dial(s.port); err == nil {
			_, _ = c.send(request("GET", "/healthz", "", ""), 0) // any answer means that it is serving
			return s, c.conn.Close()
		}
	}
	s.stop()
	return nil, fmt.Errorf("%s did not start listening", name)
}

func (s *server) stop() {
	_ = s.cmd.Process.Signal(syscall.SIGTERM) // it may have ended already
	_ = s.cmd.Wait()                          // the signal is reported as an error
}

func (s *server) proc(file string) string {
	text, err := os.ReadFile(fmt.Sprintf("/proc/%d/%s", s.cmd.Process.Pid, file))
	if err != nil {
		panic(fmt.Errorf("the benchmark needs Linux's /proc: %w", err))
	}
	return string(text)
}

// cpu is the processor time that the server has used.
func (s *server) cpu() time.Duration {
	_, stat, _ := strings.Cut(s.proc("stat"), ") ")
	fields := strings.Fields(stat)
	user, _ := strconv.Atoi(fields[11])   // the kernel writes numbers
	system, _ := strconv.Atoi(fields[12]) // likewise
	return time.Duration(user+system) * 10 * time.Millisecond
}

// awaitRest lets the work that follows a start, such as the hourly sweep, end.
func (s *server) awaitRest(ctx context.Context) {
	for deadline := time.Now().Add(5 * time.Minute); time.Now().Before(deadline) && ctx.Err() == nil; {
		before := s.cpu()
		time.Sleep(time.Second)
		if s.cpu()-before <= 30*time.Millisecond {
			return
		}
	}
}

// Kinds of resident memory.
const (
	resident = "VmRSS:"
	private  = "RssAnon:"
	binary   = "RssFile:"
	peak     = "VmHWM:"
)

// megabytes is in millions of bytes.
func (s *server) megabytes(kind string) float64 {
	_, rest, _ := strings.Cut(s.proc("status"), kind)
	kib, _ := strconv.ParseFloat(strings.Fields(rest)[0], 64) // the kernel writes numbers
	return kib * 1024 / 1e6
}

// once sends one request on a connection of its own.
func (s *server) once(request []byte, want int) ([]byte, error) {
	c, err := dial(s.port)
	if err != nil {
		return nil, err
	}
	defer c.conn.Close()
	return c.send(request, want)
}
