package org

import (
	"context"
	"strings"

	"muster/internal/core/org/orgdb"
	"muster/internal/infra/db"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Kind is a row of data that picks an organization's words and starter roles.
type Kind struct {
	Key         string `json:"key"`
	Label       string `json:"label"`
	Description string `json:"description"`
	SelfServe   bool   `json:"self_serve" doc:"Whether anyone may create one."`
	Network     bool   `json:"network" doc:"Whether it holds other organizations, rather than families."`
	Numbered    bool   `json:"numbered" doc:"Whether units of this kind go by a number."`
}

// LoadKinds lists every kind of organization.
func LoadKinds(ctx context.Context, tx *db.Tx) ([]Kind, error) {
	rows, err := orgdb.New(tx).Kinds(ctx)
	if err != nil {
		return nil, err
	}
	kinds := make([]Kind, len(rows))
	for i, r := range rows {
		kinds[i] = Kind{
			Key:         r.Key,
			Label:       r.Label,
			Description: r.Description,
			SelfServe:   r.SelfServe,
			Network:     r.Network,
			Numbered:    r.Numbered,
		}
	}
	return kinds, nil
}

// PickKind finds the typed kind among those that allowed accepts.
func PickKind(ctx context.Context, tx *db.Tx, field, typed string, allowed func(Kind) bool) (Kind, error) {
	kinds, err := LoadKinds(ctx, tx)
	if err != nil {
		return Kind{}, err
	}
	var offered []string
	for _, k := range kinds {
		if !allowed(k) {
			continue
		}
		offered = append(offered, k.Key)
		if k.Key == input.Fold(typed) {
			return k, nil
		}
	}
	return Kind{}, fault.OnField(fault.Invalid, field,
		"Choose the kind of organization: {offered}.", msg.Text("offered", strings.Join(offered, ", ")))
}

// Kinds lists every kind of organization, for anyone.
func (s *Service) Kinds(ctx context.Context) ([]Kind, error) {
	return db.ReadResult(ctx, s.db, db.Scope{}, func(tx *db.Tx) ([]Kind, error) { return LoadKinds(ctx, tx) })
}
