package sheet

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"muster/internal/infra/fault"
)

const (
	maxUnpacked = 200 << 20
	// maxToken is far above the 32,767 characters that a cell can hold.
	maxToken  = 1 << 20
	maxSheets = 200
	maxStyles = 1 << 16
)

var (
	errUnpacksTooFar = refusal(fault.TooLarge,
		"That workbook unpacks to more than the limit of 200 MB, or of 1 MB for a cell. "+
			"Save the sheet that you need as CSV.")
	errTooManySheets = refusal(fault.TooLarge,
		"That workbook is over the limit of 200 sheets. Save the sheet that you need as CSV.")
	errDamaged = refusal(fault.Invalid, "That workbook is damaged or cut short. Open it and "+saveAs+" again.")
)

// workbook streams an xlsx file. Spreadsheet libraries hold far more of one in memory, or spill
// it to temporary files, where children's details do not belong.
type workbook struct {
	parts    map[string]*zip.File
	unpacked uint64
	strings  []string
	// dateStyles says of each cell style whether it shows a number as a date.
	dateStyles []bool
	from1904   bool
}

type sheetRef struct{ name, id string }

func (t *Table) readWorkbook(content []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return errDamaged
	}
	w := &workbook{parts: map[string]*zip.File{}}
	for _, part := range archive.File {
		w.parts[strings.ToLower(strings.TrimPrefix(part.Name, "/"))] = part
		if part.UncompressedSize64 > maxUnpacked {
			return errUnpacksTooFar
		}
	}
	if w.parts["xl/workbook.xml"] == nil {
		return refusal(fault.Invalid,
			"That is not an Excel workbook. "+
				"If it is from Numbers, LibreOffice or Word, open it and "+saveAs+". If it is a zip file, unpack it.")
	}
	t.Format = "xlsx"
	sheets, targets, err := w.readSheetList()
	if err != nil {
		return err
	}
	t.From1904 = w.from1904
	if err := w.readStyles(); err != nil {
		return err
	}
	if err := w.readStrings(); err != nil {
		return err
	}
	for i := range sheets {
		if len(sheets) == 1 {
			sheets[i].name = ""
		}
		if w.parts[targets[sheets[i].id]] == nil {
			return errDamaged
		}
		err = w.readSheet(t, tidy(sheets[i].name), targets[sheets[i].id])
		if err != nil {
			return err
		}
	}
	return nil
}

// metered refuses to read far past the start of the token in hand.
type metered struct {
	io.Reader
	left int
}

func (m *metered) Read(p []byte) (int, error) {
	if m.left <= 0 {
		return 0, errUnpacksTooFar
	}
	n, err := m.Reader.Read(p)
	m.left -= n
	return n, err
}

// walk visits each token of one part, if the workbook has it.
func (w *workbook) walk(name string, visit func(xml.Token) error) error {
	part := w.parts[name]
	if part == nil {
		return nil
	}
	// The zip reader fails a part that outgrows its declared size.
	w.unpacked += part.UncompressedSize64
	if w.unpacked > maxUnpacked {
		return errUnpacksTooFar
	}
	content, err := part.Open()
	if err != nil {
		return errDamaged
	}
	defer content.Close()
	meter := &metered{Reader: content}
	for decoder := xml.NewDecoder(bufio.NewReaderSize(meter, 1<<15)); ; {
		meter.left = maxToken
		token, err := decoder.RawToken()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, errUnpacksTooFar):
			return errUnpacksTooFar
		case err != nil:
			return errDamaged
		}
		if err := visit(token); err != nil {
			return err
		}
	}
}

// elements is walk for a part whose facts are all in attributes.
func (w *workbook) elements(name string, visit func(xml.StartElement)) error {
	seen := 0
	return w.walk(name, func(token xml.Token) error {
		if e, ok := token.(xml.StartElement); ok {
			seen++
			if seen > 16*maxStyles {
				return errDamaged
			}
			visit(e)
		}
		return nil
	})
}

func attr(e xml.StartElement, name string) string {
	if at := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); at >= 0 {
		return e.Attr[at].Value
	}
	return ""
}

// readSheetList leaves out hidden sheets. targets maps each one's ID to its part.
func (w *workbook) readSheetList() (sheets []sheetRef, targets map[string]string, err error) {
	targets = map[string]string{}
	err = w.elements("xl/workbook.xml", func(e xml.StartElement) {
		switch {
		case e.Name.Local == "workbookPr":
			w.from1904 = attr(e, "date1904") == "1" || attr(e, "date1904") == "true"
		case e.Name.Local == "sheet" && !strings.HasSuffix(attr(e, "state"), "idden") && len(sheets) <= maxSheets:
			sheets = append(sheets, sheetRef{name: attr(e, "name"), id: attr(e, "id")})
			targets[attr(e, "id")] = ""
		}
	})
	if err != nil || len(sheets) > maxSheets {
		return nil, nil, cmp.Or(err, errTooManySheets)
	}
	return sheets, targets, w.elements("xl/_rels/workbook.xml.rels", func(e xml.StartElement) {
		if _, wanted := targets[attr(e, "Id")]; wanted {
			target, absolute := strings.CutPrefix(strings.ToLower(attr(e, "Target")), "/")
			if !absolute {
				target = path.Join("xl", target)
			}
			targets[attr(e, "Id")] = target
		}
	})
}
