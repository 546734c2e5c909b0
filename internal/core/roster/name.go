package roster

import (
	"slices"
	"strings"
)

var (
	nameSuffixes  = strings.Fields("jr sr ii iii iv")
	nameParticles = strings.Fields("al bin da das de del della den der di dos du el la las le los st ten ter van von")
)

// IsNameSuffix reports whether a word is one like "Jr." or "III".
func IsNameSuffix(word string) bool {
	return slices.Contains(nameSuffixes, strings.ToLower(strings.Trim(word, "., ")))
}

// SplitName finds the last name in a whole name, keeping "de la" and "Jr." with it.
// It also reads "Last, First".
func SplitName(name string) (first, last string) {
	before, after, _ := strings.Cut(name, ",")
	before = strings.TrimSpace(before)
	after = strings.TrimSpace(after)
	// In "Al Smith, Jr." the comma does not follow a last name, although "al" can begin one.
	endsInSuffix := IsNameSuffix(after) && strings.Contains(before, " ")
	if after != "" && isOneSurname(before) && !endsInSuffix {
		return after, before
	}
	words := strings.Fields(name)
	if len(words) < 2 {
		return strings.Join(words, ""), ""
	}
	among := func(list []string, word string) bool {
		return slices.Contains(list, strings.ToLower(strings.Trim(word, ".,")))
	}
	start := len(words) - 1
	if start > 1 && among(nameSuffixes, words[start]) {
		start--
	}
	for start > 1 && among(nameParticles, words[start-1]) {
		start--
	}
	return strings.Join(words[:start], " "), strings.Join(words[start:], " ")
}

// isOneSurname reports whether a name is one word, or one word after particles, as "de la Cruz" is.
func isOneSurname(name string) bool {
	words := strings.Fields(strings.ToLower(name))
	for i := range len(words) - 1 {
		if !slices.Contains(nameParticles, words[i]) {
			return false
		}
	}
	return true
}
