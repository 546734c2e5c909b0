package e2e

import (
	"fmt"
	"strings"
	"testing"

	"muster/e2e/kit"
)

// staffed is a church with two groups, each with one person who has answered a questionnaire.
type staffed struct {
	kit.Org
	training, poll string
	groups, people [2]string
}

func newStaffed(s *kit.Site, name string) staffed {
	o := staffed{Org: s.Register("Admin " + name).CreateChurch(name)}
	o.training = o.Call("POST /training", obj{"title": name + " induction", "body": "Read this."}).Want(201).Str("id")
	o.poll = o.Call("POST /questionnaires", obj{"title": "Poll"}).Want(201).Str("id")
	question := o.Call("POST /questionnaires/"+o.poll+"/questions", obj{"label": "Anything?", "kind": "text"}).
		Want(201).
		Str("id")
	o.Call("PUT /questionnaires/"+o.poll+"/open", obj{"enabled": true}).Want(204)
	for i, title := range []string{"Choir", "Youth"} {
		u := s.Register(title + " " + name)
		o.groups[i], o.people[i] = o.Call("POST /groups", obj{"name": title}).Want(201).Str("id"), o.Admit(u)
		o.Call("PUT /groups/" + o.groups[i] + "/people/" + o.people[i]).Want(204)
		u.Call(
			o.Route("PUT /questionnaires/"+o.poll+"/responses/"+o.people[i]),
			obj{"answers": obj{question: title + " answer"}},
		).Want(204)
	}
	return o
}

// cell tries one thing through both doors. proof is text that shows only if it was allowed.
type cell struct {
	api, page string
	body      obj
	proof     string
}

func (c cell) check(t *testing.T, u *kit.User, allowed bool) {
	t.Helper()
	var replies []kit.Reply
	if strings.HasPrefix(c.api, "GET ") {
		replies = []kit.Reply{u.Call(c.api), u.Open(c.page)}
	} else {
		var form []string
		for name, value := range c.body {
			form = append(form, name, strings.ReplaceAll(fmt.Sprint(value), "NEW", "Page "+u.Name))
		}
		body := obj{}
		for name, value := range c.body {
			if name != "person" {
				body[name] = strings.ReplaceAll(fmt.Sprint(value), "NEW", "API "+u.Name)
			}
		}
		replies = []kit.Reply{u.Call(c.api, body), u.Send(c.page, form...)}
	}
	for door, r := range replies {
		// A stranger is sent to their own home page, with the reason.
		to := r.Header.Get("Location")
		worked := r.Status < 300 ||
			(r.Status == 303 && c.body != nil &&
				(to == "/about" || strings.Split(to, "/")[1] == strings.Split(c.page, "/")[1]))
		if r.Status >= 500 || r.Status == 422 || (worked && r.Shows(c.proof)) != allowed ||
			(!allowed && c.proof != "" && r.Shows(c.proof)) {
			t.Errorf("%s, %s: %d %s, want allowed=%v", u.Name, []string{c.api, c.page}[door], r.Status, to, allowed)
		}
	}
}

func (o staffed) cell(api, page, proof string, body obj) cell {
	return cell{api: o.Route(api), page: o.Path(page), proof: proof, body: body}
}

func (o staffed) trainingCells() []cell {
	return []cell{
		o.cell("GET /training", "/training", "induction", nil),
		o.cell("GET /training/"+o.training, "/training/"+o.training, "Read this.", nil),
	}
}

func (o staffed) groupCells(i int) []cell {
	title := []string{"choir", "youth"}[i]
	results := "/questionnaires/" + o.poll
	return []cell{
		o.cell("GET /groups/"+o.groups[i]+"/people", "/admin-portal/groups/"+o.groups[i], title+".", nil),
		o.cell("GET /people", "/admin-portal/people", title+".", nil),
		o.cell("GET /people/"+o.people[i], "/admin-portal/people/"+o.people[i], title+".", nil),
		o.cell("GET "+results+"/results", "/admin-portal"+results, title[1:]+" answer", nil),
	}
}

func (o staffed) managingCells() []cell {
	stewards := "/groups/" + o.groups[1] + "/stewards"
	return []cell{
		o.cell("POST /groups", "/admin-portal/groups/new", "", obj{"name": "NEW"}),
		o.cell("PUT "+stewards+"/"+o.people[0], "/admin-portal"+stewards, "", obj{"person": "choir " + o.Slug}),
	}
}

func TestTheLadderCellByCell(t *testing.T) {
	kit.Each(t, func(t *testing.T, s *kit.Site) {
		own := newStaffed(s, "Grace")
		other := newStaffed(s, "Hill")
		volunteer := s.Register("Val Unteer")
		steward := s.Register("Stu Ward")
		own.Admit(volunteer, "Volunteer")
		own.Call("PUT /groups/" + own.groups[0] + "/stewards/" + own.Admit(steward, "Volunteer")).Want(204)
		// a promotion is one step
		users := []*kit.User{volunteer, steward, own.Admin, s.PlatformAdmin()}

		public := []cell{
			{api: "GET /api/pages/about", page: "/about", proof: "About"},
			{api: "GET /api/resources", page: "/resources"},
		}
		global := []cell{
			{
				api:  "POST /api/admin/training",
				page: "/admin/training/new",
				body: obj{"title": "NEW", "body": "For all."},
			},
			{api: "PUT /api/admin/pages/about", page: "/admin/pages/about", body: obj{"body": "NEW"}},
			{api: "POST /api/admin/plans", page: "/admin/plans/new", body: obj{"name": "NEW"}},
			{api: "GET /api/admin/settings/creation", page: "/admin/settings"},
		}
		// Columns: volunteer, steward, admin, platform admin.
		for _, row := range []struct {
			want  string
			cells []cell
		}{
			{want: "yyyy", cells: public},
			{want: "yyyy", cells: own.trainingCells()},
			{want: "---y", cells: other.trainingCells()},
			{want: "-yyy", cells: own.groupCells(0)},
			{want: "--yy", cells: own.groupCells(1)},
			{want: "---y", cells: other.groupCells(0)},
			{want: "--yy", cells: own.managingCells()},
			{want: "---y", cells: other.managingCells()},
			{want: "---y", cells: global},
		} {
			for column, u := range users {
				for _, c := range row.cells {
					c.check(t, u, row.want[column] == 'y')
				}
			}
		}
		own.Call("GET /groups").Is("items.#", "6").Lacks("Val", "Stu")
		other.Call("GET /groups").Is("items.#", "4").Lacks("Grace")
	})
}
