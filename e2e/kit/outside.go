package kit

import (
	"crypto/hmac"
	"crypto/sha1"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/oauth2-proxy/mockoidc"

	"muster/internal/app"
	"muster/internal/infra/oidc"
	"muster/internal/infra/sms"
)

// PhotoPath is one of the photo package's sample pictures.
func PhotoPath(name string) string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(here), "../../internal/infra/photo/testdata", name)
}

// Photo reads the file at PhotoPath.
func Photo(t *testing.T, name string) []byte {
	content, err := os.ReadFile(PhotoPath(name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// WithOIDC gives the site a provider on loopback, with the key "oidc".
func WithOIDC(s *Site, config *app.Config) {
	var err error
	s.OIDC, err = mockoidc.Run()
	if err != nil {
		s.T.Fatal(err)
	}
	s.T.Cleanup(func() { _ = s.OIDC.Shutdown() })
	config.Providers = []*oidc.Provider{
		{
			Key:          "oidc",
			Name:         "Example ID",
			Issuer:       s.OIDC.Issuer(),
			ClientID:     s.OIDC.ClientID,
			ClientSecret: s.OIDC.ClientSecret,
		},
	}
}

// AtProvider signs in at the provider's address and returns the path that it sends the browser back to.
func (s *Site) AtProvider(address string, as mockoidc.MockUser) string {
	s.T.Helper()
	s.OIDC.QueueUser(&as)
	response, err := s.Visitor().client.Get(address)
	if err != nil {
		s.T.Fatal(err)
	}
	defer response.Body.Close()
	back, err := response.Location()
	if err != nil {
		s.T.Fatalf("the provider answered %d", response.StatusCode)
	}
	return back.RequestURI()
}

// Twilio stands in for Twilio's Messages resource.
type Twilio struct {
	// Down makes it answer every message with an outage.
	Down atomic.Bool

	mu       sync.Mutex
	accepted []url.Values
	refusals [][2]int
}

const twilioToken = "twilio-token"

// WithTwilio gives the site a Twilio on loopback.
func WithTwilio(s *Site, config *app.Config) {
	s.Twilio = new(Twilio)
	server := httptest.NewServer(s.Twilio)
	s.T.Cleanup(server.Close)
	config.Twilio = &sms.Twilio{AccountSID: "AC1", AuthToken: twilioToken, From: "+12175550199", URL: server.URL}
}

func (t *Twilio) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	t.mu.Lock()
	defer t.mu.Unlock()
	user, password, _ := r.BasicAuth()
	switch {
	case user != "AC1" || password != twilioToken || r.URL.Path != "/2010-04-01/Accounts/AC1/Messages.json" ||
		r.PostFormValue("From") == "":
		w.WriteHeader(http.StatusUnauthorized)
	case t.Down.Load():
		w.WriteHeader(http.StatusServiceUnavailable)
	case len(t.refusals) > 0:
		w.WriteHeader(t.refusals[0][0])
		fmt.Fprintf(w, `{"code": %d}`, t.refusals[0][1])
		t.refusals = t.refusals[1:]
	default:
		t.accepted = append(t.accepted, r.PostForm)
		w.WriteHeader(http.StatusCreated)
		fmt.Fprint(w, `{"status": "queued"}`)
	}
}

// RefuseNext answers the next message with a status and one of Twilio's error codes.
func (t *Twilio) RefuseNext(status, code int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.refusals = append(t.refusals, [2]int{status, code})
}

// Accepted lists the messages so far.
func (t *Twilio) Accepted() []url.Values {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.Clone(t.accepted)
}

// Sign returns Twilio's signature for a callback. The text is the callback's address followed by its sorted fields.
func (*Twilio) Sign(text string) string {
	mac := hmac.New(sha1.New, []byte(twilioToken))
	mac.Write([]byte(text))
	return base64.StdEncoding.EncodeToString(mac.Sum(nil))
}
