// Package module is how a feature tells the rest of Muster what it does when the roster changes or an hour passes,
// and what it adds to the pages that all features share.
//
// A feature says all of it in its module.go. Its tables, permissions and notice topics are declared there too, with
// db.Declare, access.Declare and notify.Declare, since they are needed before any service exists.
package module

import (
	"context"
	"time"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/infra/db"
	"muster/internal/infra/msg"
)

// Module is what one feature does beyond its own pages. Every part is optional.
type Module struct {
	// Roster is what it does when people merge, arrive or leave.
	Roster roster.Hooks
	// Hourly is what it does as time passes.
	Hourly []Step

	// OwnTasks are for an account, in no one organization.
	OwnTasks func(context.Context, access.Actor) ([]Task, error)
	// WaitingTasks are what an account can do while a request of theirs waits.
	WaitingTasks func(context.Context, access.Actor) ([]Task, error)
	// FamilyTasks are what one organization asks of a member and their children.
	FamilyTasks TaskSource
	// LeaderTasks are the decisions that wait for a leader.
	LeaderTasks TaskSource
	// PersonActions are what a leader can do from a person's page.
	PersonActions func(access.Standing, roster.Person) []Action
}

// Step is one part of the hourly sweep. One that works on organizations goes through them with db.EachOrg.
type Step struct {
	Name string
	Run  func(context.Context) error
	// Limit is how long it may take, if that is more than a minute.
	Limit time.Duration
}

// SiteWide turns sweep into a step that runs as one write in the system scope, and not once for each organization.
func SiteWide(d *db.DB, sweep func(context.Context, *db.Tx) error) func(context.Context) error {
	return func(ctx context.Context) error {
		return d.Write(ctx, db.System().Exclusive(), func(tx *db.Tx) error { return sweep(ctx, tx) })
	}
}

// TaskSource lists someone's tasks in one organization.
type TaskSource func(context.Context, access.Standing) ([]Task, error)

// Task is one line of a to-do list.
type Task struct {
	Label msg.Message
	// Hints are short facts under the label, such as whom it is for and when it is due.
	Hints   []msg.Message
	Path    string
	Done    bool
	Overdue bool
	// Optional tasks come last.
	Optional bool
	// HasOwnSection marks a leader's task that the dashboard already shows in full.
	HasOwnSection bool
}

// Action is a button on a person's page.
type Action struct {
	Label msg.Message
	Path  string
	// InDialog opens a short form over the page.
	InDialog bool
}
