package main

import (
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"muster/internal/infra/db"
)

// release is set by make release.
var release string

// version is the release's name or, without one, the version that the Go tool recorded in the build.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "dev"
}

type versionCommand struct{}

func (versionCommand) Run(out io.Writer) error {
	_, err := fmt.Fprintf(out,
		"muster %s (schema version %d, %s, %s/%s)\n",
		version(),
		db.LatestSchema(),
		runtime.Version(),
		runtime.GOOS,
		runtime.GOARCH)
	return err
}
