package observe

import (
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestAPanicIsAnsweredAndLoggedUnderItsID(t *testing.T) {
	var logged strings.Builder
	log := slog.New(WithIDs(slog.NewTextHandler(&logged, nil)))
	mux := http.NewServeMux()
	reply := httptest.NewRecorder()
	mux.HandleFunc("GET /reset/{token}", func(http.ResponseWriter, *http.Request) { panic("broken") })
	request := httptest.NewRequest(http.MethodGet, "/reset/private?q=private", nil)
	request.Header.Set(IDHeader, "private")
	Handler(mux, log, LogRequests(log)).ServeHTTP(reply, request)
	ServerLog(log).Print("http: TLS handshake error from 192.0.2.7:5123: read tcp [2001:db8::7]:5123: EOF")

	id := reply.Header().Get(IDHeader)
	text := logged.String()
	if reply.Code != 500 || len(id) != 12 || !strings.Contains(reply.Body.String(), id) ||
		strings.Contains(reply.Body.String(), "broken") {
		t.Errorf("%d %q %s", reply.Code, id, reply.Body)
	}
	if strings.Count(text, "request="+id) != 2 || !strings.Contains(text, `route="GET /reset/{token}" status=500`) ||
		!strings.Contains(text, "handshake") {
		t.Errorf("logged:\n%s", text)
	}
	for _, private := range []string{"private", "192.0.2.7", "2001:db8"} {
		if strings.Contains(text, private) {
			t.Errorf("%q was logged:\n%s", private, text)
		}
	}
}
