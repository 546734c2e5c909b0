package e2e

import (
	"html"
	"regexp"
	"strings"
	"testing"

	"muster/e2e/kit"
	"muster/internal/app"
	"muster/internal/demo"
)

var (
	pageLink = regexp.MustCompile(`<a [^>]*href="(/[^"#]*)"`)
	anyID    = regexp.MustCompile(`[0-9a-f]{8}-[0-9a-f-]{27}`)
)

// crawl opens every link that a user meets, but only so many of each shape.
func crawl(t *testing.T, u *kit.User, ofEachShape int) {
	seen := map[string]int{}
	for queue := []string{"/"}; len(queue) > 0; queue = queue[1:] {
		for _, link := range pageLink.FindAllStringSubmatch(u.Open(queue[0]).Follow().Want(200).Body, -1) {
			path := html.UnescapeString(link[1])
			shape, _, _ := strings.Cut(anyID.ReplaceAllString(path, "ID"), "?")
			seen[path]++
			if seen[path] == 1 && seen["shape "+shape] < ofEachShape {
				seen["shape "+shape]++
				queue = append(queue, path)
			}
		}
	}
	if len(seen) < 10 {
		t.Errorf("%s reached only %v", u.Name, seen)
	}
}

// Navigation shows only what the viewer may open: every link that each sample user meets must work.
func TestEveryLinkInTheDemoOpens(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		if err := demo.Seed(t.Context(), s.Set, s.Stripe); err != nil {
			t.Fatal(err)
		}
		for _, persona := range demo.Personas() {
			u := s.Visitor()
			u.Name = persona.Role
			u.Send("/demo", "email", persona.Email).Follow().Has(persona.Name)
			crawl(t, u, 3)
		}
	}, func(_ *kit.Site, c *app.Config) { c.Personas = demo.Personas() })
}

func TestARealSiteHasNoOneClickSignIn(t *testing.T) {
	kit.Each(t, func(_ *testing.T, s *kit.Site) {
		s.Visitor().Send("/demo", "email", demo.Personas()[0].Email).Want(404)
	})
}
