package input

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Letters that have no accent to strip, and apostrophes, which people omit.
var plainLetters = strings.NewReplacer(
	"ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "đ", "d", "ð", "d", "ł", "l", "þ", "th", "ı", "i",
	"'", "", "’", "", "ʼ", "",
)

// Fold reduces text to lower-case words of letters and digits without accents,
// so that both databases search and sort it alike.
func Fold(text string) string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case unicode.IsLetter(r), unicode.IsDigit(r):
			return r
		}
		return ' '
	}, plainLetters.Replace(strings.ToLower(norm.NFKD.String(text))))
	return strings.Join(strings.Fields(plain), " ")
}
