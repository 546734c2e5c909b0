package photo

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"net/http"
	"strconv"

	"github.com/bep/imagemeta"
	"github.com/gen2brain/heic"
	"golang.org/x/image/webp"
)

type format struct {
	name    string
	measure func(io.Reader) (image.Config, error)
	decode  func(io.Reader) (image.Image, error)
	// exif is unset for HEIC, whose decoder turns the picture itself.
	exif imagemeta.ImageFormat
}

var formats = map[string]format{
	"image/jpeg": {name: "JPEG", measure: jpeg.DecodeConfig, decode: jpeg.Decode, exif: imagemeta.JPEG},
	"image/png":  {name: "PNG", measure: png.DecodeConfig, decode: png.Decode, exif: imagemeta.PNG},
	"image/webp": {name: "WebP", measure: webp.DecodeConfig, decode: webp.Decode, exif: imagemeta.WebP},
	"image/heic": {name: "HEIC", measure: heic.DecodeConfig, decode: heic.Decode},
}

// sniff goes by content, as names and declared types are often wrong.
func sniff(upload []byte) (format, bool) {
	kind := http.DetectContentType(upload)
	if head := upload[:min(len(upload), 64)]; bytes.Index(head, []byte("ftyp")) == 4 &&
		(bytes.Contains(head, []byte("heic")) || bytes.Contains(head, []byte("heix"))) {
		kind = "image/heic"
	}
	f, ok := formats[kind]
	return f, ok
}

// Is reports whether content starts like a photo that Normalize reads.
func Is(content []byte) bool {
	_, ok := sniff(content)
	return ok
}

// orientation is 0 when the file gives none that can be read.
func (f format) orientation(upload []byte) (orientation int) {
	if f.exif == 0 {
		return 0
	}
	_, _ = guarded(func(io.Reader) (imagemeta.DecodeResult, error) { // broken metadata does not spoil a good picture
		return imagemeta.Decode(imagemeta.Options{
			R:           bytes.NewReader(upload),
			ImageFormat: f.exif,
			Sources:     imagemeta.EXIF,
			ShouldHandleTag: func(tag imagemeta.TagInfo) bool {
				return tag.Tag == "Orientation" && tag.Namespace == "IFD0"
			},
			HandleTag: func(tag imagemeta.TagInfo) (err error) {
				orientation, err = strconv.Atoi(fmt.Sprint(tag.Value))
				return err
			},
		})
	}, upload)
	return orientation
}

// guarded turns a decoder's panic on a malformed file into an error.
func guarded[T any](read func(io.Reader) (T, error), upload []byte) (value T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("decoder failed: %v", cause)
		}
	}()
	return read(bytes.NewReader(upload))
}
