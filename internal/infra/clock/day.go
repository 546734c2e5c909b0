package clock

import "time"

// FormatDate spells out a YYYY-MM-DD day.
func FormatDate(iso string) string {
	day, err := time.Parse(time.DateOnly, iso)
	if err != nil {
		return iso
	}
	return day.Format("Jan 2, 2006")
}
