// Command peer is the PocketBase that Muster is measured against.
//
//	peer seed DIR ORGANIZATIONS
//	peer serve DIR ADDRESS
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/pocketbase/pocketbase/apis"
	"github.com/pocketbase/pocketbase/core"
	_ "github.com/pocketbase/pocketbase/migrations" // its own tables
)

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: peer seed DIR ORGANIZATIONS, or peer serve DIR ADDRESS")
	}
	if err := run(os.Args[1], os.Args[2], os.Args[3]); err != nil {
		log.Fatal(err)
	}
}

func run(command, dir, argument string) error {
	app := core.NewBaseApp(core.BaseAppConfig{DataDir: dir})
	if err := app.Bootstrap(); err != nil {
		return err
	}
	defer app.ResetBootstrapState() //nolint:errcheck // the process is ending
	switch command {
	case "seed":
		orgs, err := strconv.Atoi(argument)
		if err != nil {
			return err
		}
		return seed(app, orgs)
	case "serve":
		if err := writeTokens(app, filepath.Join(dir, "tokens")); err != nil {
			return err
		}
		app.OnServe().BindFunc(func(e *core.ServeEvent) error {
			e.InstallerFunc = nil // it would open a browser
			return e.Next()
		})
		return apis.Serve(app, apis.ServeConfig{HttpAddr: argument})
	}
	return fmt.Errorf("unknown command %q", command)
}

// writeTokens signs in each organization's admin: one line for each, in order.
func writeTokens(app core.App, path string) error {
	admins, err := app.FindRecordsByFilter("users", "name = 'admin'", "id", 0, 0)
	if err != nil {
		return err
	}
	tokens := make([]string, len(admins))
	for i, admin := range admins {
		tokens[i], err = admin.NewAuthToken()
		if err != nil {
			return err
		}
	}
	return os.WriteFile(path, []byte(strings.Join(tokens, "\n")), 0o600)
}
