package e2e

import (
	"encoding/json"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"muster/e2e/kit"
)

var (
	garbage   = []string{"a\x00b", "\xff\xfe", strings.Repeat("é", 5000), "-1", "' OR 1=1 --", "99999999999999999999"}
	fieldName = regexp.MustCompile(`<(?:input|select|textarea|button)[^>]* name="([^"_][^"]*)"`)
)

// Every field of every route is found by itself: on the page, or in the OpenAPI description.
func TestMalformedInputNeverCausesAServerError(t *testing.T) {
	table := readAccessTable(t)
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		w := newWorld(s)
		admin := w.church.Admin
		if err := s.Accounts.GrantPlatformAdmin(t.Context(), admin.Email); err != nil {
			t.Fatal(err)
		}
		spec := admin.Call("GET /api/openapi.json").Want(200).Body
		for _, e := range table {
			if e.signsOut || strings.HasPrefix(e.route, "DELETE /api/sessions") ||
				strings.Contains(e.route, "/sessions/{id}") {
				continue
			}
			route := w.fill(e.route)
			method, path, _ := strings.Cut(route, " ")
			var replies []kit.Reply
			for _, junk := range garbage {
				escaped := url.QueryEscape(junk[:min(len(junk), 900)])
				odd := strings.ReplaceAll(e.route, "{slug}", escaped)
				replies = append(replies, admin.Raw(wildcard.ReplaceAllString(odd, "$1/"+escaped), "", nil))
				replies = append(replies,
					admin.Raw(
						wildcard.ReplaceAllString(
							strings.ReplaceAll(e.route, "{slug}", w.church.Slug),
							"$1/"+escaped,
						)+"?"+everyParameter(escaped),
						"",
						nil,
					))
			}
			switch {
			case method == "GET" || method == "DELETE":
			case strings.HasPrefix(path, "/api/"):
				replies = append(replies, garbleJSON(admin, route, bodyFields(spec, e.route))...)
			default:
				replies = append(replies, garbleForm(admin, path)...)
			}
			for _, reply := range replies {
				if reply.Status >= 500 {
					t.Errorf("%s: %d", e.route, reply.Status)
				}
			}
		}
		w.church.Call("GET /people").Want(200)
	})
}

func everyParameter(value string) string {
	return strings.Join(
		strings.Fields("q after next slug name city number zip council organization kind to"),
		"="+value+"&",
	) + "=" + value
}

func bodyFields(spec, route string) (fields []string) {
	method, path, _ := strings.Cut(route, " ")
	schema := gjson.Get(
		spec,
		"paths."+gjson.Escape(path)+"."+strings.ToLower(method)+`.requestBody.content.application/json.schema.$ref`,
	).String()
	for _, key := range gjson.Get(
		spec,
		"components.schemas."+strings.TrimPrefix(schema, "#/components/schemas/")+".properties.@keys",
	).Array() {
		fields = append(fields, key.String())
	}
	return fields
}

func garbleJSON(u *kit.User, route string, fields []string) (replies []kit.Reply) {
	for _, raw := range []string{"{", "null", "[]", `"x"`, strings.Repeat("[", 20000)} {
		replies = append(replies, u.Call(route, raw))
	}
	for _, field := range fields {
		for _, value := range []any{
			garbage[0],
			garbage[2],
			nil,
			-1,
			json.Number("1e99"),
			[]any{garbage[0], nil},
			obj{garbage[0]: []any{}},
		} {
			replies = append(replies, u.Call(route, obj{field: value}))
		}
	}
	return replies
}

func garbleForm(u *kit.User, path string) (replies []kit.Reply) {
	fields := fieldName.FindAllStringSubmatch(u.Open(path).Body, -1)
	for _, junk := range garbage {
		var form []string
		for _, field := range fields {
			form = append(form, field[1], junk)
		}
		replies = append(replies, u.Send(path, form...))
	}
	return append(replies, u.Raw("POST "+path, "multipart/form-data; boundary=x", []byte("--x\r\nbroken")))
}

func TestRefusalsNameTheCause(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		u := s.Visitor()
		huge := strings.Repeat("x", 1<<20+1)
		refusal := u.Call("POST /api/accounts", obj{
			"name":     strings.Repeat("n", 121),
			"email":    "a@b",
			"password": kit.Password,
		})
		refusal.Refuses("name", "120 characters or fewer").
			Is("errors.1.field", "email", "status", "422", "code", "invalid")
		if got := refusal.Header.Get("Content-Type"); got != "application/problem+json" {
			t.Errorf("content type %s", got)
		}
		u.Call("POST /api/accounts", obj{"name": "a\x00", "password": kit.Password}).Refuses("name", "not text")
		u.Call("POST /api/accounts", obj{"nickname": "Pat", "password": kit.Password}).
			Refuses("nickname", "unexpected").
			Lacks(kit.Password)
		u.Call("POST /api/accounts", `{"password": "`+kit.Password).Want(400).Lacks(kit.Password)
		u.Call("POST /api/accounts", obj{"name": huge}).Want(413).Is("code", "too_large")
		u.Raw("POST /api/accounts", "text/plain", []byte("{}")).Want(415).Has("application/json")
		u.Call("PUT /api/accounts").Want(405)
		u.Call("GET /api/nothing").Want(404).Has("openapi.json")
		u.Send("/register", "name", huge).Want(413).Has("1 MB")
		u.Raw("POST /register", "application/x-www-form-urlencoded", []byte("name=%zz")).Want(400)
		u.Open("/no-such-church/admin-portal").Want(404)
	})
}
