package kit

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"

	"muster/internal/infra/input"
	"muster/internal/web/auth"
)

// Password is the password of every test account.
const Password = "marmalade otter lantern"

// JSON is a request body.
type JSON = map[string]any

// User is one person, with an API token and a browser that follows no redirects.
type User struct {
	Name, Email, Token string
	// Header is added to every request.
	Header http.Header

	site   *Site
	client *http.Client
	// needsBrowserSignIn is set until the browser has signed in, which most tests never need.
	needsBrowserSignIn bool
}

// Visitor is an adult with no account, who has answered the age question.
func (s *Site) Visitor() *User {
	u := s.VisitorWithoutAge()
	home, _ := url.Parse(s.URL) // it was made by the test server
	u.client.Jar.SetCookies(home, []*http.Cookie{{Name: auth.AgeCookie, Value: "1980-01-01"}})
	return u
}

// VisitorWithoutAge is someone with no account who has not answered the age question.
func (s *Site) VisitorWithoutAge() *User {
	jar, _ := cookiejar.New(nil) // it cannot fail without options
	return &User{site: s, Header: http.Header{}, client: &http.Client{
		Jar: jar, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

// EmailOf is the address that Register gives a name.
func EmailOf(name string) string {
	return strings.ReplaceAll(input.Fold(name), " ", ".") + "@example.org"
}

// Register makes an account, verified if the site sends mail.
func (s *Site) Register(name string) *User {
	s.T.Helper()
	u := s.Unverified(name, EmailOf(name))
	if s.SMTP != nil {
		u.Verify()
	}
	return u
}

// Unverified makes an account and signs in to it, without verifying its address.
func (s *Site) Unverified(name, email string) *User {
	s.T.Helper()
	u := s.Visitor()
	u.Name = name
	u.Email = strings.ToLower(email)
	u.Call("POST /api/accounts", JSON{"name": name, "email": email, "password": Password}).Want(201)
	return u.SignIn()
}

// At is the same person, with the same token and cookies, using another site.
func (u *User) At(s *Site) *User {
	there := *u
	there.site = s
	return &there
}

// Verify follows the link that was sent on registering.
func (u *User) Verify() *User {
	u.site.T.Helper()
	u.Call("POST /api/me/email/verify", JSON{"token": u.site.LastMail(u.Email, "Verify").Token()}).Want(204)
	return u
}

// SignIn gets a new API token, and has the browser sign in before its next request.
func (u *User) SignIn() *User {
	u.site.T.Helper()
	u.Token = u.Call("POST /api/sessions", JSON{"email": u.Email, "password": Password}).Want(201).Str("token")
	u.needsBrowserSignIn = true
	return u
}

// PlatformAdmin registers someone who runs the site.
func (s *Site) PlatformAdmin() *User {
	s.T.Helper()
	u := s.Register("Olive Operator")
	if err := s.Accounts.GrantPlatformAdmin(s.T.Context(), u.Email); err != nil {
		s.T.Fatal(err)
	}
	return u
}

// Call uses the API. route is "METHOD /path"; a body is sent as JSON unless it is a string.
func (u *User) Call(route string, body ...any) Reply {
	u.site.T.Helper()
	var content []byte
	if len(body) > 0 {
		if raw, ok := body[0].(string); ok {
			content = []byte(raw)
		} else {
			content, _ = json.Marshal(body[0]) // test bodies are plain data
		}
	}
	return u.Raw(route, "application/json", content)
}

// Open fetches a page.
func (u *User) Open(path string) Reply {
	u.site.T.Helper()
	return u.Raw("GET "+path, "", nil)
}

// Send posts a form of names and values.
func (u *User) Send(path string, namesAndValues ...string) Reply {
	u.site.T.Helper()
	form := url.Values{}
	for i := 0; i < len(namesAndValues); i += 2 {
		form.Add(namesAndValues[i], namesAndValues[i+1])
	}
	return u.Raw("POST "+path, "application/x-www-form-urlencoded", []byte(form.Encode()))
}

// Raw sends any request: with the token under /api/, and with cookies elsewhere.
func (u *User) Raw(route, contentType string, content []byte) Reply {
	t := u.site.T
	t.Helper()
	method, path, _ := strings.Cut(route, " ")
	req, err := http.NewRequestWithContext(t.Context(), method, u.site.URL+path, bytes.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	req.Header = u.Header.Clone()
	req.Host = u.Header.Get("Host")
	if contentType != "" {
		req.Header.Set("Content-Type", contentType)
	}
	if toAPI := strings.HasPrefix(path, "/api/"); toAPI && u.Token != "" {
		req.Header.Set("Authorization", "Bearer "+u.Token)
	} else if !toAPI && u.needsBrowserSignIn {
		u.needsBrowserSignIn = false
		u.Send("/login", "email", u.Email, "password", Password).Want(303)
	}
	response, err := u.client.Do(req)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return Reply{Status: response.StatusCode, Header: response.Header, Body: string(body), route: route, user: u}
}
