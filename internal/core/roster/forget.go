package roster

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/roster/rosterdb"
	"muster/internal/infra/db"
)

// ForgetMentions takes an erased person off other people's records: as a partner, as an
// emergency contact, and as the email or phone that a child's record borrowed.
func ForgetMentions(ctx context.Context, tx *db.Tx, orgID uuid.UUID, names, contacts []string) error {
	for _, text := range slices.Concat(names, contacts) {
		rows, err := rosterdb.New(tx).Mentioning(ctx, rosterdb.MentioningParams{OrgID: orgID, Text: strings.Trim(db.ToJSON(text), `"`)})
		for _, row := range rows {
			r := record(row)
			d, detailsErr := r.details()
			if d.EmergencyName == text || d.EmergencyPhone == text {
				d.EmergencyName, d.EmergencyRelation, d.EmergencyPhone = "", "", ""
			}
			for _, field := range []*string{&r.Email, &r.Phone, &d.HomePhone, &d.Partner} {
				if *field == text {
					*field = ""
				}
			}
			r.Contacts, r.Details = strings.ReplaceAll(r.Contacts, " "+text+" ", " "), db.ToJSON(d)
			err = errors.Join(err, detailsErr, r.update(ctx, tx))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
