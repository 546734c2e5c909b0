package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"hash/maphash"
	"net"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// client is one kept-alive connection. It is lean, as it shares the cores with the server.
type client struct {
	conn   net.Conn
	reader *bufio.Reader
	body   bytes.Buffer
}

func dial(port int) (*client, error) {
	conn, err := net.DialTCP("tcp", nil, &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: port})
	if err != nil {
		return nil, err
	}
	return &client{conn: conn, reader: bufio.NewReaderSize(conn, 64<<10)}, nil
}

func request(method, path, header, body string) []byte {
	if body != "" {
		header += fmt.Sprintf("Content-Type: application/json\r\nContent-Length: %d\r\n", len(body))
	}
	return fmt.Appendf(nil, "%s %s HTTP/1.1\r\nHost: localhost\r\n%s\r\n%s", method, path, header, body)
}

func bearer(token string) string { return "Authorization: Bearer " + token + "\r\n" }

func cookie(token string) string { return "Cookie: muster_session=" + token + "\r\n" }

// send returns the answer's body, which lasts until the next call.
func (c *client) send(request []byte, want int) ([]byte, error) {
	if err := c.conn.SetDeadline(time.Now().Add(time.Minute)); err != nil {
		return nil, err
	}
	if _, err := c.conn.Write(request); err != nil {
		return nil, err
	}
	response, err := http.ReadResponse(c.reader, nil)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	c.body.Reset()
	_, err = c.body.ReadFrom(response.Body)
	if err == nil && response.StatusCode != want {
		err = fmt.Errorf(
			"%s: status %d, want %d: %.300s",
			firstLine(request),
			response.StatusCode,
			want,
			c.body.Bytes(),
		)
	}
	return c.body.Bytes(), err
}

func firstLine(request []byte) []byte { return request[:bytes.IndexByte(request, '\r')] }

// target is a request for something that does not change, and the check of its answer.
type target struct {
	request []byte
	check   func(body []byte) error
	// passed is the hash of the last answer that passed. The same bytes need no second check.
	passed atomic.Uint64
}

var hashSeed = maphash.MakeSeed()

// step is the nth piece of work in a run.
type step func(c *client, n int) error

// fetching asks for each target in turn, carrying on from run to run.
func fetching(targets []*target) step {
	var next atomic.Int64
	return func(c *client, _ int) error {
		t := targets[int(next.Add(1))%len(targets)]
		body, err := c.send(t.request, http.StatusOK)
		if hash := maphash.Bytes(hashSeed, body); err == nil && hash != t.passed.Load() {
			if err := t.check(body); err != nil {
				return fmt.Errorf("%s: wrong answer: %w", firstLine(t.request), err)
			}
			t.passed.Store(hash)
		}
		return err
	}
}

// load is a closed loop: each connection starts its next step when the last is
// answered. It ends at the first of its two limits, or at the first error.
type load struct {
	connections int
	steps       int
	duration    time.Duration
}

// timing is what one or more runs measured.
type timing struct {
	each         []time.Duration
	elapsed, cpu time.Duration
}

func (t *timing) add(more timing) {
	t.each = append(t.each, more.each...)
	t.elapsed = t.elapsed + more.elapsed
	t.cpu = t.cpu + more.cpu
}

func (t timing) rate() float64 { return float64(len(t.each)) / t.elapsed.Seconds() }

func (t timing) percentile(p int) time.Duration {
	slices.Sort(t.each)
	return t.each[(len(t.each)*p+99)/100-1]
}

func (l load) run(ctx context.Context, s *server, do step) (total timing, err error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var next atomic.Int64
	var mu sync.Mutex
	var group sync.WaitGroup
	cpu := s.cpu()
	start := time.Now()
	for range l.connections {
		group.Go(func() {
			c, err := dial(s.port)
			if err != nil {
				fail(err)
				return
			}
			defer c.conn.Close()
			for began := time.Now(); ctx.Err() == nil && began.Sub(start) < l.duration; began = time.Now() {
				n := int(next.Add(1)) - 1
				if n >= l.steps {
					return
				}
				if err := do(c, n); err != nil {
					fail(err)
				}
				took := time.Since(began)
				mu.Lock()
				total.each = append(total.each, took)
				mu.Unlock()
			}
		})
	}
	group.Wait()
	total.elapsed = time.Since(start)
	total.cpu = s.cpu() - cpu
	return total, context.Cause(ctx)
}
