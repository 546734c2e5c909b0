package brand

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"muster/internal/infra/input"
)

// colour is red, green and blue from 0 to 255.
type colour [3]float64

var (
	white = colour{255, 255, 255}
	black = colour{}
	// The least contrasting grounds that an accent is read on, in each theme.
	lightGround = colour{226, 226, 222}
	darkGround  = colour{62, 61, 57}
	darkSurface = colour{33, 32, 28}
)

// leastContrast is WCAG's for text.
const leastContrast = 4.5

var hexColour = regexp.MustCompile(`^([0-9a-f]{3}){1,2}$`)

func cleanColour(check *input.Check, field, raw string) string {
	hex := strings.TrimPrefix(strings.ToLower(strings.TrimSpace(raw)), "#")
	switch {
	case hex == "":
		return ""
	case !hexColour.MatchString(hex):
		check.Fail(field, "Write the colour like #1d6252.")
	case len(hex) == 3:
		hex = string([]byte{hex[0], hex[0], hex[1], hex[1], hex[2], hex[2]})
	}
	return "#" + hex
}

func parse(hex string) colour {
	n, _ := strconv.ParseUint(strings.TrimPrefix(hex, "#"), 16, 32) // stored colours were checked
	return colour{float64(n >> 16), float64(n >> 8 & 255), float64(n & 255)}
}

func (c colour) String() string { return fmt.Sprintf("#%02x%02x%02x", int(c[0]), int(c[1]), int(c[2])) }

func (c colour) luminance() (sum float64) {
	for i, weight := range []float64{0.2126, 0.7152, 0.0722} {
		if v := c[i] / 255; v <= 0.04045 {
			sum += weight * v / 12.92
		} else {
			sum += weight * math.Pow((v+0.055)/1.055, 2.4)
		}
	}
	return sum
}

func contrast(a, b colour) float64 {
	return (max(a.luminance(), b.luminance()) + 0.05) / (min(a.luminance(), b.luminance()) + 0.05)
}

func (c colour) mix(other colour, share float64) colour {
	for i := range c {
		c[i] = math.Round(c[i] + (other[i]-c[i])*share)
	}
	return c
}

// ink is whichever of black and white reads better on c.
func (c colour) ink() colour {
	if contrast(c, white) >= contrast(c, black) {
		return white
	}
	return black
}

// readableOn darkens or lightens c no more than it must.
func (c colour) readableOn(ground colour) colour {
	for share := 0.0; share < 1; share += 0.02 {
		if mixed := c.mix(ground.ink(), share); contrast(mixed, ground) >= leastContrast {
			return mixed
		}
	}
	return ground.ink()
}

// Stylesheet sets the design tokens for two colours, either of which may be
// empty or invalid. It corrects contrast, so no choice can make a page unreadable.
func Stylesheet(accent, bar string) string {
	var check input.Check
	var css strings.Builder
	if accent = cleanColour(&check, "accent", accent); accent != "" && !check.Failed("accent") {
		light, dark := parse(accent).readableOn(lightGround), parse(accent).readableOn(darkGround)
		fmt.Fprintf(&css, ":root{--accent:%s;--accent-soft:%s}", light, white.mix(light, 0.1))
		fmt.Fprintf(&css, "@media screen and (prefers-color-scheme:dark){:root{--accent:%s;--on-accent:#000;--accent-soft:%s}}", dark, darkSurface.mix(dark, 0.12))
	}
	if bar = cleanColour(&check, "bar", bar); bar != "" && !check.Failed("bar") {
		fmt.Fprintf(&css, ":root{--bar:%s;--on-bar:%s}", bar, parse(bar).ink())
	}
	return css.String()
}
