package browser

import (
	"testing"

	"github.com/chromedp/cdproto/webauthn"
	"github.com/chromedp/chromedp"

	"muster/e2e/kit"
)

func (b *tab) signIn(u *kit.User) *tab {
	b.t.Helper()
	b.visit("/login").
		fill("Email address", u.Email, "Password", kit.Password).
		press("Sign in").
		until(`document.querySelector(".bell")`)
	return b
}

// adult answers the age question.
func (b *tab) adult() *tab {
	b.t.Helper()
	return b.see("date of birth").set("Your date of birth", "1984-05-06").press("Continue").see("Your full name")
}

func (b *tab) register(name string) *tab {
	b.t.Helper()
	return b.press("Find your troop").
		adult().
		fill("Your full name", name, "Email address", kit.EmailOf(name), "Password", kit.Password).
		press("Create account").
		see("Who are you?")
}

func (b *tab) upload(name string) *tab {
	b.t.Helper()
	b.do(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{kit.PhotoPath(name)}))
	return b
}

func TestANewLeaderAndThenAParentGetIntoATroop(t *testing.T) {
	eachScreen(t, func(t *testing.T, s *kit.Site, open func(string) *tab) {
		operator := open("/").signIn(s.PlatformAdmin())
		lee := open("/").register("Lee Leader").
			press("Leader").
			press("Continue").
			see("Find your unit").
			press("My unit isn’t here").
			see("Register your troop")
		lee.fill("Program", "girl").see("Girl Scouts USA").press("Girl Scouts USA")
		lee.fill("Council", "Prairie Council", "Unit number", "0123", "Where it meets", "Springfield, IL 62704").
			press("Send for verification").
			see("awaits verification")
		operator.menu("New organizations").see("Prairie Council").press("Approve").see("It is verified")
		lee.see("you are its first leader").menu("People").press("Add a person").see("Birth date")
		lee.fill("First name", "Elizabeth", "Last name", "Carter").
			press("This is a child").
			press("Save").
			see("Elizabeth Carter is on the roster")

		jen := open("/").register("Jen Carter").press("Parent or volunteer").press("Continue")
		jen.fill("Program", "girl").
			press("Girl Scouts USA").
			fill("Number", "troop123").
			press("Search").
			see("Prairie Council · Springfield, IL").
			press("Troop 123").
			see("Request access")
		jen.fill("Your children", "Lizzie Carter\rNora Carter", "Message", "We met at camp.").
			press("Continue").
			see("Check your answers").
			press("Back").
			see("Request access")
		if got := jen.value("Message"); got != "We met at camp." {
			t.Errorf("Back lost the message: %q", got)
		}
		jen.press("Continue").see("Check your answers").press("Send request").see("Complete your profile")

		lee.menu("Dashboard").
			see("1 waiting").
			press("Message").
			fill("Your message", "Which grade is Nora in?").
			press("Send message").
			see("Your message was sent")
		jen.see("Which grade is Nora in?").fill("Your reply", "Third.").press("Send reply").see("Your reply was sent")
		lee.visit("/troop-123/admin-portal").
			see("Third.").
			press("Approve").
			see("On the roster").
			press("Elizabeth Carter").
			press("Cookie Chair").
			press("Approve").
			see("Jen Carter is now a member")
		jen.see("Cookie Chair, Parent").menu("My family").see("Elizabeth Carter").see("Nora Carter")
	})
}

func TestAPhotoAndAPasskeyInLimbo(t *testing.T) {
	eachScreen(t, func(t *testing.T, s *kit.Site, open func(string) *tab) {
		pat := open("/").signIn(s.Register("Pat Lee")).
			press("Profile").
			see("Emergency contact").
			press("Add a photo").
			see("Choose a photo")
		pat.upload("upright.heic").press("Upload").see("Frame your photo").until(`document.querySelector("canvas")`)
		pat.press("Save photo").
			see("Your photo was saved").
			until(`document.querySelector("img.avatar").naturalWidth > 0`)
		pat.press("Notifications").see("Email me about")

		if _, err := chromedp.Call(pat.ctx, webauthn.Enable, webauthn.EnableParams{}); err != nil {
			t.Fatal(err)
		}
		_, err := chromedp.Call(pat.ctx, webauthn.AddVirtualAuthenticator,
			webauthn.AddVirtualAuthenticatorParams{Options: &webauthn.VirtualAuthenticatorOptions{
				Protocol:                    "ctap2",
				Transport:                   "internal",
				HasResidentKey:              true,
				HasUserVerification:         true,
				IsUserVerified:              true,
				AutomaticPresenceSimulation: true,
			}})
		if err != nil {
			t.Fatal(err)
		}
		pat.press("Security").
			press("Add").
			see("Add a passkey").
			fill("Current password", kit.Password).
			press("Make the passkey").
			see("Keep these recovery codes")
		pat.press("I have kept them").see("10 codes left").press("Sign out").see("You have signed out")
		pat.fill("Email address", "pat.lee@example.org", "Password", kit.Password).press("Sign in").see("One more step")

		// Keep what the browser sends, to show that it works only once.
		eval[bool](pat,
			`HTMLFormElement.prototype.submit = function () { window.sent = Object.fromEntries(new FormData(this)); `+
				`}, true`)
		pat.press("Use a passkey").until("window.sent")
		sent := eval[map[string]string](pat, "sent")
		reply := kit.JSON{"state": sent["state"], "credential": sent["credential"]}
		s.Visitor().Call("POST /api/sessions/passkey", reply).Want(201)
		s.Visitor().Call("POST /api/sessions/passkey", reply).Want(422)
		pat.visit("/login").press("Use a passkey").see("Welcome, Pat Lee")
	})
}
