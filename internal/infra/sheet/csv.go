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
			cells[i] = escapeFormula(cell)
		}
		_ = w.Write(cells) // writing to a buffer cannot fail
	}
	w.Flush()
	return out.Bytes()
}

// escapeFormula keeps a cell from being run as a formula. Read takes the apostrophe off again.
func escapeFormula(cell string) string {
	if looksLikeFormula(cell) {
		return "'" + cell
	}
	return cell
}

func looksLikeFormula(cell string) bool {
	start := strings.TrimLeft(cell, " \t\r\n")
	negativeNumber := len(start) > 1 && start[0] == '-' && strings.Trim(start[1:], "0123456789") == ""
	return start != "" && !negativeNumber && strings.ContainsRune("=+-@", rune(start[0]))
}
