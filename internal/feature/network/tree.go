// Package network nests organizations: creating them below, affiliating, moving,
// and choosing what is shared upward.
package network

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/notify"
	"muster/internal/feature/network/networkdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Service holds the network use cases.
type Service struct {
	db     *db.DB
	notify *notify.Service
}

// New makes the service.
func New(d *db.DB, notifier *notify.Service) *Service { return &Service{db: d, notify: notifier} }

// Shares is a db.Sharing by name.
type Shares string

// What an organization can share with its parent.
const (
	Counts     Shares = "counts"
	Leaders    Shares = "leaders"
	Everything Shares = "everything"
)

var levels = []Shares{db.SharesCounts: Counts, db.SharesLeaders: Leaders, db.SharesEverything: Everything}

// Wording ends the sentence "It shares …".
func (s Shares) Wording() string { return s.message().String() }

func (s Shares) message() msg.Message {
	switch s {
	case Counts:
		return msg.New("counts only")
	case Leaders:
		return msg.New("counts and leaders")
	case Everything:
		return msg.New("everything")
	}
	return msg.Message{}
}

// Through is the lesser of two levels, which is all that gets shared two steps up the tree.
func (s Shares) Through(above Shares) Shares {
	return levels[min(slices.Index(levels, s), slices.Index(levels, above))]
}

// level returns the stored number for s, or usual if s is empty.
func (s Shares) level(usual int32) (int32, error) {
	for level := int32(len(levels) - 1); level > 0; level-- {
		if levels[level] == Shares(input.Fold(string(s))) {
			return level, nil
		}
	}
	if s != "" {
		return 0, fault.OnField(fault.Invalid, "shares", "Choose what to share: counts, leaders or everything.")
	}
	return usual, nil
}

// Node is one organization in a chart.
type Node struct {
	Slug         string        `json:"slug"`
	Name         string        `json:"name"`
	Kind         string        `json:"kind"`
	Status       access.Status `json:"status"`
	Shares       Shares        `json:"shares" doc:"With its parent."`
	MadeByParent bool          `json:"made_by_parent"`
	Below        int64         `json:"below" doc:"How many are below it, at any depth."`
	Children     []*Node       `json:"children" nullable:"false"`
}

// Ancestor is an organization above.
type Ancestor struct {
	Slug string `json:"slug"`
	Name string `json:"name"`
	Open bool   `json:"open" doc:"Whether the caller may open its chart."`
}

// Tree is an organization, the line above it, and three levels below.
type Tree struct {
	Above []Ancestor `json:"above" nullable:"false" doc:"From the top down."`
	Node
}

// maxNodes bounds a chart. The nearest come first, so deeper ones are found by drilling down.
const maxNodes = 2000

// Tree charts an organization's part of its network.
func (s *Service) Tree(ctx context.Context, a access.Actor, slug string) (Tree, error) {
	return access.Read(ctx, s.db, a, slug, access.ViewReports, func(tx *db.Tx, st access.Standing) (Tree, error) {
		above, err := networkdb.New(tx).Ancestors(ctx, st.Org.ID)
		if err != nil {
			return Tree{}, err
		}
		rows, err := networkdb.New(tx).Branches(ctx, networkdb.BranchesParams{OrgID: st.Org.ID, Most: maxNodes})
		if err != nil {
			return Tree{}, err
		}
		nodes := map[uuid.UUID]*Node{}
		for _, r := range rows {
			nodes[r.ID] = &Node{
				Slug:         r.Slug,
				Name:         r.Name,
				Kind:         r.Kind,
				Status:       access.Status(r.Status),
				Shares:       levels[r.Shares],
				MadeByParent: r.MadeByParent,
				Below:        r.Below,
				Children:     []*Node{},
			}
			if parent := nodes[r.ParentID.UUID]; parent != nil {
				parent.Children = append(parent.Children, nodes[r.ID])
			}
		}
		tree := Tree{Above: []Ancestor{}, Node: *nodes[st.Org.ID]}
		open := a.PlatformAdmin
		for _, r := range above {
			for _, authority := range st.Above {
				open = open || (authority.Org.ID == r.ID && authority.Grants(access.ViewReports))
			}
			tree.Above = append(tree.Above, Ancestor{Slug: r.Slug, Name: r.Name, Open: open})
		}
		return tree, nil
	})
}
