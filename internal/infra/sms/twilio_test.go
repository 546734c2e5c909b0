package sms

import (
	"io"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
)

func TestATextGoesWithoutACallbackThatTwilioRefuses(t *testing.T) {
	var sent atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("StatusCallback") != "" {
			w.WriteHeader(http.StatusBadRequest)
			_, _ = io.WriteString(w, `{"code": 21609}`)
			return
		}
		sent.Add(1)
	}))
	defer server.Close()

	err := Twilio{URL: server.URL}.Send(t.Context(), "+12175550100", "Hello", "http://muster.internal/report")
	if err != nil || sent.Load() != 1 {
		t.Errorf("%d texts were sent: %v", sent.Load(), err)
	}
}
