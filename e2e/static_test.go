package e2e

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A script that looks for an attribute which no page has does nothing, and says nothing.
func TestEveryAttributeThatAScriptLooksForIsOnAPage(t *testing.T) {
	t.Parallel()
	pages := strings.Join(slices.Collect(maps.Values(sources(t, ".templ"))), "\n")
	selector := regexp.MustCompile(`\[(data-[a-z-]+)`)
	found := 0
	for name, script := range sources(t, ".js") {
		for _, match := range selector.FindAllStringSubmatch(script, -1) {
			found++
			if !regexp.MustCompile(match[1] + `[^a-z-]`).MatchString(pages) {
				t.Errorf("%s looks for %s, which no page has", name, match[1])
			}
		}
	}
	if found == 0 {
		t.Error("no script looks for an attribute, so this search has stopped working")
	}
}

func TestEveryClassThatAPageSwitchesOnIsStyled(t *testing.T) {
	t.Parallel()
	styles := strings.Join(slices.Collect(maps.Values(sources(t, ".css"))), "\n")
	switched := regexp.MustCompile(`templ\.KV\("([a-z-]+)",`)
	for name, page := range sources(t, ".templ") {
		for _, match := range switched.FindAllStringSubmatch(page, -1) {
			if !regexp.MustCompile(`\.` + match[1] + `[^a-z-]`).MatchString(styles) {
				t.Errorf("%s switches on the class %s, which no stylesheet has", name, match[1])
			}
		}
	}
}
