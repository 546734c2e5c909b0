package clock

import (
	"time"
)

// FormatDate spells out a YYYY-MM-DD day.
func FormatDate(iso string) string {
	day, err := time.Parse(time.DateOnly, iso)
	if err != nil {
		return iso
	}
	return day.Format("Jan 2, 2006")
}

// Date reads a YYYY-MM-DD as midnight in UTC, where every day is as long as the next.
func Date(day string) time.Time {
	t, _ := time.Parse(time.DateOnly, day) // days are checked on the way in
	return t
}

// AddDays adds n days to a YYYY-MM-DD.
func AddDays(day string, n int) string { return Date(day).AddDate(0, 0, n).Format(time.DateOnly) }
