// Package seeded makes property tests try the same cases on every run.
package seeded

import (
	"flag"
	"log"
	"testing"

	_ "pgregory.net/rapid" // It defines the flags.
)

// Main runs a package's tests from a fixed seed. A -rapid.seed on the command line replaces it, and 0 is random.
func Main(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}
