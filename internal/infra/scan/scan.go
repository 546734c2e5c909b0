// Package scan checks an uploaded document by its content. The name that it came with is never used.
package scan

import (
	"bytes"
	"context"
	"strings"

	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/infra/photo"
)

// MaxBytes is the largest document.
const MaxBytes = photo.MaxBytes

// The types that a document is stored as.
const (
	PDF  = "application/pdf"
	JPEG = "image/jpeg"
)

// File is a document that has been checked.
type File struct {
	Type    string
	Content []byte
}

// Name makes a plain file name of some words.
func (f File) Name(words string) string {
	name := []rune(strings.ReplaceAll(input.Fold(words), " ", "-"))
	return string(name[:min(len(name), 60)]) + map[string]string{PDF: ".pdf", JPEG: ".jpg"}[f.Type]
}

// Read keeps a PDF as it is, and redraws a photo without its metadata.
func Read(ctx context.Context, field string, upload []byte) (File, error) {
	switch {
	case len(upload) == 0:
		return File{}, fault.OnField(fault.Invalid, field, "Choose a PDF or a photo.")
	case len(upload) > MaxBytes:
		return File{}, fault.OnField(fault.TooLarge, field,
			"That file is over the limit of {limit} MB. Send a smaller one, or a photo of the page.",
			msg.Number("limit", MaxBytes>>20))
	case photo.Is(upload):
		redrawn, err := photo.Normalize(ctx, field, upload)
		return File{Type: JPEG, Content: redrawn}, err
	case !bytes.HasPrefix(bytes.TrimLeft(upload, "\ufeff \t\r\n"), []byte("%PDF-")):
		return File{}, fault.OnField(fault.Invalid, field,
			"That file is not a PDF, or a JPEG, PNG, WebP or HEIC photo. "+
				"Save it as a PDF, or take a photo of the page.")
	case !bytes.Contains(upload, []byte("%%EOF")):
		return File{}, fault.OnField(fault.Invalid, field,
			"That PDF is incomplete. Save or download it again, then send it.")
	}
	return File{Type: PDF, Content: upload}, nil
}
