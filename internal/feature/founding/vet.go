package founding

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/account"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/org"
	"muster/internal/feature/founding/foundingdb"
	"muster/internal/feature/joining"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
	"muster/internal/infra/paging"
)

// Vetting is a request for a new organization as the platform admin sees it.
type Vetting struct {
	OrgRequest
	Name          string `json:"name" doc:"The requester's."`
	Email         string `json:"email"`
	EmailVerified bool   `json:"email_verified"`
	Phone         string `json:"phone"`
	Duplicate     bool   `json:"duplicate" doc:"Whether the council already has a unit with this number, or the town does."`
	NewCouncil    bool   `json:"new_council" doc:"Whether approving also makes its council."`

	account uuid.UUID
}

func toVettings(ctx context.Context, tx *db.Tx, rows []foundingdb.GetOrgRequestRow) ([]Vetting, error) {
	list := make([]Vetting, len(rows))
	proposed := make([]org.ProposedUnit, len(rows))
	for i, row := range rows {
		request, err := toOrgRequest(row.OrgRequest)
		if err != nil {
			return list, err
		}
		list[i] = Vetting{
			OrgRequest:    request,
			Name:          row.Name,
			Email:         row.Email,
			EmailVerified: row.EmailVerified,
			Phone:         row.Phone,
			Duplicate:     false,
			NewCouncil:    false,
			account:       row.OrgRequest.AccountID,
		}
		proposed[i] = org.ProposedUnit{
			Program: request.Proposal.ProgramID,
			Council: request.Proposal.Council,
			Unit:    request.Proposal.Seed,
		}
	}
	namesakes, err := org.FindDuplicateUnits(ctx, tx, proposed)
	if err != nil {
		return nil, err
	}
	for i, namesake := range namesakes {
		list[i].Duplicate, list[i].NewCouncil = namesake.Exists, namesake.NewCouncil
	}
	return list, nil
}

func loadVetting(ctx context.Context, tx *db.Tx, id uuid.UUID) (Vetting, error) {
	row, err := foundingdb.New(tx).GetOrgRequest(ctx, id)
	if err != nil {
		return Vetting{}, db.OrMissing(err, joining.ErrNoSuchRequest)
	}
	if joining.Status(row.OrgRequest.Status) != joining.Pending {
		return Vetting{}, errDecided
	}
	list, err := toVettings(ctx, tx, []foundingdb.GetOrgRequestRow{row})
	if err != nil {
		return Vetting{}, err
	}
	return list[0], nil
}

// announceJob is separate from the request because an applicant cannot read who the platform admins are.
type announceJob struct {
	ID uuid.UUID `json:"id"`
}

func (announceJob) Kind() string { return "onboarding.announce" }

func (s *Service) announceProposal(ctx context.Context, job announceJob, _ bool) error {
	return s.db.Write(ctx, db.System(), func(tx *db.Tx) error {
		v, err := loadVetting(ctx, tx, job.ID)
		if errors.Is(err, errDecided) || errors.Is(err, joining.ErrNoSuchRequest) {
			return nil
		}
		if err != nil {
			return err
		}
		admins, err := account.PlatformAdmins(ctx, tx)
		if err != nil {
			return err
		}
		return s.notify.Send(ctx, tx, notify.Notice{
			Topic: notify.Platform,
			Title: msg.New("{organization} awaits verification", msg.Text("organization", v.Proposal.Name)),
			Body: msg.New(
				"{founder} asked to set it up.",
				msg.Person("founder", msg.Party{ID: v.account, Name: v.Name}),
			),
			Action: msg.New("Review it"),
			Path:   "/admin/requests",
		}, admins...)
	})
}

// VettingQueue lists the requests for new organizations, oldest first.
func (s *Service) VettingQueue(ctx context.Context, a access.Actor, query paging.Query) (paging.Page[Vetting], error) {
	return access.ReadPlatform(ctx, s.db, a, func(tx *db.Tx) (page paging.Page[Vetting], err error) {
		w, err := query.Window()
		if err != nil {
			return page, err
		}
		rows, err := foundingdb.New(tx).PendingOrgRequests(ctx, foundingdb.PendingOrgRequestsParams{
			After:     w.After.ID,
			Like0:     w.Like[0],
			Like1:     w.Like[1],
			Like2:     w.Like[2],
			Like3:     w.Like[3],
			FetchRows: w.Fetch,
		})
		if err != nil {
			return paging.Page[Vetting]{}, err
		}
		cut := paging.Cut(w, rows,
			func(row foundingdb.PendingOrgRequestsRow) (foundingdb.GetOrgRequestRow, paging.Cursor) {
				return foundingdb.GetOrgRequestRow(row), paging.Cursor{ID: row.OrgRequest.ID}
			})
		list, err := toVettings(ctx, tx, cut.Items)
		if err != nil {
			return paging.Page[Vetting]{}, err
		}
		return paging.Page[Vetting]{Items: list, Next: cut.Next}, nil
	})
}

// Vetting opens one waiting request.
func (s *Service) Vetting(ctx context.Context, a access.Actor, id uuid.UUID) (Vetting, error) {
	return access.ReadPlatform(ctx, s.db, a, func(tx *db.Tx) (Vetting, error) { return loadVetting(ctx, tx, id) })
}

// ApproveOrg makes the organization, with the requester as its first admin. A unit goes under its council.
func (s *Service) ApproveOrg(ctx context.Context, a access.Actor, id uuid.UUID) (Founded, error) {
	return joining.RetryUntilUnique(func() (Founded, error) {
		return access.WritePlatformResult(ctx, s.db, a, func(tx *db.Tx) (Founded, error) {
			v, err := loadVetting(ctx, tx, id)
			if err != nil {
				return Founded{}, err
			}
			made, err := v.build(ctx, tx)
			if err != nil {
				return made, err
			}
			if err := closeOrgRequest(ctx, tx, id, joining.Approved, "", made.Slug); err != nil {
				return made, err
			}
			err = audit.Record(ctx, tx, made.ID, a.Party(), audit.Event{
				Action:  "organization.verified",
				Summary: msg.New("{actor} verified {subject} as platform admin"),
				Subject: audit.Party{ID: made.ID, Name: v.Proposal.Name},
			})
			if err != nil {
				return made, err
			}
			return made, s.notify.Send(ctx, tx, notify.Notice{
				Org:   made.ID,
				Topic: notify.Decisions,
				Title: msg.New("{organization} is ready", msg.Text("organization", v.Proposal.Name)),
				Body: msg.New(
					"{organization} was verified, and you are its first leader.",
					msg.Text("organization", v.Proposal.Name),
				),
				Action: msg.New("Open the dashboard"),
				Path:   "/" + made.Slug + "/admin-portal",
			}, v.account)
		})
	})
}

func (v Vetting) build(ctx context.Context, tx *db.Tx) (Founded, error) {
	p := v.Proposal
	if _, err := org.ChooseSlug(ctx, tx, p.Slug, p.Name, p.City); fault.Is(err, fault.Conflict) {
		p.Slug = "" // taken while it waited
	}
	made, err := establishForFounder(ctx, tx, db.NewID(), p.Seed, v.account)
	if err != nil || p.ProgramID == uuid.Nil {
		return made, err
	}
	council, err := org.EnsureCouncil(ctx, tx, p.ProgramID, p.Council, p.TimeZone)
	if err != nil {
		return made, err
	}
	return made, org.Attach(ctx, tx, made.ID, council, db.SharesCounts, false)
}

// DenyOrg turns a request down, with a reason that the requester will read.
func (s *Service) DenyOrg(ctx context.Context, a access.Actor, id uuid.UUID, reason string) error {
	return access.WritePlatform(ctx, s.db, a, func(tx *db.Tx) error {
		v, err := loadVetting(ctx, tx, id)
		if err != nil {
			return err
		}
		var check input.Check
		reason := check.Text("reason", "a reason", reason, input.MaxMessage)
		if err := check.Err(); err != nil {
			return err
		}
		if err := closeOrgRequest(ctx, tx, id, joining.Rejected, reason, ""); err != nil {
			return err
		}
		err = account.Record(ctx, tx, a.AccountID,
			"platform.organization_denied",
			msg.New(
				"Denied {organization}: {reason}",
				msg.Text("organization", v.Proposal.Name),
				msg.Text("reason", reason),
			))
		if err != nil {
			return err
		}
		return s.notify.Send(ctx, tx, notify.Notice{
			Topic:  notify.Decisions,
			Title:  msg.New("{organization} was not approved", msg.Text("organization", v.Proposal.Name)),
			Body:   msg.New("The people who run this site gave this reason:"),
			Quote:  reason,
			Action: msg.New("See your options"),
			Path:   "/welcome",
		}, v.account)
	})
}
