package kit

import (
	"bytes"
	"encoding/binary"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"

	"muster/internal/infra/blob"
)

// Bucket is an S3 server on loopback.
type Bucket struct {
	*blob.S3
	Options blob.S3Options
	// Locked makes it refuse every request.
	Locked atomic.Bool
}

// NewBucket starts an empty bucket, which accepts only requests that name its access key.
func NewBucket(t *testing.T) *Bucket {
	t.Helper()
	b := new(Bucket)
	backend := s3mem.New()
	if err := backend.CreateBucket("uploads"); err != nil {
		t.Fatal(err)
	}
	fake := gofakes3.New(backend).Server()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if b.Locked.Load() || !strings.Contains(r.Header.Get("Authorization"), "Credential=sample-id/") {
			w.WriteHeader(http.StatusForbidden)
			return
		}
		fake.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	b.Options = blob.S3Options{URL: server.URL + "/uploads/site", AccessKey: "sample-id", SecretKey: "hunter2"}
	var err error
	b.S3, err = blob.NewS3(b.Options)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// Scanner stands in for clamd.
type Scanner struct {
	Address blob.Clamd
	// Down makes it hang up without an answer.
	Down atomic.Bool
}

// VirusText is the text that a Scanner takes for a virus.
const VirusText = "SAMPLE-HARMFUL-CONTENT"

// NewScanner starts a Scanner on loopback.
func NewScanner(t *testing.T) *Scanner {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	s := &Scanner{Address: blob.Clamd(listener.Addr().String())}
	go func() {
		for {
			conn, err := flakyListener{Listener: listener, down: &s.Down}.Accept()
			if err != nil {
				return
			}
			_, _ = io.WriteString(conn, verdict(conn)+"\x00")
			_ = conn.Close()
		}
	}()
	return s
}

func verdict(from io.Reader) string {
	command := make([]byte, len("zINSTREAM\x00"))
	if _, err := io.ReadFull(from, command); err != nil || string(command) != "zINSTREAM\x00" {
		return "UNKNOWN COMMAND"
	}
	var content bytes.Buffer
	for size := uint32(1); size > 0; {
		err := binary.Read(from, binary.BigEndian, &size)
		if err == nil {
			_, err = io.CopyN(&content, from, int64(size))
		}
		if err != nil {
			return "stream: ERROR"
		}
	}
	if strings.Contains(content.String(), VirusText) {
		return "stream: Sample.Virus FOUND"
	}
	return "stream: OK"
}
