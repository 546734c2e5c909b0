package card

import (
	"context"
	"errors"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/card/carddb"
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

// Part is a Share with where it is in the ledger.
type Part struct {
	Share
	Name    string    `json:"name"`
	EntryID uuid.UUID `json:"entry_id,omitzero"`
}

// Payments lists all but those that were abandoned, newest first.
func (s *Service) Payments(ctx context.Context, a access.Actor, slug string, query paging.Query) (paging.Page[Payment], error) {
	return access.Read(ctx, s.db, a, slug, access.ManageMoney, func(tx *db.Tx, st access.Standing) (paging.Page[Payment], error) {
		w, err := query.Window()
		if err != nil {
			return paging.Page[Payment]{}, err
		}
		q := carddb.New(tx)
		rows, rowsErr := q.Payments(ctx, carddb.PaymentsParams{OrgID: st.Org.ID, Before: w.Before(), FetchRows: w.Fetch})
		ids := make([]uuid.UUID, len(rows))
		for i, r := range rows {
			ids[i] = r.Checkout.ID
		}
		shares, sharesErr := q.SharesOfPage(ctx, carddb.SharesOfPageParams{OrgID: st.Org.ID, Checkouts: db.IDList(ids)})
		returns, err := q.ReturnedOfPage(ctx, carddb.ReturnedOfPageParams{OrgID: st.Org.ID, Checkouts: db.IDList(ids)})
		parts, returned := map[uuid.UUID][]Part{}, map[uuid.UUID]int64{}
		for _, share := range shares {
			parts[share.CheckoutID] = append(parts[share.CheckoutID], Part{Share{share.PersonID, share.Amount}, strings.TrimSpace(share.FirstName + " " + share.LastName), share.EntryID.UUID})
		}
		for _, r := range returns {
			returned[r.CheckoutID] += r.Amount
		}
		return paging.Cut(w, rows, func(r carddb.PaymentsRow) (Payment, paging.Cursor) {
			r.Checkout.Url = "" // it is the payer's alone
			id := r.Checkout.ID
			return Payment{view(r.Checkout), strings.TrimSpace(r.FirstName + " " + r.LastName), returned[id], parts[id]}, paging.Cursor{ID: id}
		}), errors.Join(rowsErr, sharesErr, err)
	})
}
