package sheet

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"muster/internal/infra/fault"
)

var (
	vCardStart = regexp.MustCompile(`(?i)^\s*BEGIN:VCARD`)
	markup     = regexp.MustCompile(`(?i)^\s*(<(\?xml|!doctype|html|table|meta)|\[?\s*\{\s*")`)
	formUpload = regexp.MustCompile(`(?i)^--\S+\r\nContent-Disposition: form-data`)
)

func (t *Table) readText(content []byte) error {
	var text string
	text, t.Encoding = decode(content)
	switch head := text[:min(len(text), 4096)]; {
	case vCardStart.MatchString(head):
		return t.readCards(text)
	case markup.MatchString(head):
		return refusal(fault.Invalid,
			"That is a web page or a data file, whatever its name ends in. "+
				"Open it in a spreadsheet program and "+saveAs+".")
	case formUpload.MatchString(head):
		return refusal(fault.Invalid, "Send the file itself as the request's body, not inside a form.")
	case isBinary(head):
		return refusal(fault.Invalid,
			"That file is not a list that can be read. Open it in the program that made it and "+saveAs+".")
	}
	if list := recipients(text); list != nil {
		return t.readRecipients(list)
	}
	return t.readDelimited(strings.TrimRight(text, "\x00\x1a"))
}

func isBinary(head string) bool {
	controls := 0
	for _, b := range []byte(head) {
		if b < '\t' || (b > '\r' && b < ' ') {
			controls++
		}
	}
	return controls > 2 && controls*50 > len(head)
}

// decode goes by the byte-order mark; without one, by where the zero bytes are and whether UTF-8 fits.
func decode(content []byte) (text, name string) {
	var zeros [2]int
	head := content[:min(len(content), 400)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(content, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return decodeAs(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), content), "UTF-32"
	case starts("\xff\xfe"), starts("\xfe\xff"), zeros[1]*4 > len(head) && zeros[0]*8 < len(head):
		return decodeAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), content), "UTF-16"
	case zeros[0]*4 > len(head) && zeros[1]*8 < len(head):
		return decodeAs(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), content), "UTF-16"
	}
	content = bytes.TrimPrefix(content, []byte("\ufeff"))
	if utf8.Valid(content) {
		return string(content), "UTF-8"
	}
	return utf8Or1252(content), "Windows-1252"
}

// utf8Or1252 reads each word as UTF-8 if it can be, since a list that was pasted together can hold both.
func utf8Or1252(text []byte) string {
	var out strings.Builder
	for len(text) > 0 {
		end := bytes.IndexAny(text, " ,;\t\r\n") + 1
		if end == 0 {
			end = len(text)
		}
		if utf8.Valid(text[:end]) {
			out.Write(text[:end])
		} else {
			for _, b := range text[:end] {
				out.WriteRune(charmap.Windows1252.DecodeByte(b))
			}
		}
		text = text[end:]
	}
	return out.String()
}

func decodeAs(e encoding.Encoding, content []byte) string {
	text, _ := e.NewDecoder().Bytes(content) // these decoders replace what they cannot read
	return strings.ToValidUTF8(string(text), "\ufffd")
}
