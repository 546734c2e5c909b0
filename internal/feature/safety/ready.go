package safety

import (
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/money"
	"muster/internal/feature/trip"
	"muster/internal/infra/cents"
	"muster/internal/infra/clock"
	"muster/internal/infra/db"
)

const leastAdults = 2

// Gap is one thing that stands in a trip's way.
type Gap struct {
	What string `json:"what"`
	Why  string `json:"why"`
	Path string `json:"path" doc:"The page where it is fixed; empty if that is closed to the caller."`
}

// Check is one of a trip's four conditions.
type Check struct {
	Key  string `json:"key" enum:"documents,balances,contacts,adults"`
	Met  bool   `json:"met"`
	Done int    `json:"done"`
	Of   int    `json:"of"`
	Gaps []Gap  `json:"gaps" nullable:"false"`
}

// Readiness says whether a trip is ready to go, and what stands in its way.
type Readiness struct {
	Trip   trip.Trip   `json:"trip"`
	Go     bool        `json:"go"`
	Checks []Check     `json:"checks" nullable:"false"`
	Sheet  access.Span `json:"emergency_sheet" doc:"The days on which it opens."`
}

// inspection is one trip, as one leader may see it.
type inspection struct {
	access.Standing
	detail trip.Detail
	going  []Traveler
}

func (in inspection) gap(what, why string, need access.Permission, path string) Gap {
	if !in.Can(need) {
		return Gap{What: what, Why: why + ". Ask a leader who can " + string(need.Wording()), Path: ""}
	}
	return Gap{What: what, Why: why, Path: in.Org.Path(path)}
}

// Readiness checks a trip for those who have a place.
func (s *Service) Readiness(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Readiness, error) {
	return access.Read(ctx, s.db, a, slug, trip.SeeTrips, func(tx *db.Tx, st access.Standing) (Readiness, error) {
		roll, err := trip.LoadGrid(ctx, tx, st.Org, id)
		if err != nil {
			return Readiness{}, err
		}
		people := going(roll)
		contacts, err := loadContacts(ctx, tx, st.Org.ID, people)
		if err != nil {
			return Readiness{}, err
		}
		return inspection{Standing: st, detail: roll, going: travelers(people, contacts)}.readiness(ctx, tx)
	})
}

func (in inspection) readiness(ctx context.Context, tx *db.Tx) (Readiness, error) {
	balances, err := in.balances(ctx, tx)
	if err != nil {
		return Readiness{}, err
	}
	adults, err := in.adults(ctx, tx)
	if err != nil {
		return Readiness{}, err
	}
	r := Readiness{Trip: in.detail.Trip, Go: true, Sheet: SheetDays(in.detail.Trip)}
	for _, c := range []Check{in.documents(), balances, in.contacts(), adults} {
		c.Met = c.Done >= c.Of
		c.Gaps = append([]Gap{}, c.Gaps...)
		r.Checks = append(r.Checks, c)
		r.Go = r.Go && c.Met
	}
	return r, nil
}

var documentGaps = map[trip.State]string{
	trip.Missing:   "is missing",
	trip.Submitted: "waits to be checked",
	trip.Returned:  "was returned",
	trip.Lapsed:    "is needed again",
}

func (in inspection) documents() Check {
	c := Check{Key: "documents"}
	for _, p := range in.detail.People {
		for _, slot := range p.Documents {
			if p.Status != trip.Going || slot.State == trip.NotNeeded {
				continue
			}
			c.Of++
			if documentGaps[slot.State] == "" {
				c.Done++
			} else {
				c.Gaps = append(c.Gaps,
					in.gap(p.Name, slot.Name+" "+documentGaps[slot.State], trip.ReviewDocuments, slot.Path()))
			}
		}
	}
	return c
}

// balances names who owes only to those who may see money.
func (in inspection) balances(ctx context.Context, tx *db.Tx) (Check, error) {
	unpaid, err := money.UnpaidForTrip(ctx, tx, in.Org.ID, in.detail.ID)
	if err != nil {
		return Check{}, err
	}
	c := Check{Key: "balances", Of: len(in.going)}
	for _, p := range in.going {
		if unpaid[p.ID] == 0 {
			c.Done++
		} else if in.Can(money.ManageMoney) {
			c.Gaps = append(c.Gaps,
				in.gap(p.Name,
					cents.Format(unpaid[p.ID], in.detail.Currency)+" to pay",
					money.ManageMoney,
					"/payments/"+p.ID.String()))
		}
	}
	if c.Done < c.Of && len(c.Gaps) == 0 {
		c.Gaps = []Gap{{What: "Not everyone has paid", Why: "A treasurer can see who"}}
	}
	return c, nil
}

func (in inspection) contacts() Check {
	c := Check{Key: "contacts", Of: len(in.going)}
	for _, p := range in.going {
		if len(p.Contacts) > 0 {
			c.Done++
		} else {
			c.Gaps = append(c.Gaps,
				in.gap(p.Name, "No emergency contact", access.ManagePeople,
					"/admin-portal/people/"+p.ID.String()+"/edit"))
		}
	}
	return c
}

// adults counts those who hold a clearance through the trip's last day, and lack none that their roles need.
func (in inspection) adults(ctx context.Context, tx *db.Tx) (Check, error) {
	set, err := LoadSettings(ctx, tx, in.Org.ID)
	if err != nil {
		return Check{}, err
	}
	register, err := access.LoadClearanceRegister(ctx, tx, in.Org.ID)
	if err != nil {
		return Check{}, err
	}
	needing, err := holders(ctx, tx, map[uuid.UUID]string{in.Org.ID: in.detail.EndsOn})
	if err != nil {
		return Check{}, err
	}
	adults := slices.DeleteFunc(slices.Clone(in.going), func(p Traveler) bool { return p.Child })
	ids := make([]uuid.UUID, len(adults))
	children := len(in.going) - len(adults)
	for i, p := range adults {
		ids[i] = p.ID
	}
	if err := register.Include(ctx, tx, ids...); err != nil {
		return Check{}, err
	}
	c := Check{Key: "adults", Of: max(leastAdults, (children+int(set.Ratio)-1)/int(set.Ratio))}
	for _, p := range adults {
		held := register.Judge(in.Org.ID, p.ID, nil, in.detail.EndsOn)
		if at := slices.IndexFunc(needing[in.Org.ID], func(h Holder) bool { return h.ID == p.ID }); at >= 0 {
			held = needing[in.Org.ID][at].Clearances
		}
		if why := shortfall(held); why == "" {
			c.Done++
		} else if len(held) > 0 {
			c.Gaps = append(c.Gaps, in.gap(p.Name, why, access.RecordClearances, HolderPath(p.ID)))
		}
	}
	if c.Done >= c.Of {
		return c, nil
	}
	if len(register.Types) == 0 {
		c.Gaps = append(c.Gaps,
			in.gap(
				"No clearance is defined",
				"Until one is, no adult counts as cleared",
				ManageClearances,
				ClearancesPath,
			))
	}
	if len(adults) < c.Of {
		why := fmt.Sprintf("It takes at least %d, and one for every %d children", leastAdults, set.Ratio)
		if in.detail.Capacity > 0 && len(in.going) >= int(in.detail.Capacity) {
			why += ". The trip is full, so add places first"
		}
		c.Gaps = append(c.Gaps,
			in.gap("Enroll more adults", why, trip.ManageTrips, "/admin-portal/trips/"+in.detail.ID.String()))
	}
	return c, nil
}

func shortfall(held []access.Clearance) string {
	for _, c := range held {
		if c.Needed && c.State == access.Lapsed {
			return "“" + c.Type.Name + "” counts only through " + clock.FormatDate(c.ExpiresOn)
		} else if c.Needed && c.State != access.Valid {
			return c.Problem().String()
		}
	}
	if !slices.ContainsFunc(held, func(c access.Clearance) bool { return c.State == access.Valid }) {
		return "Holds no clearance through the trip's last day"
	}
	return ""
}
