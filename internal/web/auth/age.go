package auth

import (
	"cmp"
	"errors"
	"time"

	"muster/internal/core/account"
	"muster/internal/web/page"
)

const (
	registerTitle = "Create your account"
	agePath       = "/register/age"
	parentPath    = "/register/parent"
	// AgeCookie holds the answer to the age question: a birth date, or tooYoung.
	AgeCookie = "muster_age"
	tooYoung  = "young"
)

func ageRoutes(public page.Area) {
	public.Form(agePath, func(c *page.Context) error {
		if c.Cookie(AgeCookie) == tooYoung {
			return c.Redirect(parentPath)
		}
		return c.Render(agePage(registerTitle, c.Next()))
	}, answerAge)
	public.Form(parentPath, page.Show(parentPage()), func(c *page.Context) error {
		return c.Finish(c.Accounts.NotifyParent(c, c.Actor, c.Field("email")), parentPath+"?sent=1", "")
	})
	public.Form("/consent/{token}",
		page.View(
			func(c *page.Context) (string, error) { return c.Accounts.PeekParentNotice(c, c.Token()) },
			noticePage,
		),
		func(c *page.Context) error {
			err := c.Accounts.AnswerParentNotice(c, c.Token())
			if !c.Checked("register") {
				return c.Finish(err, "/", "Your address has been deleted. Your child has no account here.")
			}
			if err != nil {
				return err
			}
			c.TakeCookie(AgeCookie) // the family may share this device
			return c.Finish(err, "/register", "")
		})
}

// answerAge remembers a child's answer for a day, so that going back does not give a second try.
func answerAge(c *page.Context) error {
	birthdate, err := c.Accounts.ScreenAge(c.Field("birthdate"))
	if errors.Is(err, account.ErrTooYoung) || c.Cookie(AgeCookie) == tooYoung {
		c.SetCookie(AgeCookie, tooYoung, 24*time.Hour)
		return c.Redirect(parentPath)
	}
	if err != nil {
		return err
	}
	c.SetCookie(AgeCookie, birthdate, time.Hour)
	return c.Finish(err, cmp.Or(c.Next(), "/register"), "")
}

// Birthdate is this browser's answer to the age question, if it may register.
func Birthdate(c *page.Context) string {
	birthdate, _ := c.Accounts.ScreenAge(c.Cookie(AgeCookie)) // anything else counts as no answer
	return birthdate
}

// WithAgeCheck guards a page that makes an account. Until a visitor has answered the age question, it shows only that
// question.
func WithAgeCheck(title string, h page.Handler) page.Handler {
	return func(c *page.Context) error {
		switch {
		case c.Actor.SignedIn() || Birthdate(c) != "":
			return h(c)
		case c.Cookie(AgeCookie) == tooYoung:
			return c.Redirect(parentPath)
		}
		return c.Render(agePage(title, c.R.URL.RequestURI()))
	}
}
