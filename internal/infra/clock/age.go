package clock

import "strconv"

// The ages at which the rules change.
const (
	ConsentAge = 13
	AdultAge   = 18
)

// BornBy is the last birth date that makes someone this old today. It is only ever compared as text, so it need not be
// a real day. Someone born on February 29 has their birthday on March 1 in other years.
func BornBy(today string, age int) string {
	year, _ := strconv.Atoi(today[:4]) // today is always YYYY-MM-DD
	return strconv.Itoa(year-age) + today[4:]
}

// IsChild goes by the birth date or, without one, by whether they were said to be a child.
func IsChild(birthdate string, saidToBe bool, today string) bool {
	if birthdate == "" {
		return saidToBe
	}
	return birthdate > BornBy(today, AdultAge)
}

// NeedsConsent reports whether a child is under 13. A child of unknown age counts as under 13.
func NeedsConsent(birthdate, today string) bool {
	return birthdate == "" || birthdate > BornBy(today, ConsentAge)
}
