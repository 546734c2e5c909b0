package input

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// plainLetters spells out letters that have no accent to strip, and drops apostrophes, which people omit.
var plainLetters = strings.NewReplacer("ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "đ", "d", "ð", "d", "ł", "l", "þ",
	"th", "ı", "i", "'", "", "’", "", "ʼ", "")

// Fold reduces text to lower-case words of letters and digits without accents,
// so that both databases search and sort it alike.
func Fold(text string) string {
	if plain, ok := foldASCII(text); ok {
		return plain
	}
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

// foldASCII spares the commonest text the cost of normalizing.
func foldASCII(text string) (string, bool) {
	out := make([]byte, 0, len(text))
	gap := false
	for _, b := range []byte(text) {
		switch lower := b | 0x20; {
		case b >= utf8.RuneSelf:
			return "", false
		case (lower >= 'a' && lower <= 'z') || (b >= '0' && b <= '9'):
			if gap && len(out) > 0 {
				out = append(out, ' ')
			}
			out = append(out, lower)
			gap = false
		case b != '\'':
			gap = true
		}
	}
	return string(out), true
}
