// Package sales runs fundraisers in which children sell products, and earn a share toward what they owe.
package sales

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/feature/money"
	"muster/internal/feature/sales/salesdb"
	"muster/internal/infra/cents"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const (
	maxFundraisers = 200
	maxProducts    = 100
)

// Service holds the sales use cases.
type Service struct {
	db    *db.DB
	money *money.Service
}

// New makes the service.
func New(d *db.DB, accounts *money.Service) *Service { return &Service{db: d, money: accounts} }

// Product is something to sell.
type Product struct {
	Name  string `json:"name"`
	Price int64  `json:"price" doc:"In minor units."`
}

// Draft is a fundraiser as a leader writes it.
type Draft struct {
	Name     string    `json:"name" doc:"Required."`
	Products []Product `json:"products" doc:"From 1 to 100. Orders keep the price that they were taken at."`
	Share    int32     `json:"share" doc:"The percentage of what a child hands in that is credited to them."`
	Closed   bool      `json:"closed" doc:"Whether families can no longer record orders."`
}

// Fundraiser is a saved Draft.
type Fundraiser struct {
	ID uuid.UUID `json:"id"`
	Draft
	Currency string `json:"currency"`
}

func all(ctx context.Context, tx *db.Tx, orgID uuid.UUID) (list []Fundraiser, set money.Settings, err error) {
	set, err = money.LoadSettings(ctx, tx, orgID)
	if err != nil {
		return nil, money.Settings{}, err
	}
	rows, err := salesdb.New(tx).Fundraisers(ctx, orgID)
	if err != nil {
		return nil, money.Settings{}, err
	}
	for _, r := range rows {
		draft, err := db.FromJSON[Draft](r.Content)
		if err != nil {
			return nil, money.Settings{}, err
		}
		list = append(list, Fundraiser{ID: r.ID, Draft: draft, Currency: set.Currency})
	}
	if !set.Sales {
		list = nil
	}
	return list, set, nil
}

func pick(list []Fundraiser, id uuid.UUID) (Fundraiser, error) {
	if at := slices.IndexFunc(list, func(f Fundraiser) bool { return f.ID == id }); at >= 0 {
		return list[at], nil
	}
	return Fundraiser{}, fault.New(fault.NotFound, "That fundraiser was not found.")
}

// List shows the fundraisers, newest first, or none while sales are switched off.
func (s *Service) List(ctx context.Context, a access.Actor, slug string) ([]Fundraiser, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong, func(tx *db.Tx, st access.Standing) ([]Fundraiser, error) {
		list, _, err := all(ctx, tx, st.Org.ID)
		return list, err
	})
}

func (d Draft) clean(currency string) (Draft, error) {
	var check input.Check
	d.Name = check.Line("name", "a name for the fundraiser", d.Name, input.MaxName)
	if d.Share < 0 || d.Share > 100 {
		check.Fail("share", "Enter a whole percentage from 0 to 100.")
	}
	if len(d.Products) == 0 || len(d.Products) > maxProducts {
		return d, fault.OnField(fault.Invalid, "products",
			"List from 1 to {limit} products, each with its price.", msg.Number("limit", maxProducts))
	}
	seen := map[string]bool{}
	for i, p := range d.Products {
		name := check.Line("products", "each product's name", p.Name, input.MaxName)
		if p.Price < 1 || p.Price > cents.Max {
			check.Fail("products",
				"Give “{name}” a price from {amount} to {most}, like 6 or 4.50.",
				msg.Text("name", name),
				msg.Money("amount", 1, currency),
				msg.Money("most", cents.Max, currency))
		} else if seen[name] {
			check.Fail("products", "“{name}” is listed twice.", msg.Text("name", name))
		}
		d.Products[i].Name, seen[name] = name, true
	}
	return d, check.Err()
}

// Save edits a fundraiser or, with a zero ID, adds one.
func (s *Service) Save(ctx context.Context, a access.Actor, slug string, id uuid.UUID, d Draft) (Fundraiser, error) {
	return access.WriteResult(ctx, s.db, a, slug, ManageSales, func(tx *db.Tx, st access.Standing) (Fundraiser, error) {
		list, set, err := all(ctx, tx, st.Org.ID)
		if err != nil {
			return Fundraiser{}, err
		}
		f := Fundraiser{ID: db.NewID(), Currency: set.Currency}
		switch {
		case id != uuid.Nil:
			var b FundraiserDetail
			b, err = load(ctx, tx, st, id)
			if err != nil {
				return Fundraiser{}, err
			}
			f = b.Fundraiser
			if d.Share != f.Share &&
				slices.ContainsFunc(b.Sellers, func(s Seller) bool { return s.Sum(Credited) > 0 }) {
				err = fault.OnField(fault.Conflict, "share",
					"Some children have already been credited at {share}%, so the share cannot change.",
					msg.Number("share", f.Share))
			}
		case !set.Sales:
			err = fault.New(fault.Conflict,
				"Sales are switched off. A treasurer can switch them on in the payment settings.")
		case len(list) >= maxFundraisers:
			err = fault.New(fault.Conflict, "There can be {limit} fundraisers.", msg.Number("limit", maxFundraisers))
		}
		if err != nil {
			return f, err
		}
		f.Draft, err = d.clean(set.Currency)
		if err != nil {
			return f, err
		}
		err = salesdb.New(tx).SaveFundraiser(ctx, salesdb.SaveFundraiserParams{
			OrgID:   st.Org.ID,
			ID:      f.ID,
			Content: db.ToJSON(f.Draft),
		})
		if err != nil {
			return Fundraiser{}, err
		}
		return f, st.Record(ctx, tx, audit.Event{
			Action:  "fundraiser.saved",
			Summary: msg.New("{actor} saved the fundraiser {subject}"),
			Subject: audit.Party{ID: f.ID, Name: f.Name},
		})
	})
}
