package mail

import (
	"bufio"
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

// scripted starts a server on loopback. replies holds its answer to each line that starts with a key, and "." stands
// for the end of a message. It agrees to everything else.
func scripted(t *testing.T, replies map[string]string) (address string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go converse(conn, replies)
		}
	}()
	return listener.Addr().String()
}

func converse(conn net.Conn, replies map[string]string) {
	defer conn.Close()
	usual := map[string]string{
		"EHLO": "250-sample\r\n250 AUTH NTLM CRAM-MD5 PLAIN XOAUTH2",
		"AUTH": "535 5.7.8 Wrong login",
		"DATA": "354 Go on",
		"QUIT": "221 Bye",
	}
	_, _ = io.WriteString(conn, "220 sample\r\n")
	isInMessage := false
	for lines := bufio.NewScanner(conn); lines.Scan(); {
		line := lines.Text()
		if isInMessage && line != "." {
			continue
		}
		isInMessage = line == "DATA"
		reply := "250 OK"
		for _, script := range []map[string]string{usual, replies} {
			for start, answer := range script {
				if strings.HasPrefix(line, start) {
					reply = answer
				}
			}
		}
		_, _ = io.WriteString(conn, reply+"\r\n")
	}
}

func parse(t *testing.T, url string) *SMTP {
	s, err := ParseSMTP(url, "muster@example.org")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestOnlyABadAddressIsBlamedOnTheRecipient(t *testing.T) {
	const to = "sender@example.org"
	cases := []struct {
		step, reply string
		want        culprit
	}{
		{step: "RCPT", reply: "550 5.1.1 <" + to + ">: User unknown in relay recipient table", want: onRecipient},
		{step: "RCPT", reply: "501 5.1.3 Bad address syntax", want: onRecipient},
		{step: "RCPT", reply: "550 No such user here", want: onRecipient},
		{step: "RCPT", reply: "550 5.1.0 Sender address rejected: User unknown", want: onMessage},
		{step: "RCPT", reply: "550 Sender verify failed", want: onMessage},
		{step: "RCPT", reply: "550 relay not permitted", want: onMessage},
		{step: "RCPT", reply: "554 5.7.1 Relay access denied", want: onMessage},
		{step: "RCPT", reply: "550 Something that we have never seen", want: onMessage},
		{step: "RCPT", reply: "450 4.2.0 Greylisted", want: onMessageForNow},
		{step: "RCPT", reply: "530 5.7.0 Authentication required", want: onMessage},
		{step: "RCPT", reply: "550 Requested action not taken: mailbox unavailable", want: onMessage},
		{step: ".", reply: "not a reply", want: onMessageForNow},
		{step: ".", reply: "554 Message rejected", want: onMessage},
		{step: "MAIL", reply: "550 5.1.8 Bad sender", want: onServer},
		{step: "MAIL", reply: "421 4.4.2 Too many messages", want: onServer},
	}
	for _, c := range cases {
		t.Run(c.reply, func(t *testing.T) {
			err := parse(t, "smtp://"+scripted(t, map[string]string{c.step: c.reply})).SendTest(t.Context(), to)
			if got := blame(err, to); err == nil || got != c.want {
				t.Errorf("%v was read as %d, want %d", err, got, c.want)
			}
		})
	}
}

func TestTheCheckTriesTheSender(t *testing.T) {
	for reply, passes := range map[string]bool{
		"250 OK":                            true,
		"550 5.1.1 No such user":            true,
		"550 5.1.0 Sender address rejected": false,
		"554 5.7.1 Relay access denied":     false,
	} {
		err := parse(t, "smtp://"+scripted(t, map[string]string{"RCPT": reply})).Check(t.Context())
		if (err == nil) != passes {
			t.Errorf("%s: %v", reply, err)
		}
	}
}

func TestTheLoginMethodCanBeChosen(t *testing.T) {
	tokens := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		fmt.Fprintf(w, `{"access_token": "%s-%s"}`, r.FormValue("client_id"), r.FormValue("client_secret"))
	}))
	defer tokens.Close()
	encode := func(text string) string { return base64.StdEncoding.EncodeToString([]byte(text)) }
	for query, accepted := range map[string]string{
		"":              "AUTH PLAIN " + encode("\x00ada\x00secret"),
		"auth=cram-md5": "AUTH CRAM-MD5",
		"auth=xoauth2&client_id=app&token_url=" + tokens.URL: "AUTH XOAUTH2 " +
			encode("user=ada\x01auth=Bearer app-secret\x01\x01"),
	} {
		address := scripted(t, map[string]string{accepted: "235 Welcome"})
		if err := parse(t, "smtp://ada:secret@"+address+"?"+query).Check(t.Context()); err != nil {
			t.Errorf("%s: %v", query, err)
		}
		if err := parse(t, "smtp://ada:secret@"+address+"?auth=ntlm").Check(t.Context()); err == nil {
			t.Errorf("%s: a method that the server refuses was accepted", query)
		}
	}
}

func TestSettingsInTheURL(t *testing.T) {
	if gap := parse(t, "smtp://localhost?per_minute=30").gap; gap != 2*time.Second {
		t.Errorf("30 a minute leaves %v between messages", gap)
	}
	for query, want := range map[string]string{
		"per_minute=0": "from 1 to 6000",
		"auth=magic":   "auth must be",
		"auth=xoauth2": "token_url",
		"auth=xoauth2&client_id=app&token_url=http://example.org": "https://",
	} {
		_, err := ParseSMTP("smtp://ada:secret@localhost?"+query, "muster@example.org")
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s: got %v, want %q", query, err, want)
		}
	}
}
