package sheet

import (
	"strconv"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// XLSXType is the media type of what XLSX writes.
const XLSXType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

// XLSX writes a workbook whose first row is a frozen header. Every cell is stored and formatted
// as text, so none is a formula, even after it is edited.
func XLSX(name string, rows [][]string) ([]byte, error) {
	book := excelize.NewFile()
	defer book.Close()
	const textFormat = 49
	text, err := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	if err != nil {
		return nil, err
	}
	bold, err := book.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}})
	if err != nil {
		return nil, err
	}
	if err := book.SetSheetName("Sheet1", name); err != nil {
		return nil, err
	}
	w, err := book.NewStreamWriter(name)
	if err != nil {
		return nil, err
	}
	err = w.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	if err != nil {
		return nil, err
	}
	for i, width := range widths(rows) {
		if err := w.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return nil, err
		}
	}
	for i := range rows {
		style := text
		if i == 0 {
			style = bold
		}
		cells := make([]any, len(rows[i]))
		for j, cell := range rows[i] {
			if cell != "" {
				cells[j] = excelize.Cell{StyleID: style, Value: cell}
			}
		}
		if err := w.SetRow("A"+strconv.Itoa(i+1), cells); err != nil {
			return nil, err
		}
	}
	if err := w.Flush(); err != nil {
		return nil, err
	}
	out, err := book.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}

func widths(rows [][]string) (widths []int) {
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], min(utf8.RuneCountInString(cell)+2, 40))
		}
	}
	return widths
}
