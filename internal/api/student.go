package api

func (api *API) students() {
	api.tag = "Students"
	const signIn = "/api/orgs/{slug}/people/{id}/sign-in"
	answer(api, op{route: "GET " + signIn, summary: "Show whether a student has a sign-in, or could"},
		ofRecord(api.Students.Get))
	act(api, op{route: "PUT " + signIn, summary: "Give a student a sign-in, replacing any"},
		withRecordBody(api.Students.Give))
	act(api, op{route: "DELETE " + signIn, summary: "Take a student's sign-in away"}, onRecord(api.Students.Revoke))
}
