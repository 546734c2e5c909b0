package checkout

import (
	"context"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/checkout/checkoutdb"
	"muster/internal/feature/money"
	"muster/internal/infra/db"
	"muster/internal/infra/paging"
)

// Payment is a checkout as a treasurer sees it.
type Payment struct {
	Checkout
	Payer    string `json:"payer"`
	Returned int64  `json:"returned" doc:"By refunds and disputes."`
	Parts    []Part `json:"parts" nullable:"false"`
}

// Part is a Share with its person's name and its ledger entry.
type Part struct {
	Share
	Name    string    `json:"name"`
	EntryID uuid.UUID `json:"entry_id,omitzero"`
}

// Payments lists the online payments that were not abandoned, newest first.
func (s *Service) Payments(
	ctx context.Context,
	a access.Actor,
	slug string,
	query paging.Query,
) (paging.Page[Payment], error) {
	return access.Read(ctx, s.db, a, slug, money.ManageMoney,
		func(tx *db.Tx, st access.Standing) (paging.Page[Payment], error) {
			w, err := query.Window()
			if err != nil {
				return paging.Page[Payment]{}, err
			}
			q := checkoutdb.New(tx)
			rows, err := q.Payments(ctx, checkoutdb.PaymentsParams{
				OrgID:     st.Org.ID,
				Before:    w.Before(),
				FetchRows: w.Fetch,
			})
			if err != nil {
				return paging.Page[Payment]{}, err
			}
			ids := make([]uuid.UUID, len(rows))
			for i, r := range rows {
				ids[i] = r.Checkout.ID
			}
			shares, err := q.SharesOfPage(ctx, checkoutdb.SharesOfPageParams{
				OrgID:     st.Org.ID,
				Checkouts: db.IDList(ids),
			})
			if err != nil {
				return paging.Page[Payment]{}, err
			}
			returns, err := q.ReturnedOfPage(ctx, checkoutdb.ReturnedOfPageParams{
				OrgID:     st.Org.ID,
				Checkouts: db.IDList(ids),
			})
			if err != nil {
				return paging.Page[Payment]{}, err
			}
			parts := map[uuid.UUID][]Part{}
			returned := map[uuid.UUID]int64{}
			for _, share := range shares {
				parts[share.CheckoutID] = append(parts[share.CheckoutID], Part{
					Share:   Share{PersonID: share.PersonID, Amount: share.Amount},
					Name:    strings.TrimSpace(share.FirstName + " " + share.LastName),
					EntryID: share.EntryID.UUID,
				})
			}
			for _, r := range returns {
				returned[r.CheckoutID] += r.Amount
			}
			return paging.Cut(w, rows, func(r checkoutdb.PaymentsRow) (Payment, paging.Cursor) {
				r.Checkout.Url = "" // it is the payer's alone
				id := r.Checkout.ID
				return Payment{
						Checkout: view(r.Checkout),
						Payer:    strings.TrimSpace(r.FirstName + " " + r.LastName),
						Returned: returned[id],
						Parts:    parts[id],
					}, paging.Cursor{
						ID: id,
					}
			}), nil
		})
}
