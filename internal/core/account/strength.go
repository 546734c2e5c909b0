package account

import (
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trustelem/zxcvbn"
	"github.com/trustelem/zxcvbn/frequency"

	"muster/internal/infra/fault"
	"muster/internal/infra/input"
)

// Limits of a password, in characters.
const (
	MinPassword = 12
	MaxPassword = 256
)

const (
	// fewestGuesses is far more than the throttles allow anyone in a lifetime.
	fewestGuesses = 1e7
	// judgedLength bounds the estimator's work, which grows quickly with length.
	judgedLength = 48
)

// checkPassword refuses a password with the reason. personal holds the owner's
// name and address, which a guesser would try.
func checkPassword(ctx context.Context, field, password string, personal ...string) error {
	switch n := utf8.RuneCountInString(password); {
	case n < MinPassword:
		return fault.OnField(fault.Invalid, field, "Choose a password of %d characters or more. A few unrelated words work well.", MinPassword)
	case n > MaxPassword:
		return fault.OnField(fault.Invalid, field, "The password must be %d characters or fewer.", MaxPassword)
	}
	known := []string{"muster"}
	for _, text := range personal {
		text = strings.ToLower(text)
		known = append(known, text, strings.ReplaceAll(text, " ", ""))
	}
	runes := []rune(password)
	var estimate zxcvbn.Result
	err := withHashSlot(ctx, func() { estimate = zxcvbn.PasswordStrength(string(runes[:min(len(runes), judgedLength)]), known) })
	if err != nil || (estimate.Guesses >= fewestGuesses && !dressedUp(password)) {
		return err
	}
	reason := "is too common, so it is among the first that someone would try"
	for _, part := range estimate.Sequence {
		if part.DictionaryName == "user_inputs" {
			reason = "is made from your name, your email or “Muster”, so it is easy to guess"
		}
	}
	return fault.OnField(fault.Invalid, field, "That password %s. A few unrelated words work well.", reason)
}

// What this product's users think of first, and the estimator does not know.
var homelyPhrases = strings.Fields(`jesuslovesme jesuslovesyou jesusislord jesuschrist jesussaves ilovejesus godisgood godislove
	praisethelord amazinggrace hallelujah john psalm church beprepared girlscouts boyscouts cubscouts eaglescout`)

// dressedUp spots one of the very commonest passwords with only digits and marks around it.
func dressedUp(password string) bool {
	core := strings.ReplaceAll(input.Fold(strings.TrimFunc(password, func(r rune) bool { return !unicode.IsLetter(r) })), " ", "")
	return slices.Contains(homelyPhrases, core) || slices.Contains(frequency.FrequencyLists["passwords"][:100], core)
}

// newPasswordHash checks a password and hashes it.
func newPasswordHash(ctx context.Context, field, password string, personal ...string) (string, error) {
	if err := checkPassword(ctx, field, password, personal...); err != nil {
		return "", err
	}
	return hashPassword(ctx, password)
}
