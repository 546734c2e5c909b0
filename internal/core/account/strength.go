package account

import (
	"context"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ccojocar/zxcvbn-go"
	"github.com/ccojocar/zxcvbn-go/frequency"
	"github.com/ccojocar/zxcvbn-go/scoring"

	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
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
		return fault.OnField(fault.Invalid, field,
			"Choose a password of {least} characters or more. A few unrelated words work well.",
			msg.Number("least", MinPassword))
	case n > MaxPassword:
		return fault.OnField(fault.Invalid, field,
			"The password must be {limit} characters or fewer.", msg.Number("limit", MaxPassword))
	}
	known := []string{"muster"}
	for _, text := range personal {
		text = strings.ToLower(text)
		known = append(known, text, strings.ReplaceAll(text, " ", ""))
	}
	runes := []rune(password)
	var estimate scoring.MinEntropyMatch
	err := withHashSlot(ctx, func() {
		estimate = zxcvbn.PasswordStrength(string(runes[:min(len(runes), judgedLength)]), known)
	})
	if err != nil || (math.Exp2(estimate.Entropy) >= fewestGuesses && !isPaddedCommonPassword(password)) {
		return err
	}
	for _, part := range estimate.MatchSequence {
		if strings.HasPrefix(part.DictionaryName, "user_inputs") {
			return fault.OnField(fault.Invalid, field,
				"That password is made from your name, your email or “Muster”, so it is easy to guess. "+
					"A few unrelated words work well.")
		}
	}
	return fault.OnField(fault.Invalid, field,
		"That password is too common, so it is among the first that someone would try. "+
			"A few unrelated words work well.")
}

// familiarPhrases are what Muster's users think of first, and the estimator does not know them.
var familiarPhrases = strings.Fields(
	`jesuslovesme jesuslovesyou jesusislord jesuschrist jesussaves ilovejesus godisgood godislove
	praisethelord amazinggrace hallelujah john psalm church beprepared girlscouts boyscouts cubscouts eaglescout`,
)

// isPaddedCommonPassword spots a very common password that has only digits and punctuation around it.
func isPaddedCommonPassword(password string) bool {
	core := strings.ReplaceAll(
		input.Fold(strings.TrimFunc(password, func(r rune) bool { return !unicode.IsLetter(r) })),
		" ",
		"",
	)
	return slices.Contains(familiarPhrases, core) || slices.Contains(frequency.Lists["Passwords"].List[:100], core)
}

// newPasswordHash checks a password and hashes it.
func newPasswordHash(ctx context.Context, field, password string, personal ...string) (string, error) {
	if err := checkPassword(ctx, field, password, personal...); err != nil {
		return "", err
	}
	return hashPassword(ctx, password)
}
