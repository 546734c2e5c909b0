package kit

import (
	"html"
	"net/http"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// Reply is a response to check. Each check returns the reply, so that checks can be chained.
type Reply struct {
	Status int
	Header http.Header
	Body   string

	route string
	// statusChecked is set once a check has said which status it expects.
	statusChecked bool
	user          *User
}

func (r Reply) fail(format string, args ...any) {
	t := r.user.site.T
	t.Helper()
	body := r.Body
	if _, main, ok := strings.Cut(body, "<main"); ok {
		body = main
	}
	t.Fatalf(
		"%s as %q: "+format+"\n%d %s\n%.2500s",
		slices.Concat([]any{r.route, r.user.Name}, args, []any{r.Status, r.Header.Get("Location"), body})...)
}

// Want checks the status.
func (r Reply) Want(status int) Reply {
	r.user.site.T.Helper()
	if r.Status != status {
		r.fail("want status %d", status)
	}
	r.statusChecked = true
	return r
}

// WantAny checks that the status is one of several.
func (r Reply) WantAny(statuses ...int) Reply {
	r.user.site.T.Helper()
	if !slices.Contains(statuses, r.Status) {
		r.fail("want one of the statuses %v", statuses)
	}
	r.statusChecked = true
	return r
}

// RedirectsTo checks for a redirect to an address that starts with prefix.
func (r Reply) RedirectsTo(prefix string) Reply {
	r.user.site.T.Helper()
	if r.Status != http.StatusSeeOther || !strings.HasPrefix(r.Header.Get("Location"), prefix) {
		r.fail("want a redirect to %s", prefix)
	}
	r.statusChecked = true
	return r
}

// Follow goes wherever redirects lead.
func (r Reply) Follow() Reply {
	r.user.site.T.Helper()
	for hops := 0; r.Status == http.StatusSeeOther && hops < 10; hops++ {
		r = r.user.Open(r.Header.Get("Location"))
	}
	return r
}

// Shows reports whether the body holds text, as it is or escaped for HTML.
func (r Reply) Shows(text string) bool {
	return strings.Contains(r.Body, text) || strings.Contains(r.Body, html.EscapeString(text))
}

// Has checks that the body shows each text.
func (r Reply) Has(texts ...string) Reply {
	r.user.site.T.Helper()
	for _, text := range texts {
		if !r.Shows(text) {
			r.fail("want it to contain %q", text)
		}
	}
	return r
}

// Lacks checks that the body shows none of the texts. An error page lacks them too, so the status must be a success
// unless Want has named another.
func (r Reply) Lacks(texts ...string) Reply {
	r.user.site.T.Helper()
	if !r.statusChecked && r.Status >= http.StatusMultipleChoices {
		r.fail("want a success, or a Want before Lacks")
	}
	for _, text := range texts {
		if r.Shows(text) {
			r.fail("it must not contain %q", text)
		}
	}
	return r
}

// Str reads a value by its gjson path, such as items.0.id, which must exist.
func (r Reply) Str(path string) string {
	r.user.site.T.Helper()
	value := gjson.Get(r.Body, path)
	if !value.Exists() {
		r.fail("want a value at %s", path)
	}
	return value.String()
}

// Is checks pairs of a gjson path and its value.
func (r Reply) Is(pathsAndValues ...string) Reply {
	r.user.site.T.Helper()
	for i := 0; i < len(pathsAndValues); i += 2 {
		if got := r.Str(pathsAndValues[i]); got != pathsAndValues[i+1] {
			r.fail("%s is %q, want %q", pathsAndValues[i], got, pathsAndValues[i+1])
		}
	}
	return r
}

// Refuses checks for a 422 about one field.
func (r Reply) Refuses(field, because string) Reply {
	r.user.site.T.Helper()
	return r.Want(http.StatusUnprocessableEntity).Is("errors.0.field", field).Has(because)
}

// Statuses lists the replies' statuses in rising order.
func Statuses(replies []Reply) []int {
	statuses := make([]int, len(replies))
	for i, r := range replies {
		statuses[i] = r.Status
	}
	slices.Sort(statuses)
	return statuses
}
