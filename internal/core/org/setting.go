package org

import (
	"context"

	"muster/internal/core/org/orgdb"
	"muster/internal/infra/db"
)

// Setting reads one of the whole site's settings.
func Setting(ctx context.Context, tx *db.Tx, key, unset string) (string, error) {
	value, err := orgdb.New(tx).GetSetting(ctx, key)
	if db.IsMissing(err) {
		return unset, nil
	}
	return value, err
}

// SetSetting changes one of the whole site's settings.
func SetSetting(ctx context.Context, tx *db.Tx, key, value string) error {
	return orgdb.New(tx).SetSetting(ctx, orgdb.SetSettingParams{Key: key, Value: value})
}
