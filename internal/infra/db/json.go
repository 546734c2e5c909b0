package db

import (
	"encoding/json"
	"fmt"
)

// ToJSON stores plain data, which always encodes, in a text column.
func ToJSON(value any) string {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return string(text)
}

// FromJSON undoes ToJSON.
func FromJSON[T any](text string) (value T, err error) {
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		return value, fmt.Errorf("read stored %T: %w", value, err)
	}
	return value, nil
}
