// Package browser walks people through Muster in headless Chromium.
package browser

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"muster/e2e/kit"
	"muster/internal/infra/db/dbtest"
)

// eachScreen runs test at phone width on SQLite and at desktop width on PostgreSQL.
func eachScreen(
	t *testing.T,
	test func(t *testing.T, s *kit.Site, open func(path string) *tab),
	options ...kit.Option,
) {
	for _, width := range []int64{390, 1280} {
		t.Run(fmt.Sprint(width), func(t *testing.T) {
			database := dbtest.SQLite(t)
			if width > 500 && os.Getenv(dbtest.ClusterVariable) != "" {
				database = dbtest.Postgres(t)
			}
			s := kit.Start(t, database, options...)
			test(t, s, func(path string) *tab { return newTab(t, s, width).visit(path) })
		})
	}
}

// tab is one person's browser. Every page that it is shown is checked by axe-core.
type tab struct {
	t    *testing.T
	ctx  context.Context
	site *kit.Site
	axe  string
	// refusing is set while a form is expected to be refused, which Chromium logs.
	refusing chan struct{}
}

func newTab(t *testing.T, s *kit.Site, width int64) *tab {
	axe, err := os.ReadFile("../../tools/node_modules/axe-core/axe.min.js")
	if os.Getenv("MUSTER_TEST_BROWSER") == "" || err != nil {
		dbtest.Skip(t, "no Chromium or axe-core: install the chromium and npm packages and run make test")
	}
	options := append(
		chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(os.Getenv("MUSTER_TEST_BROWSER")),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Env("TZ=America/Denver"),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"),
	)
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stopClock := context.WithTimeout(context.Background(), 15*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	b := &tab{t: t, ctx: ctx, site: s, axe: string(axe), refusing: make(chan struct{}, 10)}
	b.do(chromedp.EmulateViewport(width, 800))
	messages := chromedp.Console(ctx)
	drained := make(chan struct{})
	go func() {
		defer close(drained)
		for m, err := range messages {
			if err == nil && (m.Type == chromedp.ConsoleError || m.IsException()) && !b.expected(m.Text) {
				t.Errorf("console error: %s", m)
			}
		}
	}()
	t.Cleanup(func() { closeTab(); stopBrowser(); stopClock(); <-drained })
	return b
}

func (b *tab) expected(message string) bool {
	if !strings.Contains(message, "status of 4") || len(b.refusing) == 0 {
		return false
	}
	<-b.refusing
	return true
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

// patience is how long any one step may take, on a machine that is busy with other tests.
const patience = 90 * time.Second

// retry repeats a step until it works. A page can be replaced at any moment, which fails whatever was looking at it.
func (b *tab) retry(what string, step func() error) {
	b.t.Helper()
	deadline := time.Now().Add(patience)
	for {
		err := step()
		if err == nil {
			return
		}
		if time.Now().After(deadline) || b.ctx.Err() != nil {
			page, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string](`location.href + "\n" + document.body.innerText`))
			b.t.Fatalf("gave up on %.300s: %v, on:\n%s", what, err, page)
		}
		time.Sleep(40 * time.Millisecond)
	}
}

// eval runs script on a page that has finished loading, and runs it again if it throws.
func eval[T any](b *tab, expression string) T {
	b.t.Helper()
	var value T
	b.retry(expression, func() (err error) {
		script := `if (document.readyState !== "complete") throw new Error("the page is loading");` + expression
		value, err = chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
		return err
	})
	return value
}

// until waits for a condition, through any navigation that is under way.
func (b *tab) until(condition string) {
	b.t.Helper()
	eval[bool](b, `if (!(`+condition+`)) throw new Error("it is not so"); true`)
}

func (b *tab) visit(path string) *tab {
	b.t.Helper()
	// A navigation that is still under way can cancel this one.
	b.retry("visiting "+path, func() error { return chromedp.Do(b.ctx, chromedp.Navigate(b.site.URL+path)) })
	return b
}

// find is script for the first visible match whose text is, or else starts, as given, within any open dialog.
func find(selector, text string) string {
	return fmt.Sprintf(`[...(document.querySelector("dialog[open], :popover-open") ?? document).querySelectorAll(%q)]`+
		`.map((e) => [e, e.innerText.trim().replace(/\s+/g, " ")]).filter(([e, text]) => e.checkVisibility() && `+
		`text.startsWith(%[2]q))`+
		`.sort(([, a], [, b]) => (b === %[2]q) - (a === %[2]q))[0]?.[0]`, selector, text)
}

// press clicks a link, button or label with the mouse.
func (b *tab) press(text string) *tab {
	b.t.Helper()
	target := "(" + find(
		"main a, main button, dialog a, dialog button, label, summary, [role=option]",
		text,
	) + " ?? " + find("a, button", text) + ")"
	// Finding, scrolling and measuring are one script, so the element cannot go in between. It throws, and so is run
	// again, while the element is missing, disabled, moving or covered.
	at := eval[[]float64](b, `(async () => {
		const element = `+target+`;
		element.scrollIntoView({block: "center", behavior: "instant"});
		const middle = () => {
			const box = element.getClientRects()[0];
			return [box.x + box.width / 2, box.y + box.height / 2];
		};
		const before = middle();
		await new Promise(requestAnimationFrame);
		const now = middle();
		if (element.disabled || String(now) !== String(before)) throw new Error("it is not ready");
		const hit = document.elementFromPoint(...now);
		if (!element.contains(hit) && hit !== element.control) throw new Error("it is covered by " + hit.outerHTML);
		return now;
	})()`)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	return b
}

// pressRefused sends a form that should come back with its error summary focused.
func (b *tab) pressRefused(text, message string) *tab {
	b.t.Helper()
	b.refusing <- struct{}{}
	b.press(text).see(message).until(`document.activeElement.matches(".error-summary")`)
	return b
}

// fill types into fields, given as labels and values.
func (b *tab) fill(labelsAndValues ...string) *tab {
	b.t.Helper()
	for i := 0; i < len(labelsAndValues); i += 2 {
		field := find("label", labelsAndValues[i]) + "?.control"
		typed := labelsAndValues[i+1]
		b.retry("typing into "+labelsAndValues[i], func() error {
			eval[bool](b,
				`(() => { const e = `+field+`; e.focus(); e.value = ""; return window.typingInto = e, true; })()`)
			b.do(chromedp.KeyEvent(typed))
			// A field that was replaced lost what was typed. One that was sent with Enter is meant to go.
			if strings.ContainsAny(typed, "\r\n") || eval[bool](b, `Boolean(window.typingInto?.isConnected)`) {
				return nil
			}
			return errors.New("the field was replaced")
		})
	}
	return b
}

func (b *tab) value(label string) string {
	return eval[string](b, find("label", label)+".control.value")
}

// see waits for text, then checks the page for accessibility and sideways scrolling.
func (b *tab) see(text string) *tab {
	b.t.Helper()
	b.until(fmt.Sprintf(`document.body.innerText.includes(%q)`, text))
	const audit = `axe.run({rules: {"target-size": {enabled: true}}, preload: false})
		.then((r) => r.violations.map((v) => v.id + ": " + v.nodes.map((n) => n.html).join(" ")))`
	var violations []string
	b.retry("checking accessibility", func() (err error) {
		if !eval[bool](b, `"axe" in window`) {
			eval[bool](b, b.axe+"; true")
		}
		violations, err = chromedp.Run(b.ctx, chromedp.Evaluate[[]string](audit, chromedp.EvalAwaitPromise))
		return err
	})
	if len(violations) > 0 || eval[bool](b, `document.documentElement.scrollWidth > innerWidth`) {
		b.t.Errorf("the page with %q scrolls sideways or has violations:\n%s", text, strings.Join(violations, "\n"))
	}
	if folder := os.Getenv("MUSTER_TEST_SCREENSHOTS"); folder != "" {
		b.save(folder, text)
	}
	return b
}

func (b *tab) save(folder, text string) {
	image, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
	if err == nil {
		err = os.WriteFile(
			filepath.Join(folder, strings.NewReplacer("/", "-", " ", "-").Replace(b.t.Name()+" "+text)+".png"),
			image,
			0o644,
		)
	}
	if err != nil {
		b.t.Error(err)
	}
}

// menu opens a page from the navigation, which on a phone is behind a button.
func (b *tab) menu(label string) *tab {
	b.t.Helper()
	if eval[bool](b, `document.querySelector(".menu-button").checkVisibility()`) {
		b.press("Menu")
	}
	eval[bool](b, find(".menu a", label)+".click(), true")
	return b
}
