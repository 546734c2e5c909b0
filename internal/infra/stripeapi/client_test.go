package stripeapi

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stripe/stripe-go/v85"
)

func TestAmountsAreInStripesUnits(t *testing.T) {
	for currency, want := range map[string]int64{"USD": 1, "jpy": 1, "KWD": 1, "ISK": 100, "UGX": 100} {
		if got := unit(currency); got != want {
			t.Errorf("%s: %d, want %d", currency, got, want)
		}
	}
}

func startMock(t *testing.T) string {
	binary := os.Getenv("MUSTER_TEST_STRIPE_MOCK")
	if binary == "" {
		t.Skip("make test sets MUSTER_TEST_STRIPE_MOCK")
	}
	mock := exec.CommandContext(t.Context(), binary, "-http-addr", "127.0.0.1:0", "-https-unix",
		filepath.Join(t.TempDir(), "s"))
	out, err := mock.StdoutPipe()
	if err == nil {
		err = mock.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = mock.Wait() })
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if _, port, found := strings.Cut(lines.Text(), "127.0.0.1:"); found {
			return "http://127.0.0.1:" + port
		}
	}
	t.Fatal("stripe-mock named no address")
	return ""
}

func TestRequestsFitStripesSpecification(t *testing.T) {
	c := At(startMock(t)).With("sk_test_sample")
	ctx := t.Context()
	check := func(what string, err error) {
		if err != nil {
			t.Errorf("%s: %v", what, err)
		}
	}
	for what, o := range map[string]Order{
		"payment": {Amount: 2500, Email: "a@example.org"},
		"saved":   {Amount: 2500, Customer: "cus_1"},
		"setup":   {Email: "a@example.org"},
	} {
		for currency := range BankDebits {
			o.Reference, o.Title, o.Currency, o.Banks = "r", "Dues", currency, true
			o.SuccessURL, o.CancelURL = "https://example.org/done", "https://example.org/back"
			_, _, err := c.Start(ctx, o)
			check(what+" in "+currency, err)
		}
	}
	_, err := c.Fetch(ctx, "cs_1")
	check("fetch", err)
	_, err = c.Returns(ctx, "pi_1")
	check("returns", err)
	check("refund", c.Refund(ctx, "r", "pi_1", 100, "USD"))
	check("forget", c.Forget(ctx, Method{Customer: "cus_1", ID: "pm_1"}))
	check("test", c.Test(ctx))

	wrong := &stripe.RefundCreateParams{}
	wrong.AddExtra("no_such_field", "1")
	if _, err := c.api.V1Refunds.Create(ctx, wrong); err == nil {
		t.Error("the mock accepts a request of the wrong shape")
	}
}
