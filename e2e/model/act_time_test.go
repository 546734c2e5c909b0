package model

import (
	"fmt"
	"net/http"

	"muster/e2e/kit"
)

// staySignedIn is less than the days after which an idle session ends.
const staySignedIn = 25

func planWait(w *world, d dice) *move {
	days := oneOf[day](d, "days", 1, 2, 4, daysToObject+1)
	return &move{
		by:     w.operator,
		says:   fmt.Sprintf("waits until day %d, and the hourly sweep runs", w.today+days),
		erases: w.someDoomedChild(d) != nil,
		send: func() kit.Reply {
			w.today += days
			w.tick()
			err := w.site.Sweep(w.site.T.Context())
			w.expect(err == nil, noServerError, "the sweep failed: %v", err)
			return kit.Reply{Status: http.StatusOK}
		},
		then: func(s *step) {
			w.judgeSweep(s)
			if w.today >= w.signedIn+staySignedIn {
				w.signedIn = w.today
				for _, u := range with(w.users, w.operator) {
					u.SignIn()
				}
			}
		},
	}
}
