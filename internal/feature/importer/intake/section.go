package intake

import (
	"regexp"
	"slices"
	"strings"

	"muster/internal/infra/input"
	"muster/internal/infra/sheet"
)

// section is a run of rows under one header.
type section struct {
	// headings is nil for a list that has none.
	headings []string
	// titles are the rows above the header, which are not people.
	titles, rows []sheet.Row
	layout       *layout
}

// searchDepth is how far down a sheet its first header can be.
const searchDepth = 60

// strength is how many cells of a row read as headings, or 0 if it cannot be a header.
// A header after the first must name its name column outright, and be mostly known words.
func strength(cells []string, later bool) (known int) {
	if slices.ContainsFunc(cells, func(cell string) bool {
		return isEmail(cell) && len(cell) < 40 && !strings.Contains(cell, " ") || digitsIn(cell) >= 7 && isPhone(cell)
	}) {
		return 0
	}
	if later && !slices.ContainsFunc(cells, mayHeadNames) {
		return 0
	}
	filled, named := 0, false
	for _, cell := range cells {
		if cell == "" {
			continue
		}
		filled++
		h := readHeader(cell)
		p, sure := h.part()
		if p != "" && (sure || h.unknown == 0 || (!later && len(strings.Fields(cell)) > 2 && !strings.Contains(cell, ": "))) {
			known++
			named = named || (p.isName() && (sure || !later))
		}
	}
	if (!named && (later || known < 2)) || (later && known < 2 && known < filled) {
		return 0
	}
	return known
}

// mayHeadNames is a quick test that spares most rows a closer look.
func mayHeadNames(cell string) bool {
	cell = strings.ToLower(cell[:min(len(cell), maxHeader)])
	return slices.ContainsFunc([]string{"name", "first", "last", "nom", "naam"}, func(word string) bool { return strings.Contains(cell, word) })
}

func filled(cells []string) (n int) {
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// firstHeader finds a sheet's first header, or -1. A title such as "Scouts" can look like one,
// so a row with one known heading counts only if no better one follows.
func firstHeader(rows []sheet.Row) int {
	weak := -1
	for i, row := range rows[:min(len(rows), searchDepth)] {
		cells := row.Cells(nil)
		known := strength(cells, false)
		next := rows[min(i+1, len(rows)-1)].Cells(nil)
		switch {
		case known > 0 && isBanner(cells) && strength(next, false) > known:
		case known >= 2:
			return i
		case known == 1 && (weak < 0 || filled(cells) > filled(rows[weak].Cells(nil))) && i < 10 && (filled(cells) > 1 || filled(next) == 1 || mayHeadNames(strings.Join(cells, ""))):
			weak = i
		case slices.ContainsFunc(cells, isEmail) && i > 15:
			return weak
		}
	}
	return weak
}

// isBanner reports whether a row only says whose the columns under it are, as merged cells do.
func isBanner(cells []string) bool {
	others := false
	for i, cell := range cells {
		h := readHeader(cell)
		if cell != "" && (h.whose() == "" || h.unknown > 0 || h.has("name", "email", "phone")) {
			return false
		}
		others = others || (i > 0 && slices.Contains([]string{"guardian", "mother", "father", "emergency"}, h.whose()))
	}
	return others
}

func underBanner(banner, headings []string) []string {
	whose := ""
	for i := range headings {
		if i < len(banner) && banner[i] != "" {
			whose = banner[i]
		}
		headings[i] = strings.TrimSpace(whose + " " + headings[i])
	}
	return headings
}

func findSections(rows []sheet.Row) (sections []*section) {
	for len(rows) > 0 {
		end := slices.IndexFunc(rows, func(r sheet.Row) bool { return r.Sheet != rows[0].Sheet })
		if end < 0 {
			end = len(rows)
		}
		sections, rows = append(sections, sectionsOfSheet(rows[:end])...), rows[end:]
	}
	return sections
}

func sectionsOfSheet(rows []sheet.Row) (sections []*section) {
	at := firstHeader(rows)
	if at < 0 {
		return []*section{{rows: rows}}
	}
	var cells []string
	for start := 0; at < len(rows); {
		s := &section{headings: rows[at].Cells(nil), titles: rows[start:at]}
		if at > start && isBanner(rows[at-1].Cells(nil)) {
			s.headings, s.titles = underBanner(rows[at-1].Cells(nil), s.headings), rows[start:at-1]
		}
		next := at + 1
		for ; next < len(rows); next++ {
			if cells = rows[next].Cells(cells); slices.Equal(cells, s.headings) || (filled(cells) > 1 && strength(cells, true) > 0) {
				break
			}
		}
		// What stands alone just above the next header is its title, unless this list has one column.
		start = next
		if next < len(rows) && start > at+1 && filled(s.headings) > 1 {
			if above := rows[start-1].Cells(nil); isBanner(above) || (filled(above) == 1 && (rows[start-1].Number > rows[start-2].Number+1 || !looksLikePerson(above))) {
				start--
			}
		}
		s.rows, at = rows[at+1:start], next
		sections = append(sections, s)
	}
	return sections
}

// looksLikePerson tells a row with only a name from a title.
func looksLikePerson(cells []string) bool {
	text := cells[len(cells)-1]
	return readTitle(text) == title{} && isWords(text) && strings.ContainsAny(text, " ,") && text != strings.ToUpper(text)
}

// title is what a row that stands alone says of the rows under it.
type title struct {
	age   stage
	group string
	// aside is set for a total, a page number or the like.
	aside bool
}

var (
	groupTitle = regexp.MustCompile(`(?i)^((patrol|den|team|group|class|crew) ?(:.+|#?\d+.{0,20})|.{2,40} (patrol|den|team|group|class|crew))$`)
	asideTitle = regexp.MustCompile(`(?i)^((grand |sub)?totals?\b|count\b|page \d|\d+ (people|members|records|rows|scouts|contacts|total)|end of |(report|generated|printed|exported|created|updated|last updated|as of|source|notes?|confidential)\b.*[:\d]|.*\b(roster|directory|(contact|member|membership|phone) list)\b)`)
	titleWords = strings.Fields("members member roster list of the our all registered active and")
)

func readTitle(text string) (t title) {
	if len(text) > maxHeader {
		return t
	}
	words := slices.DeleteFunc(strings.Fields(input.Fold(text)), func(word string) bool { return slices.Contains(titleWords, word) })
	switch {
	case len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool { return stageWords[word] == unknown }) && (len(words) < len(strings.Fields(text)) || strings.HasSuffix(words[len(words)-1], "s") || words[0] == "youth" || words[0] == "children"):
		t.age = stageOf(text)
	case groupTitle.MatchString(text):
		_, named, labelled := strings.Cut(text, ":")
		if t.group = text; labelled {
			t.group = strings.TrimSpace(named)
		}
	default:
		t.aside = asideTitle.MatchString(text)
	}
	return t
}
