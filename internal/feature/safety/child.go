package safety

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/roster"
	"muster/internal/feature/safety/safetydb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/msg"
	"muster/internal/infra/paging"
	"muster/internal/infra/secret"
)

// ChildPath is a child's privacy page, within an organization.
func ChildPath(id uuid.UUID) string { return "/people/" + id.String() + "/privacy" }

// The kinds of consent, and the ways in which they are given.
const (
	SignIn  = "sign_in"
	Sharing = "sharing"

	emailPlus  = "email_plus"
	signedForm = "signed_form"
	// refusal marks a guardian's withdrawal from a sign-in that had needed no consent.
	refusal = "refusal"
)

// Consent is who agreed to which words, when and how.
type Consent struct {
	Kind       string    `json:"kind" enum:"sign_in,sharing"`
	Guardian   string    `json:"guardian"`
	Text       string    `json:"text"`
	Method     string    `json:"method" enum:"email_plus,signed_form,refusal"`
	SignedOn   string    `json:"signed_on"`
	RecordedBy string    `json:"recorded_by"`
	AskedAt    time.Time `json:"asked_at"`
	GivenAt    time.Time `json:"given_at,omitzero" doc:"Absent until the emailed link is used."`
	RevokedAt  time.Time `json:"revoked_at,omitzero"`
	RevokedBy  string    `json:"revoked_by"`
}

// Wording is a text that can be agreed to.
type Wording struct {
	Text    string `json:"text"`
	Version string `json:"version"`
}

func wording(text string) Wording { return Wording{Text: text, Version: secret.Hash(text)[:16]} }

// Child is what has been allowed for one child.
type Child struct {
	roster.Brief
	Own         bool           `json:"own" doc:"Whether the caller is their guardian."`
	Guardians   []roster.Brief `json:"guardians" nullable:"false"`
	MaySignIn   bool           `json:"may_sign_in"`
	Shared      bool           `json:"shared" doc:"Whether other families may see their memories."`
	SignInText  Wording        `json:"sign_in_text"`
	SharingText Wording        `json:"sharing_text"`
	Consents    []Consent      `json:"consents" nullable:"false" doc:"Newest first."`

	rows []safetydb.Consent
}

// AwaitsConfirmation reports whether a consent waits for its emailed link.
func (c Child) AwaitsConfirmation() bool {
	return slices.ContainsFunc(c.rows, func(r safetydb.Consent) bool { return r.TokenHash != "" })
}

// OpenChild admits a child's guardians, and those who manage people.
func OpenChild(ctx context.Context, tx *db.Tx, st access.Standing, id uuid.UUID) (c Child, err error) {
	c.Brief, err = roster.FindOwnOrPermitted(ctx, tx, st, id, access.ManagePeople)
	if err != nil {
		return c, err
	}
	if !c.Child {
		return c, fault.New(fault.NotFound,
			"{child} is an adult, and decides about their own data under Profile.", msg.Text("child", c.Name))
	}
	c.Guardians, err = roster.GuardiansOf(ctx, tx, st.Org, id)
	if err != nil {
		return Child{}, err
	}
	c.MaySignIn, err = roster.MaySignIn(ctx, tx, st.Org, id)
	if err != nil {
		return Child{}, err
	}
	c.rows, err = safetydb.New(tx).Consents(ctx, safetydb.ConsentsParams{OrgID: st.Org.ID, ChildID: id})
	if err != nil {
		return Child{}, err
	}
	c.Own = roster.Has(c.Guardians, st.PersonID)
	c.Consents = []Consent{}
	for _, r := range c.rows {
		c.Consents = append(c.Consents, Consent{
			Kind:       r.Kind,
			Guardian:   r.GuardianName,
			Text:       r.Wording,
			Method:     r.Method,
			SignedOn:   r.SignedOn,
			RecordedBy: r.RecordedBy,
			AskedAt:    r.CreatedAt,
			GivenAt:    r.GivenAt.Time,
			RevokedAt:  r.RevokedAt.Time,
			RevokedBy:  r.RevokedBy,
		})
		c.Shared = c.Shared || (r.Kind == Sharing && !r.RevokedAt.Valid && roster.Has(c.Guardians, r.GuardianID.UUID))
	}
	c.SignInText = wording(
		"I am a parent or guardian of this child, and I agree to their having a sign-in with " + st.Org.Name + ".\n\n" +
			"It will keep their username and password, when and on what kind of device they sign in, " +
			"and the stories, photos and questions that they send. " +
			"Its leaders and this child's guardians can see those, and so can the people who run this site. " +
			"They are used only to run its activities, and are never sold or used for advertising. " +
			"Other families see none of it unless I also sign a separate form.\n\n" +
			"I can review, download or delete this data, or withdraw this consent, at any time.",
	)
	c.SharingText = wording(
		"I am a parent or guardian of this child, and I agree that " + st.Org.Name + " may show their first name, " +
			"and stories and photos by or of them, " +
			"to its other members and families, once a leader has approved each one. " +
			"They will never be shown to the public.\n\n" +
			"I can refuse this and my child can still take part. " +
			"I can withdraw it at any time, and what they shared is then hidden at once.",
	)
	return c, nil
}

// RequireOwn refuses a leader what only a guardian may do.
func (c Child) RequireOwn() error {
	if !c.Own {
		return fault.New(fault.Forbidden, "Only a guardian of {child} can do that.", msg.Text("child", c.Name))
	}
	return nil
}

// Child shows a child's consents. A guardian sees them whatever the organization's status.
func (s *Service) Child(ctx context.Context, a access.Actor, slug string, id uuid.UUID) (Child, error) {
	return access.Read(ctx, s.db, a.AsFamily(), slug, access.Belong,
		func(tx *db.Tx, st access.Standing) (Child, error) {
			return OpenChild(ctx, tx, st, id)
		})
}

// ConsentSummary is one child, and whether other families may see them.
type ConsentSummary struct {
	roster.Named
	Shared bool `json:"shared"`
}

// ConsentSummaries lists the children and whether other families may see each, so that a leader can check a photo.
func (s *Service) ConsentSummaries(
	ctx context.Context,
	a access.Actor,
	slug string,
	query paging.Query,
) (paging.Page[ConsentSummary], error) {
	return access.Read(ctx, s.db, a, slug, access.MovePeople,
		func(tx *db.Tx, st access.Standing) (paging.Page[ConsentSummary], error) {
			children, err := roster.Search(ctx, tx, st, query, roster.Children, nil)
			if err != nil {
				return paging.Page[ConsentSummary]{}, err
			}
			sharing, err := safetydb.New(tx).Sharing(ctx, st.Org.ID)
			if err != nil {
				return paging.Page[ConsentSummary]{}, err
			}
			page := paging.Page[ConsentSummary]{Items: []ConsentSummary{}, Next: children.Next}
			for _, p := range children.Items {
				page.Items = append(page.Items, ConsentSummary{
					Named:  roster.Named{ID: p.ID, Name: p.Name()},
					Shared: slices.Contains(sharing, p.ID),
				})
			}
			return page, nil
		})
}
