// Package faults breaks real servers under load, on loopback. Its tests take
// minutes, so only make faults builds them.
package faults
