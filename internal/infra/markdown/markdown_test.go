package markdown

import (
	"strings"
	"testing"
)

func TestMarkdownStaysInert(t *testing.T) {
	for _, source := range []string{
		"<script>alert(1)</script>", "a <img src=x onerror=alert(1)>", "[a](javascript:alert(1))",
		"[a](JaVa&#115;cript&colon;alert(1))",
		"<javascript:alert(1)>", "![a](data:image/svg+xml,x)", "[a](vbscript:x)", "[a](\x01javascript:x)",
		"| a |\n| - |\n| <svg onload=x> |",
	} {
		out := HTML(source, 2)
		if strings.Contains(out, "<a ") || strings.Contains(out, "<s") ||
			strings.Contains(out, "<img") {
			t.Errorf("%q became %s", source, out)
		}
	}
}

func TestMarkdownIsRendered(t *testing.T) {
	out := HTML(
		"# Packing\n#### Small\n**Boots** and <b>\nsee example: https://example.org ![map](https://example.org/m.png)",
		3,
	)
	for _, want := range []string{
		"<h3>Packing",
		"<h4>Small",
		"<strong>Boots",
		"&lt;b&gt;<br>",
		`<a href="https://example.org">`,
		`m.png">Picture: map</a>`,
	} {
		if !strings.Contains(out, want) {
			t.Errorf("no %q in %s", want, out)
		}
	}
}
