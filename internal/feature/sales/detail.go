package sales

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/sales/salesdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// Status is how far an order's money has come.
type Status string

// The statuses of an order.
const (
	Taken    Status = "taken"
	HandedIn Status = "handed_in"
	Credited Status = "credited"
)

// Line is a quantity of one product.
type Line struct {
	Product  string `json:"product" doc:"Its name."`
	Quantity int32  `json:"quantity"`
	Amount   int64  `json:"amount" readOnly:"true"`
}

// Order is what one customer asked one child for.
type Order struct {
	ID       uuid.UUID `json:"id"`
	Customer string    `json:"customer"`
	Lines    []Line    `json:"lines"`
	Total    int64     `json:"total"`
	Status   Status    `json:"status" enum:"taken,handed_in,credited"`
}

// Seller is one child's orders.
type Seller struct {
	PersonID uuid.UUID `json:"person_id"`
	Name     string    `json:"name"`
	Total    int64     `json:"total"`
	Own      bool      `json:"own" doc:"Whether the caller is their guardian."`
	Orders   []Order   `json:"orders" nullable:"false"`
}

// Sum adds up the orders of one status.
func (s Seller) Sum(status Status) (total int64) {
	for _, o := range s.Orders {
		if o.Status == status {
			total += o.Total
		}
	}
	return total
}

// FundraiserDetail is a fundraiser with the orders that the actor may see: their own children's or, with the
// permission, all.
type FundraiserDetail struct {
	Fundraiser
	Sellers   []Seller `json:"sellers" nullable:"false"`
	ByProduct []Line   `json:"by_product" nullable:"false"`
}

// Seller finds one of the fundraiser's sellers.
func (b FundraiserDetail) Seller(person uuid.UUID) (*Seller, error) {
	if at := slices.IndexFunc(b.Sellers, func(s Seller) bool { return s.PersonID == person }); at >= 0 {
		return &b.Sellers[at], nil
	}
	return &Seller{}, fault.New(fault.NotFound, "That child was not found among yours.")
}

func (b *FundraiserDetail) add(seller *Seller, o Order) {
	for _, l := range o.Lines {
		at := slices.IndexFunc(b.ByProduct, func(sum Line) bool { return sum.Product == l.Product })
		if at < 0 {
			at = len(b.ByProduct)
			b.ByProduct = append(b.ByProduct, Line{Product: l.Product})
		}
		b.ByProduct[at].Quantity += l.Quantity
		b.ByProduct[at].Amount += l.Amount
		o.Total += l.Amount
	}
	seller.Total = seller.Total + o.Total
	seller.Orders = append(seller.Orders, o)
}

func load(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (FundraiserDetail, error) {
	list, _, err := all(ctx, tx, st.Org.ID)
	if err != nil {
		return FundraiserDetail{}, err
	}
	f, err := pick(list, id)
	if err != nil {
		return FundraiserDetail{}, err
	}
	family, err := roster.Family(ctx, tx, st)
	if err != nil {
		return FundraiserDetail{}, err
	}
	rows, err := salesdb.New(tx).Orders(ctx, salesdb.OrdersParams{OrgID: st.Org.ID, FundraiserID: id})
	if err != nil {
		return FundraiserDetail{}, err
	}
	b := FundraiserDetail{Fundraiser: f, Sellers: []Seller{}, ByProduct: []Line{}}
	for _, p := range family {
		if p.Child {
			b.Sellers = append(b.Sellers, Seller{PersonID: p.ID, Name: p.Name, Own: true, Orders: []Order{}})
		}
	}
	for _, r := range rows {
		if _, unlisted := b.Seller(r.PersonID); unlisted != nil && st.Can(ManageSales) {
			b.Sellers = append(b.Sellers, Seller{
				PersonID: r.PersonID,
				Name:     strings.TrimSpace(r.FirstName + " " + r.LastName),
			})
		}
		if seller, hidden := b.Seller(r.PersonID); hidden == nil {
			lines, err := db.FromJSON[[]Line](r.Items)
			if err != nil {
				return FundraiserDetail{}, err
			}
			b.add(seller, Order{ID: r.ID, Customer: r.Customer, Lines: lines, Status: Status(r.Status)})
		}
	}
	return b, nil
}

// Get shows a fundraiser, with the orders that the actor may see.
func (s *Service) Get(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (FundraiserDetail, error) {
	return access.Read(ctx, s.db, a, slug, access.Belong,
		func(tx *db.Tx, st access.Standing) (FundraiserDetail, error) { return load(ctx, tx, st, id) })
}
