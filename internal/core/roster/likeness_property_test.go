package roster

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"muster/internal/infra/seeded"
)

func TestMain(m *testing.M) { seeded.Main(m) }

func TestTwoNamesAgreeEquallyInEitherOrder(t *testing.T) {
	// A small alphabet makes near misses common.
	word := rapid.OneOf(rapid.StringMatching(`[abné]{1,7}`), rapid.SampledFrom([]string{"Liz", "Elizabeth", "Beth"}))
	rapid.Check(t, func(t *rapid.T) {
		a := NameOf(word.Draw(t, "given"), word.Draw(t, "family"))
		b := NameOf(word.Draw(t, "other given"), word.Draw(t, "other family"))
		given, family := a.Agreement(b)
		givenBack, familyBack := b.Agreement(a)
		if given != givenBack || family != familyBack {
			t.Errorf("%v and %v agree differently in each order", a, b)
		}
	})
}

func TestCaseAndAccentsNeverTellNamesApart(t *testing.T) {
	word := rapid.StringMatching(`[a-zéñü]{2,9}`)
	plain := strings.NewReplacer("é", "E", "ñ", "N", "ü", "U")
	rapid.Check(t, func(t *rapid.T) {
		first := word.Draw(t, "given")
		last := word.Draw(t, "family")
		given, family := NameOf(first, last).Agreement(NameOf(plain.Replace(first), strings.ToUpper(last)))
		if given != Same || family != Same {
			t.Errorf("they agree as %d and %d", given, family)
		}
	})
}
