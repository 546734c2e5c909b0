// Package service gathers the use cases for the two doors onto them, the pages
// and the API.
package service

import (
	"context"
	"log/slog"
	"net/http"
	"net/url"
	"strings"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/brand"
	"muster/internal/core/group"
	"muster/internal/core/notify"
	"muster/internal/core/org"
	"muster/internal/core/roster"
	"muster/internal/feature/calendar"
	"muster/internal/feature/card"
	"muster/internal/feature/console"
	"muster/internal/feature/duplicate"
	"muster/internal/feature/importer"
	"muster/internal/feature/inquiry"
	"muster/internal/feature/ledger"
	"muster/internal/feature/library"
	"muster/internal/feature/mailing"
	"muster/internal/feature/memory"
	"muster/internal/feature/network"
	"muster/internal/feature/onboarding"
	"muster/internal/feature/questionnaire"
	"muster/internal/feature/report"
	"muster/internal/feature/sales"
	"muster/internal/feature/student"
	"muster/internal/feature/transfer"
	"muster/internal/feature/trip"
	"muster/internal/feature/website"
	"muster/internal/infra/clock"
	"muster/internal/infra/fault"
	"muster/internal/infra/proxy"
	"muster/internal/infra/spam"
)

// Set is every use case, and what a door needs in order to call them.
type Set struct {
	Brands         *brand.Service
	Calendar       *calendar.Service
	Cards          *card.Service
	Duplicates     *duplicate.Service
	Imports        *importer.Service
	Inquiries      *inquiry.Service
	Memories       *memory.Service
	Sales          *sales.Service
	Students       *student.Service
	Trips          *trip.Service
	Websites       *website.Service
	Console        *console.Service
	Groups         *group.Service
	Ledger         *ledger.Service
	Library        *library.Service
	Mailings       *mailing.Service
	Network        *network.Service
	Questionnaires *questionnaire.Service
	Reports        *report.Service
	Transfers      *transfer.Service
	Accounts       *account.Service
	Notify         *notify.Service
	Onboarding     *onboarding.Service
	Orgs           *org.Service
	Roster         *roster.Service

	BaseURL *url.URL
	Clock   *clock.Clock
	Log     *slog.Logger
	Spam    spam.Guard
	Proxies proxy.Trusted
}

// Visitor is the actor of a request before any session is checked.
func (s *Set) Visitor(r *http.Request) access.Actor {
	return access.Visitor(s.Proxies.Network(r), describe(r))
}

func describe(r *http.Request) string {
	if strings.HasPrefix(r.URL.Path, "/api/") {
		return "API call " + r.Method + " " + r.URL.Path
	}
	return "Page " + r.URL.Path
}

// Explain returns what to tell the user about err, and logs it if it is our
// fault. route is a pattern, since a real path can hold a token.
func (s *Set) Explain(ctx context.Context, route string, err error) *fault.Error {
	problem := fault.From(err)
	if problem.Code == fault.Internal && ctx.Err() == nil {
		s.Log.ErrorContext(ctx, "request failed", "route", route, "error", err)
	}
	return problem
}
