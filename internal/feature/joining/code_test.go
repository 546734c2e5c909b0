package joining

import "testing"

func TestCodesAreReadHoweverTheyAreTyped(t *testing.T) {
	for _, typed := range []string{
		"0125-8V1A", "01258v1a", " 0125 – 8v1a\n", "OIZS-BULA", "qlzs.buia", "０１２５８Ｖ１Ａ",
		"https://example.org/join/01258V1A?from=poster",
	} {
		if got := NormalizeCode(typed); got != "01258V1A" {
			t.Errorf("%q was read as %q", typed, got)
		}
	}
	if got := NormalizeCode(codeAlphabet); got != codeAlphabet {
		t.Errorf("a code could hold a character that is read as another: %s", got)
	}
}
