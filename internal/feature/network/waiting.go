package network

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/feature/network/networkdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
)

// Affiliation is a request that concerns an organization.
type Affiliation struct {
	ID           uuid.UUID `json:"id"`
	Organization string    `json:"organization"`
	Parent       string    `json:"parent" doc:"Empty for a request to leave."`
	Leaves       string    `json:"leaves" doc:"Its present parent, if it has one."`
	Change       string    `json:"change" enum:"join,leave,share"`
	Shares       Shares    `json:"shares"`
	// YourTurn is set if this organization has yet to agree; ChoosesShares if it then picks what to share.
	YourTurn      bool      `json:"your_turn"`
	ChoosesShares bool      `json:"chooses_shares"`
	CreatedAt     time.Time `json:"created_at"`

	Invitation bool     `json:"invitation" doc:"Whether the organization below has yet to name what it would share."`
	WaitsFor   []string `json:"waits_for" nullable:"false" doc:"Who must still agree, in a sentence for each side."`
	CanAgree   bool     `json:"can_agree" doc:"Whether it is your turn, and the caller can agree to it as it is."`
	Obstacle   string   `json:"obstacle" doc:"Why the caller cannot, although it is your turn."`
	MayShare   []Shares `json:"may_share" nullable:"false" doc:"What the caller can choose to share in agreeing."`
}

var errNoSuchRequest = fault.New(fault.NotFound, "That request was not found. It may have been settled.")

// recheckedRequest is a stored request as it stands now, and whether it is alive and concerns the organization.
func recheckedRequest(
	ctx context.Context, tx *db.Tx, row networkdb.ConcerningRow, orgID uuid.UUID,
) (request, bool, error) {
	seat := networkdb.SeatRow{ParentID: row.OldID, Shares: row.OldShares, MadeByParent: row.MadeByParent}
	r := request{Affiliation: row.Affiliation, current: seat}
	alive, err := r.recheck(ctx, tx)
	if err != nil || !alive {
		return r, false, err
	}
	concerned := orgID == r.OrgID || orgID == r.ParentID.UUID || slices.Contains(r.awaited(), orgID)
	return r, concerned, nil
}

// findRequest finds one that concerns an organization.
func findRequest(ctx context.Context, tx *db.Tx, orgID, id uuid.UUID) (request, error) {
	rows, err := networkdb.New(tx).Concerning(ctx, orgID)
	if err != nil {
		return request{}, err
	}
	at := slices.IndexFunc(rows, func(row networkdb.ConcerningRow) bool { return row.Affiliation.ID == id })
	if at < 0 {
		return request{}, errNoSuchRequest
	}
	r, concerned, err := recheckedRequest(ctx, tx, rows[at], orgID)
	if err != nil {
		return r, err
	}
	if !concerned {
		return r, errNoSuchRequest
	}
	return r, nil
}

// Affiliations lists the requests that await this organization, or that it awaits.
func (s *Service) Affiliations(ctx context.Context, a access.Actor, slug string) ([]Affiliation, error) {
	read := func(tx *db.Tx, st access.Standing) ([]Affiliation, error) {
		rows, err := networkdb.New(tx).Concerning(ctx, st.Org.ID)
		if err != nil {
			return nil, err
		}
		list := []Affiliation{}
		for _, row := range rows {
			r, concerned, err := recheckedRequest(ctx, tx, row, st.Org.ID)
			if err != nil {
				return nil, err
			}
			if !concerned {
				continue
			}
			shown := r.shownTo(st.Org.ID, row)
			if err := shown.addChoices(ctx, tx, st, r); err != nil {
				return nil, err
			}
			list = append(list, shown)
		}
		return list, nil
	}
	return access.AcrossFrom(ctx, s.db, a, slug, ManageNetwork, false, read)
}

func (r request) shownTo(orgID uuid.UUID, row networkdb.ConcerningRow) Affiliation {
	shown := Affiliation{
		ID:            r.ID,
		Organization:  row.ChildName,
		Parent:        row.ParentName,
		Leaves:        row.OldName,
		Change:        r.change(),
		Shares:        levels[r.Shares],
		YourTurn:      slices.Contains(r.awaited(), orgID),
		ChoosesShares: r.letsChoose(orgID),
		CreatedAt:     r.CreatedAt,
		Invitation:    r.isInvitation(),
		WaitsFor:      []string{},
		MayShare:      []Shares{},
	}
	names := map[uuid.UUID]string{r.OrgID: row.ChildName, r.oldParent(): row.OldName, r.ParentID.UUID: row.ParentName}
	for _, id := range r.awaited() {
		shown.WaitsFor = append(shown.WaitsFor, r.whoMustAgree(id, names[id]).String())
	}
	return shown
}

// addChoices says what the actor can do about the request.
func (a *Affiliation) addChoices(ctx context.Context, tx *db.Tx, st access.Standing, r request) error {
	if !a.YourTurn {
		return nil
	}
	r.Shares = r.offered()
	refusal := r.checkAgree(ctx, tx, st.Actor.AccountID, st.Org.ID)
	if fault.Is(refusal, fault.Internal) {
		return refusal
	}
	a.CanAgree = refusal == nil
	if refusal != nil {
		a.Obstacle = fault.Explain(ctx, refusal)
	}
	if !a.ChoosesShares {
		return nil
	}
	for level := db.SharesCounts; level <= db.SharesEverything; level++ {
		r.Shares = int32(level)
		could, err := r.couldAgree(ctx, tx, st.Actor.AccountID, st.Org.ID)
		if err != nil {
			return err
		}
		if could {
			a.MayShare = append(a.MayShare, levels[level])
		}
	}
	return nil
}

// FindAffiliation picks one of list by its ID.
func FindAffiliation(list []Affiliation, id uuid.UUID) (Affiliation, error) {
	at := slices.IndexFunc(list, func(a Affiliation) bool { return a.ID == id })
	if at < 0 {
		return Affiliation{}, errNoSuchRequest
	}
	return list[at], nil
}
