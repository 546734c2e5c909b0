package ui

import (
	"context"
	"hash/crc32"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"
)

// OnceField carries a random value by which a double submit is recognized.
const OnceField = "_once"

// Field describes one input of any kind.
type Field struct {
	Name, Label, Hint string
	// Value is shown until the form has been sent; then what was typed is.
	Value string
	// Values is Value for a group of checkboxes.
	Values []string
	// Type is an input's type; text if empty.
	Type         string
	Autocomplete string
	Optional     bool
	Options      []Option
	Attrs        templ.Attributes
}

// Option is one choice of a select, or of a group of radios or checkboxes.
type Option struct{ Value, Label, Hint string }

// Multipart lets a Form carry files.
var Multipart = templ.Attributes{"enctype": "multipart/form-data"}

type formKey struct{}

// Form posts its children to action. If this is the form that was just refused,
// its fields show what was typed and what is wrong with it.
func Form(action string, attrs ...templ.Attributes) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		path, _, _ := strings.Cut(action, "?")
		merged := templ.Attributes{"class": "form", "method": "post"}
		for _, more := range attrs {
			for name, value := range more {
				merged[name] = value
			}
		}
		return form(action, merged).Render(context.WithValue(ctx, formKey{}, path), w)
	})
}

// fieldState is a field within the form being drawn.
type fieldState struct {
	Field
	id, problem string
}

func (f Field) stateIn(ctx context.Context) fieldState {
	shell := From(ctx)
	form, _ := ctx.Value(formKey{}).(string)
	s := fieldState{Field: f, id: fieldID(form, f.Name)}
	if shell.Problem == nil || form != shell.URL.EscapedPath() {
		return s
	}
	s.Value = strings.ToValidUTF8(shell.Sent.Get(f.Name), "\ufffd")
	s.Values = shell.Sent[f.Name]
	if f.Type == "password" {
		s.Value = ""
		if shell.Sent.Get(f.Name) != "" {
			s.Hint = "Type it again: for safety, a password is never sent back."
		}
	}
	for _, problem := range shell.Problem.Fields {
		if problem.Field == f.Name {
			s.problem = problem.Message
		}
	}
	return s
}

// fieldID is unique even when two forms on a page share a field's name.
func fieldID(form, name string) string {
	return name + "-" + strconv.FormatUint(uint64(crc32.ChecksumIEEE([]byte(form))), 36)
}

func (s fieldState) attrs() templ.Attributes {
	attrs := templ.Attributes{"id": s.id, "name": s.Name, "required": !s.Optional}
	for name, value := range s.Attrs {
		attrs[name] = value
	}
	if s.Autocomplete != "" {
		attrs["autocomplete"] = s.Autocomplete
	}
	if s.problem != "" {
		attrs["aria-invalid"] = "true"
	}
	if described := s.describedBy(); described != "" {
		attrs["aria-describedby"] = described
	}
	return attrs
}

func (s fieldState) describedBy() string {
	var ids []string
	if s.Hint != "" {
		ids = append(ids, s.id+"-hint")
	}
	if s.problem != "" {
		ids = append(ids, s.id+"-error")
	}
	return strings.Join(ids, " ")
}

func (s fieldState) chosen(value string) bool {
	return value == s.Value || slices.Contains(s.Values, value)
}

// optionID gives the first option the field's ID, for the error summary to link to.
func (s fieldState) optionID(i int) string {
	if i == 0 {
		return s.id
	}
	return s.id + "-" + strconv.Itoa(i)
}

// On returns the Field.Value of a checkbox that is checked or not.
func On(ticked bool) string {
	if ticked {
		return "on"
	}
	return ""
}
