// Package sheet reads the tables that people bring, and writes tables that spreadsheets open safely.
package sheet

import (
	"bytes"
	"encoding/csv"
	"strings"
)

// CSV starts with a byte-order mark, without which Excel garbles accents.
func CSV(rows [][]string) []byte {
	out := bytes.NewBufferString("\ufeff")
	w := csv.NewWriter(out)
	w.UseCRLF = true
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = inert(cell)
		}
		_ = w.Write(cells) // writing to a buffer cannot fail
	}
	w.Flush()
	return out.Bytes()
}

// inert keeps a cell from being run as a formula. Read takes the apostrophe off again.
func inert(cell string) string {
	if looksLikeFormula(cell) {
		return "'" + cell
	}
	return cell
}

func looksLikeFormula(cell string) bool {
	start := strings.TrimLeft(cell, " \t\r\n")
	return start != "" && strings.ContainsRune("=+-@", rune(start[0]))
}
