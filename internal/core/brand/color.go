package brand

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"muster/internal/infra/input"
)

// color is red, green and blue from 0 to 255.
type color [3]float64

var (
	white = color{255, 255, 255}
	black = color{}
	// An accent must be readable on these backgrounds, which give the least contrast in each theme.
	lightBackground = color{226, 226, 222}
	darkBackground  = color{62, 61, 57}
	darkSurface     = color{33, 32, 28}
)

// leastContrast is the lowest contrast ratio that WCAG allows for text.
const leastContrast = 4.5

var hexColor = regexp.MustCompile(`^([0-9a-f]{3}){1,2}$`)

func cleanColor(check *input.Check, field, raw string) string {
	hex := strings.TrimPrefix(strings.ToLower(strings.TrimSpace(raw)), "#")
	switch {
	case hex == "":
		return ""
	case !hexColor.MatchString(hex):
		check.Fail(field, "Write the color like #1d6252.")
	case len(hex) == 3:
		hex = string([]byte{hex[0], hex[0], hex[1], hex[1], hex[2], hex[2]})
	}
	return "#" + hex
}

func parse(hex string) color {
	n, _ := strconv.ParseUint(strings.TrimPrefix(hex, "#"), 16, 32) // stored colors were checked
	return color{float64(n >> 16), float64(n >> 8 & 255), float64(n & 255)}
}

func (c color) String() string { return fmt.Sprintf("#%02x%02x%02x", int(c[0]), int(c[1]), int(c[2])) }

func (c color) luminance() (sum float64) {
	for i, weight := range []float64{0.2126, 0.7152, 0.0722} {
		if v := c[i] / 255; v <= 0.04045 {
			sum += weight * v / 12.92
		} else {
			sum += weight * math.Pow((v+0.055)/1.055, 2.4)
		}
	}
	return sum
}

func contrast(a, b color) float64 {
	return (max(a.luminance(), b.luminance()) + 0.05) / (min(a.luminance(), b.luminance()) + 0.05)
}

func (c color) mix(other color, share float64) color {
	for i := range c {
		c[i] = math.Round(c[i] + (other[i]-c[i])*share)
	}
	return c
}

// textColor is whichever of black and white reads better on c.
func (c color) textColor() color {
	if contrast(c, white) >= contrast(c, black) {
		return white
	}
	return black
}

// readableOn darkens or lightens c no more than it must.
func (c color) readableOn(ground color) color {
	for share := 0.0; share < 1; share += 0.02 {
		if mixed := c.mix(ground.textColor(), share); contrast(mixed, ground) >= leastContrast {
			return mixed
		}
	}
	return ground.textColor()
}

// Stylesheet sets the design tokens for two colors, either of which may be
// empty or invalid. It corrects contrast, so no choice can make a page unreadable.
func Stylesheet(accent, bar string) string {
	var check input.Check
	var css strings.Builder
	accent = cleanColor(&check, "accent", accent)
	if accent != "" && !check.Failed("accent") {
		light := parse(accent).readableOn(lightBackground)
		dark := parse(accent).readableOn(darkBackground)
		fmt.Fprintf(&css, ":root{--accent:%s;--accent-soft:%s}", light, white.mix(light, 0.1))
		fmt.Fprintf(
			&css,
			"@media screen and (prefers-color-scheme:dark){:root{--accent:%s;--on-accent:#000;--accent-soft:%s}}",
			dark,
			darkSurface.mix(dark, 0.12),
		)
	}
	bar = cleanColor(&check, "bar", bar)
	if bar != "" && !check.Failed("bar") {
		fmt.Fprintf(&css, ":root{--bar:%s;--on-bar:%s}", bar, parse(bar).textColor())
	}
	return css.String()
}
