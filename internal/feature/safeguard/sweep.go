package safeguard

import (
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/safeguard/safeguarddb"
	"muster/internal/infra/db"
)

// Sweep sends what the calendar makes due, in every tenant. No access waits for it: that follows the day by itself.
func (s *Service) Sweep(ctx context.Context) error {
	orgs, err := db.Get(ctx, s.db, db.System(), func(tx *db.Tx) ([]uuid.UUID, error) {
		return safeguarddb.New(tx).OrgsToSweep(ctx, roster.AdultsBornBy(tx.Now().AddDate(0, 0, noticeDays+2).Format(time.DateOnly)))
	})
	for _, id := range orgs {
		err = errors.Join(err, s.db.Write(ctx, db.Scope{Org: id}, func(tx *db.Tx) error {
			place, err := access.LoadPlace(ctx, tx, id)
			if err != nil || place.Status != access.Active {
				return err
			}
			return errors.Join(s.followUp(ctx, tx, place), s.remindHolders(ctx, tx, place), s.comeOfAge(ctx, tx, place))
		}))
	}
	return err
}

// once runs send the first time that something is due for a person.
func once(ctx context.Context, tx *db.Tx, orgID, person uuid.UUID, about string, send func() error) error {
	fresh, err := safeguarddb.New(tx).Remember(ctx, safeguarddb.RememberParams{OrgID: orgID, PersonID: person, About: about})
	if err != nil || fresh == 0 {
		return err
	}
	return send()
}

func (s *Service) remindHolders(ctx context.Context, tx *db.Tx, place access.Place) error {
	today := place.Today(tx.Now())
	found, err := holders(ctx, tx, map[uuid.UUID]string{place.ID: today})
	for _, h := range found[place.ID] {
		for _, c := range h.Clearances {
			if c.Needed && (c.State != access.Valid || RunsOutSoon(c, today)) {
				lastWeek := c.State == access.Valid && c.ExpiresOn <= addDays(today, 7)
				about := c.Type.ID.String() + " " + string(c.State) + " " + c.ExpiresOn + " " + strconv.FormatBool(lastWeek)
				err = errors.Join(err, once(ctx, tx, place.ID, h.ID, about, func() error { return s.remind(ctx, tx, place, h, c) }))
			}
		}
	}
	return err
}
