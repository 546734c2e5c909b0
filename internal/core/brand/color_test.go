package brand

import (
	"strings"
	"testing"
)

func TestNoColorMakesAPageUnreadable(t *testing.T) {
	for n := range 16 * 16 * 16 {
		c := color{float64(n / 256 * 17), float64(n / 16 % 16 * 17), float64(n % 16 * 17)}
		light := c.readableOn(lightBackground)
		dark := c.readableOn(darkBackground)
		for _, pair := range [][2]color{
			{light, white},
			{light, white.mix(light, 0.1)},
			{dark, black},
			{dark, darkSurface.mix(dark, 0.12)},
			{c, c.textColor()},
		} {
			if got := contrast(pair[0], pair[1]); got < leastContrast {
				t.Fatalf("%s: %s on %s has contrast %.2f", c, pair[0], pair[1], got)
			}
		}
	}
	css := Stylesheet("1D6252", "red}body{")
	if !strings.Contains(css, "--accent:#1d6252") ||
		strings.Contains(css, "body") {
		t.Error(css)
	}
}
