package blob

import (
	"context"
	"errors"

	"muster/internal/infra/db"
)

// Probe tries all that Muster needs of a store, with a small file of its own.
func Probe(ctx context.Context, store Store) (err error) {
	key := db.NewID().String()
	if err := store.Put(ctx, key, []byte(key)); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, store.Delete(ctx, key)) }()
	content, err := Read(ctx, store, key)
	if err != nil {
		return err
	}
	if string(content) != key {
		return errors.New("a file came back changed")
	}
	for _, err := range store.Keys(ctx) {
		return err
	}
	return errors.New("a file that was stored is not listed")
}
