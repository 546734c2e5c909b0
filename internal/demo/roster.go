package demo

import (
	"fmt"

	"github.com/google/uuid"

	"muster/internal/core/roster"
	"muster/internal/feature/imports"
)

// oldDirectory holds two members under other spellings, who turn up as duplicates.
const oldDirectory = `Parish directory (sample)

Name,Family,Birthday,E-mail,Cell,Address,Group,Allergies
"Whitlock, Nora",101,4/18/1984,nora.whitlock@example.org,(217) 555-0161,"12 Sample Lane, Springfield",Welcome team,
"Whitlock, Owen",101,11/2/1982,owen.whitlock@example.org,(217) 555-0162,"12 Sample Lane, Springfield",,
"Whitlock, Elsie",101,6/30/%d,,,"12 Sample Lane, Springfield",Sunday school,Peanuts
"Ferreira, Inês",102,9/9/1979,ines.ferreira@example.org,555-0163,"4 Sample Court, Springfield",Welcome team,
"Bell, Marc",103,2/14/1975,marcus.bell@example.org,(217) 555-0164,"80 Sample Road, Springfield",,
"Park-Lee, Hannah",104,,hannah.park@example.org,(217) 555-0165,,,Shellfish
`

const signUpForm = `Timestamp,What is your child's name?,Child's date of birth,Parent/guardian name,Parent email,` +
	`Best phone number,Allergies,T-shirt size
8/21/2026 19:04,Elsie Whitlock,6/30/%[1]d,Nora Whitlock,nora.whitlock@example.org,217-555-0161,"Peanuts, sesame",S
8/22/2026 8:15,Jonah Mbeki,3/4/%[1]d,Thandi Mbeki,thandi.mbeki@example.org,217.555.0171,,M
8/22/2026 8:17,Leah Mbeki,2/30/%[1]d,Thandi Mbeki,thandi.mbeki@example.org,217.555.0171,,XS
8/23/2026 21:40,Zoë Okafor,12/1/%[1]d,Daniel Okafor,,,Bee stings,M
8/24/2026 12:02,Felix Brandt,7/19/%[1]d,Katrin Brandt,katrin.brandt@example,(217) 555-0173,,L
`

// imports leaves the church with one file imported, and another waiting at its preview.
func (s seeder) imports(church sampleOrg) {
	admin := s.as(church.admin)
	born := s.Clock.Now().Year() - 9
	must(s.Roster.SaveField(s.ctx, admin, church.Slug, uuid.Nil, roster.FieldDraft{Name: "Allergies"}))
	old := must(
		s.Imports.Upload(s.ctx, admin, church.Slug, "parish-directory.csv", fmt.Appendf(nil, oldDirectory, born)),
	)
	check(s.Imports.Commit(s.ctx, admin, church.Slug, old, []string{imports.AllSuggested}))
	must(
		s.Imports.Upload(s.ctx, admin, church.Slug,
			"Sunday school sign-up (Responses).csv", fmt.Appendf(nil, signUpForm, born)),
	)
}
