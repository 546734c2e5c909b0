package main

import (
	"database/sql"
	"encoding/json"
	"errors"

	"github.com/google/uuid"
	"github.com/pocketbase/dbx"
	"github.com/pocketbase/pocketbase/core"
	"github.com/pocketbase/pocketbase/tools/types"

	"muster/bench/sample"
)

// listRule lets an organization's admins list its people.
const listRule = `org.memberships_via_org.user ?= @request.auth.id`

func seed(app core.App, orgs int) error {
	app.Settings().Logs.MaxDays = 0 // no request log
	if err := errors.Join(app.Save(app.Settings()), define(app)); err != nil {
		return err
	}
	tx, err := app.NonconcurrentDB().(*dbx.DB).DB().Begin()
	if err != nil {
		return err
	}
	rows := inserter{tx: tx, prepared: map[string]*sql.Stmt{}}
	for o := range sample.Org(orgs) {
		rows.addOrg(o)
	}
	if rows.err != nil {
		return errors.Join(rows.err, tx.Rollback())
	}
	if err := tx.Commit(); err != nil {
		return err
	}
	_, err = app.NonconcurrentDB().NewQuery(`ANALYZE; PRAGMA wal_checkpoint(TRUNCATE)`).Execute()
	return err
}

// define keeps each person's roles and family in their own row, so that the peer
// answers from one table and expands nothing.
func define(app core.App) error {
	users, err := app.FindCollectionByNameOrId("users")
	if err != nil {
		return err
	}
	orgs := core.NewBaseCollection("orgs")
	orgs.Fields.Add(&core.TextField{Name: "name"})
	if err := app.Save(orgs); err != nil {
		return err
	}
	org := func() core.Field { return &core.RelationField{Name: "org", CollectionId: orgs.Id, MaxSelect: 1} }

	memberships := core.NewBaseCollection("memberships")
	memberships.Fields.Add(org(), &core.RelationField{Name: "user", CollectionId: users.Id, MaxSelect: 1})
	memberships.AddIndex("memberships_by_user", true, "user, org", "")
	memberships.AddIndex("memberships_by_org", true, "org, user", "")
	if err := app.Save(memberships); err != nil {
		return err
	}

	people := core.NewBaseCollection("people")
	people.Fields.Add(org(), &core.DateField{Name: "joined_at"})
	for _, name := range []string{"first_name", "last_name", "email", "phone", "birthdate"} {
		people.Fields.Add(&core.TextField{Name: name})
	}
	for _, name := range []string{"email_verified", "child", "has_photo", "has_account"} {
		people.Fields.Add(&core.BoolField{Name: name})
	}
	for _, name := range []string{"guardians", "children", "roles"} {
		people.Fields.Add(&core.JSONField{Name: name})
	}
	people.AddIndex("people_by_name", false, "org, last_name, first_name, id", "")
	people.ListRule = new(listRule)
	return app.Save(people)
}

// inserter stops at its first error.
type inserter struct {
	tx       *sql.Tx
	prepared map[string]*sql.Stmt
	err      error
}

func (in *inserter) exec(insert string, args ...any) {
	if in.err == nil && in.prepared[insert] == nil {
		in.prepared[insert], in.err = in.tx.Prepare(insert)
	}
	if in.err == nil {
		_, in.err = in.prepared[insert].Exec(args...)
	}
}

type named struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

func (in *inserter) addOrg(o sample.Org) {
	org := sample.PeerID(sample.OrgIDs, o, 0)
	in.exec(`INSERT INTO orgs (id, name) VALUES (?, ?)`, org, o.Name())
	relatives := func(people []*sample.Person) string {
		list := []named{}
		for _, p := range people {
			list = append(list, named{ID: sample.PeerID(sample.PersonIDs, o, p.Number), Name: p.Name()})
		}
		return encode(list)
	}
	for _, p := range o.People() {
		roles := []named{}
		hasAccount := p.Account != uuid.Nil
		if p.Role != "" {
			roles = append(roles, named{ID: sample.PeerID(sample.RoleIDs, o, int(p.Role[0])), Name: p.RoleName()})
		}
		in.exec(
			`INSERT INTO people (id, org, first_name, last_name, email, phone, birthdate, email_verified, child,
				has_account, guardians, children, roles, joined_at)
			VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
			sample.PeerID(sample.PersonIDs, o, p.Number),
			org,
			p.First,
			p.Last,
			p.Email,
			p.Phone,
			p.Birthdate,
			hasAccount,
			p.Child,
			hasAccount,
			relatives(p.Guardians),
			relatives(p.Children),
			encode(roles),
			p.Joined.Format(types.DefaultDateLayout),
		)
		if p.Role == "admin" {
			user := sample.PeerID(sample.AccountIDs, o, p.Number)
			in.exec(
				`INSERT INTO users (id, email, name, password, tokenKey, verified) VALUES (?, ?, ?, '', ?, TRUE)`,
				user,
				p.Email,
				p.Role,
				p.Account.String(),
			)
			in.exec(`INSERT INTO memberships (id, org, user) VALUES (?, ?, ?)`, user, org, user)
		}
	}
}

func encode(list []named) string {
	text, _ := json.Marshal(list) // plain strings always encode
	return string(text)
}
