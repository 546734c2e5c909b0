package db

import (
	"iter"
	"strconv"
)

const batchSize = 500

// InBatches writes many rows with few statements. Each call of write gets the argument for
// FROM json_each((@batch::text)::json) r, where r.value->>0 is a row's first value on both engines.
func InBatches(rows iter.Seq[[]any], write func(batch string) error) error {
	// An object, since PostgreSQL's json_each takes no list.
	batch := make(map[string][]any, batchSize)
	for row := range rows {
		if batch[strconv.Itoa(batchSize*2+len(batch))] = row; len(batch) == batchSize {
			if err := write(ToJSON(batch)); err != nil {
				return err
			}
			clear(batch)
		}
	}
	if len(batch) == 0 {
		return nil
	}
	return write(ToJSON(batch))
}
