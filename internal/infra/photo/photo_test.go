package photo

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/jpeg"
	"image/png"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/kovidgoyal/imaging"

	"muster/internal/infra/fault"
)

func sample(t testing.TB, extension string) []byte {
	content, err := os.ReadFile("testdata/upright." + extension)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// quarters names the color of each quarter, in reading order.
func quarters(t *testing.T, content []byte) (names string, size image.Point) {
	picture, err := jpeg.Decode(bytes.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	size = picture.Bounds().Size()
	for _, at := range [][2]int{{1, 1}, {3, 1}, {1, 3}, {3, 3}} {
		r, g, b, _ := picture.At(size.X*at[0]/4, size.Y*at[1]/4).RGBA()
		names += string(".BG.R..W"[r>>15<<2|g>>15<<1|b>>15])
	}
	return names, size
}

// exif is a TIFF block with an orientation, and a secret after it.
func exif(orientation byte) []byte {
	return append(
		[]byte{'M', 'M', 0, 42, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0},
		"GPS-SECRET"...)
}

func pngChunk(kind string, data []byte) []byte {
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), kind+string(data)...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

func TestEveryFormatAndOrientationComesOutUprightAndBare(t *testing.T) {
	uploads := map[string][]byte{
		"png":  sample(t, "png"),
		"jpg":  sample(t, "jpg"),
		"webp": sample(t, "webp"),
		"heic": sample(t, "heic"),
	}
	upright, err := png.Decode(bytes.NewReader(uploads["png"]))
	if err != nil {
		t.Fatal(err)
	}
	// How a camera that reports each orientation stores the picture. Rotate90 turns anticlockwise.
	for orientation, stored := range map[byte]image.Image{
		3: imaging.Rotate180(upright),
		6: imaging.Rotate90(upright),
		8: imaging.Rotate270(upright),
	} {
		var j, p bytes.Buffer
		if jpeg.Encode(&j, stored, nil) != nil || png.Encode(&p, stored) != nil {
			t.Fatal("cannot encode")
		}
		segment := append([]byte("Exif\x00\x00"), exif(orientation)...)
		uploads["jpg "+string('0'+orientation)] = slices.Concat(j.Bytes()[:2], []byte{
			0xff,
			0xe1,
			0,
			byte(len(segment) + 2),
		}, segment, j.Bytes()[2:])
		uploads["png "+string('0'+orientation)] = slices.Concat(
			p.Bytes()[:33],
			pngChunk("eXIf", exif(orientation)),
			p.Bytes()[33:],
		)
	}
	for name, upload := range uploads {
		out, err := Normalize(t.Context(), "photo", upload)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		colors, size := quarters(t, out)
		if colors != "RGBW" || size != image.Pt(128, 64) || bytes.Contains(out, []byte("SECRET")) ||
			bytes.Contains(out, []byte("Exif")) {
			t.Errorf("%s came out as %s, %v, or kept its metadata", name, colors, size)
		}
	}
}

func TestCroppingAndResizing(t *testing.T) {
	upright, _ := png.Decode(bytes.NewReader(sample(t, "png")))
	large, _ := encode(imaging.Resize(upright, 4000, 2000, imaging.NearestNeighbor))
	source, err := Normalize(t.Context(), "photo", large)
	if _, size := quarters(t, source); err != nil || size != image.Pt(1600, 800) {
		t.Fatal(size, err)
	}
	for crop, want := range map[Crop]string{
		Center:                    "RGBW",
		{X: 0, Y: 0, Zoom: 100}:   "RRBB",
		{X: 100, Y: 0, Zoom: 200}: "GGGG",
	} {
		square, err := Square(source, crop)
		if got, size := quarters(t, square); err != nil || got != want || size.X != size.Y || size.X > 512 {
			t.Errorf("%+v: %s, %v, %v", crop, got, size, err)
		}
	}
}

func TestRefusalsSayWhy(t *testing.T) {
	bomb := slices.Concat(
		sample(t, "png")[:8],
		pngChunk("IHDR", []byte{0, 0, 0x3a, 0x98, 0, 0, 0x3a, 0x98, 8, 2, 0, 0, 0}),
		sample(t, "png")[33:],
	)
	for want, upload := range map[string][]byte{
		"15000 by 15000":   bomb,
		"25 MB":            make([]byte, MaxBytes+1),
		"not a JPEG":       []byte(`<svg xmlns="http://www.w3.org/2000/svg"/>`),
		"JPEG file is dam": sample(t, "jpg")[:300],
		"HEIC file is dam": sample(t, "heic")[:200],
	} {
		_, err := Normalize(t.Context(), "photo", upload)
		if err == nil ||
			!strings.Contains(fault.From(err).Message, want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
