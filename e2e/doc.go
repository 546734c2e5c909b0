// Package e2e tests a whole running Muster over HTTP, on both engines.
package e2e
