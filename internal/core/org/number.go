package org

import (
	"cmp"
	"regexp"
	"strings"

	"muster/internal/infra/input"
)

// unitNumber finds "Troop 0123", "troop123", "T123", "No. 123" or "123-B" in folded text.
var unitNumber = regexp.MustCompile(
	`(?:^| )(?:(?:troop|pack|crew|unit|ship|t|p) ?)?(?:(?:no|number) ?)?(\d{1,10})(?: ?([a-z]))?(?: |$)`,
)

var (
	zipSuffix = regexp.MustCompile(`\b(\d{5})-\d{4}\b`)
	// ageLevel matches words such as "Brownie", which people type before a number and no unit's name holds.
	ageLevel = regexp.MustCompile(`\b(daisy|brownie|junior|cadette|girl|boy|cub|scouts?|bsa)\b`)
)

// CleanNumber reads a unit's number as 123 or 123B.
func CleanNumber(check *input.Check, typed string) string {
	folded := input.Fold(check.Line("number", "the unit's number", typed, input.MaxName))
	match := unitNumber.FindStringSubmatch(folded)
	if match == nil || match[0] != folded {
		check.Fail("number", "Enter the unit's number in digits, like 123.")
		return ""
	}
	return numberKey(match[1]) + strings.ToUpper(match[2])
}

// numberKey is the digits that a number is found by.
func numberKey(number string) string {
	digits := strings.TrimRight(number, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	if digits == "" {
		return ""
	}
	return cmp.Or(strings.TrimLeft(digits, "0"), "0")
}

// takeNumber splits a search into its first number, if any, and the other words.
func takeNumber(search string) (digits, rest string) {
	folded := input.Fold(zipSuffix.ReplaceAllString(search, "$1"))
	at := unitNumber.FindStringSubmatchIndex(folded)
	if at == nil {
		return "", search
	}
	return folded[at[2]:at[3]], strings.TrimSpace(ageLevel.ReplaceAllString(folded[:at[0]], "") + " " + folded[at[1]:])
}

// searchWords folds text so that "Saint" and "St." find each other.
func searchWords(text string) string {
	return strings.TrimSpace(strings.ReplaceAll(" "+input.Fold(text)+" ", " saint ", " st "))
}
