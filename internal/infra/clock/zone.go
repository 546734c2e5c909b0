package clock

import (
	"sync"
	"time"
)

var zones sync.Map

// Zone looks up an IANA time zone name. An unknown name gives UTC and false.
func Zone(name string) (*time.Location, bool) {
	if zone, ok := zones.Load(name); ok {
		return zone.(*time.Location), true
	}
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" || name == "Local" {
		return time.UTC, false
	}
	zones.Store(name, zone)
	return zone, true
}
