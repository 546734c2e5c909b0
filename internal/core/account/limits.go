package account

import (
	"time"

	"muster/internal/infra/throttle"
)

// Limits on one network are wide, because a congregation shares its Wi-Fi. The
// tight limit on a password is for one network, so that a stranger elsewhere
// cannot easily lock its owner out.
var (
	registrations = throttle.Rule{
		Name:   "register",
		Limit:  500,
		Window: 10 * time.Minute,
		What:   "new accounts from this network",
	}
	signInsByNetwork = throttle.Rule{
		Name:   "sign-in/network",
		Limit:  300,
		Window: 10 * time.Minute,
		What:   "failed sign-ins from this network",
	}
	signInsByPair = throttle.Rule{
		Name:   "sign-in/pair",
		Limit:  10,
		Window: 15 * time.Minute,
		What:   "wrong passwords for this account",
	}
	signInsByEmail = throttle.Rule{
		Name:   "sign-in/email",
		Limit:  50,
		Window: time.Hour,
		What:   "wrong passwords for this account",
	}
	codeGuesses = throttle.Rule{
		Name:   "second-step",
		Limit:  10,
		Window: time.Hour,
		What:   "wrong codes for this account",
	}
	photoChanges  = throttle.Rule{Name: "photo", Limit: 60, Window: time.Hour, What: "photos from this account"}
	mailByNetwork = throttle.Rule{
		Name:   "mail/network",
		Limit:  300,
		Window: 10 * time.Minute,
		What:   "emails asked for from this network",
	}
	mailByEmail = throttle.Rule{
		Name:   "mail/email",
		Limit:  5,
		Window: time.Hour,
		What:   "emails sent to this address",
	}
)

func passwordCounters(email, network string) []throttle.Counter {
	return []throttle.Counter{
		signInsByPair.For(email + " " + network),
		signInsByEmail.For(email),
		signInsByNetwork.For(network),
	}
}

// mailCounters counts each purpose separately, so that one kind of mail cannot use up another's limit.
func mailCounters(p purpose, email, network string) []throttle.Counter {
	return []throttle.Counter{mailByEmail.For(p.key + " " + email), mailByNetwork.For(network)}
}
