package sheet

import (
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// notDateCodes are the parts of a number format that are literal text, colors or locales.
var notDateCodes = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.`)

func (w *workbook) readStyles() error {
	dates := map[int]bool{14: true, 15: true, 16: true, 17: true, 22: true}
	inCellStyles := false
	return w.elements("xl/styles.xml", func(e xml.StartElement) {
		id, _ := strconv.Atoi(attr(e, "numFmtId")) // none is the general format, 0
		switch e.Name.Local {
		case "numFmt":
			dates[id] = strings.ContainsAny(notDateCodes.ReplaceAllString(attr(e, "formatCode"), ""), "dyDY")
		case "cellXfs", "cellStyleXfs":
			inCellStyles = e.Name.Local == "cellXfs"
		case "xf":
			if inCellStyles {
				w.dateStyles = append(w.dateStyles, dates[id])
			}
		}
	})
}

// cellText gathers what is inside <t> and <v>, leaving out pronunciation guides.
type cellText struct {
	text           []byte
	inside, inRuby bool
}

func (c *cellText) follow(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		c.inside = token.Name.Local == "t" || token.Name.Local == "v"
		c.inRuby = c.inRuby || token.Name.Local == "rPh"
	case xml.EndElement:
		c.inside = false
		c.inRuby = c.inRuby && token.Name.Local != "rPh"
	case xml.CharData:
		if c.inside && !c.inRuby {
			c.text = append(c.text, token...)
		}
	}
	if len(c.text) > maxToken {
		return errUnpacksTooFar
	}
	return nil
}

var escapedRune = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func (c *cellText) take() string {
	text := string(c.text)
	c.text = c.text[:0]
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedRune.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern took only hex digits
		return string(rune(code))
	})
}

func (w *workbook) readStrings() error {
	var c cellText
	size := 0
	return w.walk("xl/sharedstrings.xml", func(token xml.Token) error {
		if e, ok := token.(xml.EndElement); ok && e.Name.Local == "si" {
			const overhead = 16
			size += len(c.text) + overhead
			if size > maxText {
				return errTooMuchText
			}
			w.strings = append(w.strings, c.take())
		}
		return c.follow(token)
	})
}

func (w *workbook) readSheet(t *Table, name, part string) error {
	var (
		c           cellText
		cells       []string
		kind, style string
		column, row int
	)
	return w.walk(part, func(token xml.Token) error {
		switch e := token.(type) {
		case xml.StartElement:
			switch e.Name.Local {
			case "row":
				number, _ := strconv.Atoi(attr(e, "r")) // a row without one follows the last
				row = max(number, row+1)
				column = 0
				cells = cells[:0]
			case "c":
				column = max(columnOf(attr(e, "r")), column+1)
				kind = attr(e, "t")
				style = attr(e, "s")
				c.text = c.text[:0]
			}
		case xml.EndElement:
			if e.Name.Local == "row" {
				return t.add(Row{Sheet: name, Number: row}, cells)
			}
			if e.Name.Local == "c" && len(c.text) > 0 && column > len(cells) {
				if column > MaxColumns {
					return errTooWide
				}
				cells = append(cells, make([]string, column-len(cells))...)
				cells[column-1] = w.value(kind, style, c.take())
			}
		}
		return c.follow(token)
	})
}

// columnOf counts from 1: "AB7" is in column 28.
func columnOf(reference string) (column int) {
	for i := 0; i < min(len(reference), 4) && reference[i] >= 'A' && reference[i] <= 'Z'; i++ {
		column = column*26 + int(reference[i]-'A') + 1
	}
	return column
}

func (w *workbook) value(kind, style, text string) string {
	switch kind {
	case "s":
		if at, err := strconv.Atoi(text); err == nil && at >= 0 && at < len(w.strings) {
			return w.strings[at]
		}
		return ""
	case "b":
		return strconv.FormatBool(text == "1")
	case "", "n":
		number, err := strconv.ParseFloat(text, 64)
		if err != nil || number > 1e18 || number < -1e18 {
			return text
		}
		if at, _ := strconv.Atoi(style); at >= 0 && at < len(w.dateStyles) && w.dateStyles[at] && number >= 1 &&
			number < 1e6 {
			if w.from1904 {
				number += DaysTo1904
			}
			return SerialDay(int(number)).Format(time.DateOnly)
		}
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	return text
}

// DaysTo1904 is what to add to a serial from a workbook whose dates count from 1904.
const DaysTo1904 = 1462

// SerialDay is the day that spreadsheets store as this number.
func SerialDay(serial int) time.Time { return time.Date(1899, 12, 30+serial, 0, 0, 0, 0, time.UTC) }
