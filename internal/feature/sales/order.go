package sales

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/feature/money"
	"muster/internal/feature/sales/salesdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

const (
	maxQuantity = 10_000
	// maxOrders is for one child.
	maxOrders = 2000
)

func (s *Service) changeFundraiser(
	ctx context.Context,
	a access.Actor,
	slug string,
	need access.Permission,
	id uuid.UUID,
	fn func(*db.Tx, access.Standing, FundraiserDetail) error,
) error {
	return access.Write(ctx, s.db, a, slug, need, func(tx *db.Tx, st access.Standing) error {
		b, err := load(ctx, tx, st, id)
		if err != nil {
			return err
		}
		return fn(tx, st, b)
	})
}

func (s Seller) event(action string, summary msg.Message, b FundraiserDetail) audit.Event {
	return audit.Event{
		Action: "order." + action, Summary: summary, Subject: audit.Party{ID: s.PersonID, Name: s.Name},
		Detail: msg.Just(msg.Text("fundraiser", b.Name)),
	}
}

// Sale is an order as a guardian writes it.
type Sale struct {
	Customer string `json:"customer"`
	Lines    []Line `json:"lines" doc:"Required."`
}

func (b FundraiserDetail) price(sale Sale) (Sale, error) {
	var check input.Check
	priced := Sale{Customer: check.OptionalLine("customer", "the customer's name", sale.Customer, input.MaxName)}
	for _, l := range sale.Lines {
		at := slices.IndexFunc(b.Products, func(p Product) bool { return p.Name == l.Product })
		switch {
		case at < 0 || len(sale.Lines) > maxProducts:
			return priced, fault.OnField(fault.Invalid, "lines",
				"Order only this fundraiser's products. Its list may have just changed.")
		case l.Quantity < 0 || l.Quantity > maxQuantity:
			check.Fail("lines",
				"Enter a whole number of “{product}”, up to {limit}.",
				msg.Text("product", l.Product),
				msg.Number("limit", maxQuantity))
		case l.Quantity > 0:
			priced.Lines = append(priced.Lines, Line{
				Product:  l.Product,
				Quantity: l.Quantity,
				Amount:   int64(l.Quantity) * b.Products[at].Price,
			})
		}
	}
	if len(priced.Lines) == 0 && !check.Failed("lines") {
		check.Fail("lines", "Enter how many of at least one product.")
	}
	return priced, check.Err()
}

// Record takes an order for one of the actor's children.
func (s *Service) Record(ctx context.Context, a access.Actor, slug string, id, child uuid.UUID, sale Sale) error {
	return s.changeFundraiser(ctx, a, slug, access.Belong, id,
		func(tx *db.Tx, st access.Standing, b FundraiserDetail) error {
			seller, err := b.Seller(child)
			switch {
			case err != nil:
				return err
			case !seller.Own:
				return fault.New(fault.Forbidden,
					"Only a guardian of {seller} can record their orders.", msg.Text("seller", seller.Name))
			case b.Closed:
				return fault.New(fault.Conflict,
					"{fundraiser} is closed.", msg.Text("fundraiser", b.Name))
			case len(seller.Orders) >= maxOrders:
				return fault.New(fault.Conflict,
					"A child can have {limit} orders in one fundraiser.", msg.Number("limit", maxOrders))
			}
			priced, err := b.price(sale)
			if err != nil {
				return err
			}
			err = salesdb.New(tx).AddOrder(ctx, salesdb.AddOrderParams{
				OrgID: st.Org.ID, ID: db.NewID(), FundraiserID: id, PersonID: child,
				Customer: priced.Customer, Items: db.ToJSON(priced.Lines), Status: string(Taken),
			})
			if err != nil {
				return err
			}
			return st.Record(ctx, tx, seller.event("taken", msg.New("{actor} recorded an order for {subject}"), b))
		})
}

func (b FundraiserDetail) order(id uuid.UUID) (Seller, Order, error) {
	for _, seller := range b.Sellers {
		if at := slices.IndexFunc(seller.Orders, func(o Order) bool { return o.ID == id }); at >= 0 {
			return seller, seller.Orders[at], nil
		}
	}
	return Seller{}, Order{}, fault.New(fault.NotFound, "That order was not found. It may have been removed.")
}

// Remove deletes an order whose money has not been handed in.
func (s *Service) Remove(ctx context.Context, a access.Actor, slug string, id, order uuid.UUID) error {
	return s.changeFundraiser(ctx, a, slug, access.Belong, id,
		func(tx *db.Tx, st access.Standing, b FundraiserDetail) error {
			seller, o, err := b.order(order)
			if err != nil {
				return err
			}
			if o.Status != Taken {
				return fault.New(fault.Conflict, "The money for that order has been handed in, so it stays.")
			}
			if err := salesdb.New(tx).DeleteOrder(ctx, salesdb.DeleteOrderParams{
				OrgID: st.Org.ID,
				ID:    order,
			}); err != nil {
				return err
			}
			return st.Record(ctx, tx, seller.event("removed", msg.New("{actor} removed an order of {subject}"), b))
		})
}

// Handover lists orders by ID, so that one taken a moment ago is not marked as handed in before anyone has seen it.
type Handover struct {
	Orders []uuid.UUID `json:"orders" maxItems:"2000"`
	Undo   bool        `json:"undo" doc:"Mark them as not handed in after all."`
}

// HandIn marks the money for some orders as received.
func (s *Service) HandIn(ctx context.Context, a access.Actor, slug string, id uuid.UUID, h Handover) error {
	return s.changeFundraiser(ctx, a, slug, ManageSales, id,
		func(tx *db.Tx, st access.Standing, b FundraiserDetail) error {
			status := HandedIn
			summary := msg.New("{actor} marked as handed in an order of {subject}")
			if h.Undo {
				status = Taken
				summary = msg.New("{actor} marked as not handed in an order of {subject}")
			}
			for _, order := range h.Orders {
				seller, o, err := b.order(order)
				switch {
				case err != nil:
					return err
				case o.Status == Credited:
					return fault.New(fault.Conflict,
						"{seller} has already been credited for that order.", msg.Text("seller", seller.Name))
				case o.Status == status:
					continue
				}
				if err := setStatus(ctx, tx, st, order, status); err != nil {
					return err
				}
				if err := st.Record(ctx, tx, seller.event(string(status), summary, b)); err != nil {
					return err
				}
			}
			return nil
		})
}

func setStatus(ctx context.Context, tx *db.Tx, st access.Standing, order uuid.UUID, status Status) error {
	return salesdb.New(tx).SetStatus(ctx, salesdb.SetStatusParams{OrgID: st.Org.ID, ID: order, Status: string(status)})
}

// ShareOf is what a child would be credited now.
func (b FundraiserDetail) ShareOf(s Seller) int64 { return money.Percent(s.Sum(HandedIn), b.Share) }

// Credit adds to each child's balance their share of what they have handed in since last time.
func (s *Service) Credit(ctx context.Context, a access.Actor, slug string, id uuid.UUID) error {
	return s.changeFundraiser(ctx, a, slug, ManageSales, id,
		func(tx *db.Tx, st access.Standing, b FundraiserDetail) error {
			for _, seller := range b.Sellers {
				if err := s.credit(ctx, tx, st, b, seller); err != nil {
					return err
				}
			}
			return nil
		})
}

func (s *Service) credit(ctx context.Context, tx *db.Tx, st access.Standing, b FundraiserDetail, seller Seller) error {
	share := b.ShareOf(seller)
	if share == 0 {
		return nil
	}
	for _, o := range seller.Orders {
		if o.Status != HandedIn {
			continue
		}
		if err := setStatus(ctx, tx, st, o.ID, Credited); err != nil {
			return err
		}
	}
	return s.money.AddCredit(ctx, tx, st, seller.PersonID, share, b.Name)
}
