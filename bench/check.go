package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/bench/sample"
)

type named struct{ ID, Name string }

// listed is a person as both servers list them.
type listed struct {
	ID                      string
	First                   string `json:"first_name"`
	Last                    string `json:"last_name"`
	Email, Phone, Birthdate string
	Child                   bool
	HasAccount              bool `json:"has_account"`
	Guardians, Children     []named
	Roles                   []struct{ Name string }
}

func (p listed) equal(q listed) bool {
	return p.ID == q.ID && p.First == q.First && p.Last == q.Last && p.Email == q.Email && p.Phone == q.Phone &&
		p.Birthdate == q.Birthdate &&
		p.Child == q.Child && p.HasAccount == q.HasAccount &&
		slices.Equal(p.Guardians, q.Guardians) &&
		slices.Equal(p.Children, q.Children) &&
		slices.Equal(p.Roles, q.Roles)
}

// checkRosterJSON wants the organization's first page: each person, in order, with their roles and family.
func checkRosterJSON(o sample.Org, idOf func(*sample.Person) string) func([]byte) error {
	relatives := func(people []*sample.Person) (list []named) {
		for _, p := range people {
			list = append(list, named{ID: idOf(p), Name: p.Name()})
		}
		return list
	}
	return func(body []byte) error {
		var page struct{ Items []listed }
		if err := json.Unmarshal(body, &page); err != nil {
			return err
		}
		if len(page.Items) != sample.PageSize {
			return fmt.Errorf("%d people", len(page.Items))
		}
		for i, p := range o.FirstPage() {
			want := listed{
				ID:         idOf(p),
				First:      p.First,
				Last:       p.Last,
				Email:      p.Email,
				Phone:      p.Phone,
				Birthdate:  p.Birthdate,
				Child:      p.Child,
				HasAccount: p.Account != uuid.Nil,
				Guardians:  relatives(p.Guardians),
				Children:   relatives(p.Children),
				Roles:      nil,
			}
			if p.Role != "" {
				want.Roles = []struct{ Name string }{{Name: p.RoleName()}}
			}
			if !page.Items[i].equal(want) {
				return fmt.Errorf("person %d is %+v, want %+v", i, page.Items[i], want)
			}
		}
		return nil
	}
}

var personLink = regexp.MustCompile(`/admin-portal/people/([0-9a-f-]{36})">([^<]*)<`)

// checkRosterHTML wants a link to each person of the first page, in order, and to nobody else.
func checkRosterHTML(o sample.Org) func([]byte) error {
	return func(body []byte) error {
		links := personLink.FindAllSubmatch(body, -1)
		if len(links) != sample.PageSize || !bytes.Contains(body, []byte(o.Name())) {
			return fmt.Errorf("%d people, or not the page of %s", len(links), o.Name())
		}
		for i, p := range o.FirstPage() {
			if string(links[i][1]) != p.ID.String() || string(links[i][2]) != p.Name() {
				return fmt.Errorf("person %d is %s, want %s", i, links[i][0], p.Name())
			}
		}
		return nil
	}
}

// checkUnits wants the first page, by name, of the units that match.
func checkUnits(units []sample.Org, matches func(sample.Org) bool) func([]byte) error {
	return func(body []byte) error {
		var page struct{ Items []struct{ Name string } }
		if err := json.Unmarshal(body, &page); err != nil {
			return err
		}
		var got, want []string
		for _, item := range page.Items {
			got = append(got, item.Name)
		}
		for _, o := range units {
			if matches(o) {
				want = append(want, o.Name())
			}
		}
		slices.Sort(want)
		want = want[:min(len(want), sample.PageSize)]
		if !slices.Equal(got, want) {
			return fmt.Errorf("found %s, want %s", strings.Join(got, ", "), strings.Join(want, ", "))
		}
		return nil
	}
}
