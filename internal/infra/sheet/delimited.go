package sheet

import (
	"regexp"
	"strings"
)

// splitter reads delimited text. Unlike encoding/csv it takes a lone CR as a line's end, and
// keeps a quotation mark that never closes from swallowing the rows after it.
type splitter struct {
	rest      string
	delimiter byte
	cells     []string
	// These describe the last row. stray means that a quotation mark never closed, and tight that
	// some delimiter had no space after it.
	stray, tight, tooWide bool
}

func (s *splitter) next() bool {
	if s.rest == "" {
		return false
	}
	s.cells, s.stray, s.tight, s.tooWide = s.cells[:0], false, false, false
	for {
		cell := s.cell()
		if len(s.cells) < MaxColumns {
			s.cells = append(s.cells, cell)
		} else if cell != "" {
			s.tooWide = true
		}
		if s.rest == "" || s.rest[0] != s.delimiter {
			break
		}
		s.rest = s.rest[1:]
		s.tight = s.tight || !strings.HasPrefix(s.rest, " ")
	}
	for _, end := range []string{"\r\r\n", "\r\n", "\r", "\n"} {
		if rest, found := strings.CutPrefix(s.rest, end); found {
			s.rest = rest
			break
		}
	}
	return true
}

func (s *splitter) ends(b byte) bool { return b == s.delimiter || b == '\n' || b == '\r' }

func (s *splitter) cell() string {
	body, opens := strings.CutPrefix(strings.TrimLeft(s.rest, " "), `"`)
	if opens {
		if cell, closed := s.quoted(body); closed {
			return cell
		}
	}
	end := 0
	for end < len(s.rest) && !s.ends(s.rest[end]) {
		end++
	}
	cell := s.rest[:end]
	s.rest = s.rest[end:]
	s.stray = s.stray || (opens && strings.Count(cell, `"`)%2 == 1)
	return cell
}

func (s *splitter) quoted(body string) (cell string, closed bool) {
	for at := 0; ; at += 2 {
		quote := strings.IndexByte(body[at:], '"')
		if quote < 0 {
			return "", false
		}
		at += quote
		if strings.HasPrefix(body[at:], `""`) {
			continue
		}
		after := strings.TrimLeft(body[at+1:], " ")
		if after != "" && !s.ends(after[0]) {
			return "", false
		}
		s.rest = after
		return strings.ReplaceAll(body[:at], `""`, `"`), true
	}
}

var declaredDelimiter = regexp.MustCompile(`^"?sep=([,;|\t])"?[,;]*(\r\n|\r|\n)`)

// findDelimiter picks the one that splits the most rows. One with a space after it counts for
// less, being more likely punctuation.
func findDelimiter(text string) (best byte, spaced bool) {
	best, most := ',', 0
	for _, candidate := range []byte("\t;,|") {
		s := splitter{rest: text[:min(len(text), 1<<17)], delimiter: candidate}
		points := 0
		tight := false
		for s.next() {
			switch {
			case len(s.cells) < 2, s.stray:
			case s.tight || candidate == '\t':
				points = points + 2
				tight = true
			default:
				points++
			}
		}
		if points > most {
			best = candidate
			most = points
			spaced = !tight
		}
	}
	return best, spaced
}

func (t *Table) readDelimited(text string) error {
	s := splitter{rest: text}
	if declared := declaredDelimiter.FindStringSubmatch(text[:min(len(text), 600)]); declared != nil {
		s.rest, s.delimiter = text[len(declared[0]):], declared[1][0]
	} else {
		s.delimiter, t.Spaced = findDelimiter(text)
	}
	t.Format = "CSV"
	if s.delimiter == '\t' {
		t.Format = "TSV"
	}
	for number := 1; s.next(); number++ {
		if s.tooWide {
			return errTooWide
		}
		if err := t.add(Row{Number: number, StrayQuote: s.stray}, s.cells); err != nil {
			return err
		}
	}
	return nil
}
