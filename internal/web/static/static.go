// Package static serves the stylesheets and scripts that are built into the binary.
package static

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"
)

//go:embed css js icon.svg
var files embed.FS

var contentTypes = map[string]string{
	".css": "text/css; charset=utf-8",
	".js":  "text/javascript; charset=utf-8",
	".svg": "image/svg+xml",
}

type bundle struct {
	version       string
	plain, zipped map[string][]byte
}

// load joins the stylesheets into one. Each names its cascade layer, and the
// first in order of name sets the layers' order.
var load = sync.OnceValue(func() bundle {
	b := bundle{plain: map[string][]byte{}, zipped: map[string][]byte{}}
	sum := sha256.New()
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := files.ReadFile(name)
		if err != nil {
			return err
		}
		sum.Write(content)
		if path.Ext(name) == ".css" {
			name = "muster.css"
		}
		b.plain[name] = append(b.plain[name], content...)
		return nil
	})
	if err != nil {
		panic(err) // the files are part of the binary
	}
	zipper := gzip.NewWriter(nil)
	for name, content := range b.plain {
		var zipped bytes.Buffer
		zipper.Reset(&zipped)
		_, _ = zipper.Write(content) // writing to a buffer cannot fail
		_ = zipper.Close()
		b.zipped[name] = zipped.Bytes()
	}
	b.version = hex.EncodeToString(sum.Sum(nil)[:6])
	return b
})

// Route is the pattern that Serve expects.
const Route = "GET /static/{version}/{file...}"

// URL is an asset's address. It changes whenever any asset does, so browsers may cache assets forever.
func URL(name string) string { return "/static/" + load().version + "/" + name }

// Serve answers Route.
func Serve(w http.ResponseWriter, r *http.Request) {
	b := load()
	name := r.PathValue("file")
	content, ok := b.plain[name]
	if !ok {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", contentTypes[path.Ext(name)])
	w.Header().Set("Vary", "Accept-Encoding")
	if r.PathValue("version") == b.version {
		w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	if strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		w.Header().Set("Content-Encoding", "gzip")
		content = b.zipped[name]
	}
	_, _ = w.Write(content) // it fails only if the client has gone
}
