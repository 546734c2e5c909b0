// Package formui draws and reads the forms that leaders build.
package formui

import (
	"net/url"
	"strings"

	"muster/internal/feature/form"
	"muster/internal/web/ui"
)

// Given reads the answers from a form that Fields drew.
func Given(sent url.Values) form.Given {
	given := form.Given{}
	for name := range sent {
		if id, ok := strings.CutPrefix(name, form.FieldPrefix); ok {
			given[id] = sent.Get(name)
		}
	}
	return given
}

// Show is an answer as people read it.
func Show(a form.Answer) string {
	switch a.Kind {
	case form.Date:
		return ui.Date(a.Value)
	case form.YesNo:
		return map[string]string{"yes": "Yes", "no": "No"}[a.Value]
	default:
		return a.Value
	}
}

func readDraft(sent url.Values) form.Draft {
	return form.Draft{
		Label: sent.Get("label"), Kind: form.Kind(sent.Get("kind")),
		Choices: form.SplitChoices(sent.Get("choices")), Required: sent.Get("required") != "",
	}
}
