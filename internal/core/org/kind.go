package org

import (
	"context"

	"muster/internal/core/org/orgdb"
	"muster/internal/infra/db"
)

// Kind is a row of data that picks an organization's words and starter roles.
type Kind struct {
	Key         string `json:"key"`
	Label       string `json:"label"`
	Description string `json:"description"`
	SelfServe   bool   `json:"self_serve" doc:"Whether anyone may create one."`
}

// LoadKinds lists every kind of organization.
func LoadKinds(ctx context.Context, tx *db.Tx) ([]Kind, error) {
	rows, err := orgdb.New(tx).Kinds(ctx)
	kinds := make([]Kind, len(rows))
	for i, r := range rows {
		kinds[i] = Kind{Key: r.Key, Label: r.Label, Description: r.Description, SelfServe: r.SelfServe}
	}
	return kinds, err
}

// Kinds lists every kind of organization, for anyone.
func (s *Service) Kinds(ctx context.Context) ([]Kind, error) {
	return db.Get(ctx, s.db, db.Scope{}, func(tx *db.Tx) ([]Kind, error) { return LoadKinds(ctx, tx) })
}
