package mail

import (
	"encoding/base64"
	"strings"
	"unicode/utf8"
)

// encodeSubject also encodes plain text that looks like an encoded word, which
// the standard encoder lets through and a mail client would then decode.
func encodeSubject(subject string) string {
	const plainLimit, wordBytes = 900, 39
	plain := !strings.ContainsFunc(subject, func(r rune) bool { return r < ' ' || r > '~' })
	if plain && !strings.Contains(subject, "=?") && len(subject) <= plainLimit {
		return subject
	}
	var words []string
	for subject != "" {
		end := min(wordBytes, len(subject))
		for end < len(subject) && !utf8.RuneStart(subject[end]) {
			end++
		}
		words = append(words, "=?UTF-8?b?"+base64.StdEncoding.EncodeToString([]byte(subject[:end]))+"?=")
		subject = subject[end:]
	}
	return strings.Join(words, "\r\n ")
}
