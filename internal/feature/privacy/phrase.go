package privacy

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// withoutNames replaces each name where it stands as whole words, but not inside any of the kept phrases.
func withoutNames(text string, names, kept []string) string {
	var guarded, found []span
	for _, phrase := range kept {
		guarded = append(guarded, occurrences(text, phrase)...)
	}
	for _, name := range names {
		found = append(found, occurrences(text, name)...)
	}
	// Of two that start together the longer goes first, so that no name is left half replaced by a part of itself.
	slices.SortFunc(found, func(a, b span) int { return cmp.Or(a.start-b.start, b.end-a.end) })
	var out strings.Builder
	done := 0
	for _, at := range found {
		if at.start < done || slices.ContainsFunc(guarded, at.within) {
			continue
		}
		out.WriteString(text[done:at.start])
		out.WriteString(gone)
		done = at.end
	}
	return out.String() + text[done:]
}

// span is a part of a text, in bytes.
type span struct{ start, end int }

func (s span) within(outer span) bool { return outer.start <= s.start && s.end <= outer.end }

// occurrences finds a phrase where it stands as whole words.
func occurrences(text, phrase string) []span {
	var found []span
	for from := 0; phrase != ""; {
		offset := strings.Index(text[from:], phrase)
		if offset < 0 {
			break
		}
		at := span{start: from + offset, end: from + offset + len(phrase)}
		before, _ := utf8.DecodeLastRuneInString(text[:at.start])
		after, _ := utf8.DecodeRuneInString(text[at.end:])
		if !inWord(before) && !inWord(after) {
			found = append(found, at)
		}
		from = at.start + 1
	}
	return found
}

// inWord counts a hyphen, as Ann Lee-Park is not Ann Lee.
func inWord(r rune) bool {
	return r == '-' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
}
