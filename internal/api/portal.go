package api

import (
	"context"
	"net/http"
	"strconv"

	"muster/internal/core/access"
	"muster/internal/core/org"
	"muster/internal/feature/inquiry"
	"muster/internal/feature/library"
	"muster/internal/feature/memory"
	"muster/internal/feature/website"
	"muster/internal/infra/paging"
)

// NewSlug is an organization's next address.
type NewSlug struct {
	Slug string `json:"slug" doc:"Required."`
}

// Asking is a member's question.
type Asking struct {
	Text string `json:"text" doc:"Required."`
}

// Answering is a leader's answer.
type Answering struct {
	Answer string `json:"answer" doc:"Required. Plain text, up to 10,000 characters."`
}

type memoryList struct {
	InOrg
	paging.Query
	Status memory.Status `query:"status" doc:"pending, approved or declined."`
}

type memoryPhoto struct {
	OrgRecord
	Number string `path:"number" doc:"From 1."`
	Small  bool   `query:"small" doc:"A square thumbnail."`
}

type questionList struct {
	InOrg
	paging.Query
	Which inquiry.Which `query:"which" enum:"own,unanswered,all" default:"all"`
}

func (api *API) website() {
	api.tag = "Public site"
	const base = "/api/orgs/{slug}"
	answer(api, op{route: "GET " + base + "/site", summary: "Show the public site", public: true},
		func(ctx context.Context, _ access.Actor, in *InOrg) (website.Site, error) {
			return api.Websites.Get(ctx, in.Slug)
		})
	act(api, op{route: "PUT " + base + "/site", summary: "Set the description and website"}, onOrg(api.Websites.SetAbout))
	act(api, op{route: "POST " + base + "/site/questions", summary: "Ask a question as a visitor", public: true}, onOrg(api.Inquiries.AskAsVisitor))
	answer(api, op{route: "PUT " + base + "/slug", summary: "Change the web address; the old one keeps working"},
		func(ctx context.Context, a access.Actor, in *orgBody[NewSlug]) (org.Organization, error) {
			return api.Orgs.ChangeSlug(ctx, a, in.Slug, in.Body.Slug)
		})
	answer(api, op{route: "GET " + base + "/setup", summary: "Show the set-up checklist"}, ofOrg(api.Websites.Setup))
	act(api, op{route: "DELETE " + base + "/setup", summary: "Hide the checklist"},
		func(ctx context.Context, a access.Actor, in *InOrg) error {
			return api.Websites.HideChecklist(ctx, a, in.Slug)
		})
	act(api, op{route: "DELETE " + base + "/samples", summary: "Remove the samples"},
		func(ctx context.Context, a access.Actor, in *InOrg) error {
			return api.Websites.RemoveSamples(ctx, a, in.Slug)
		})
}

func (api *API) students() {
	api.tag = "Students"
	const signIn = "/api/orgs/{slug}/people/{id}/sign-in"
	answer(api, op{route: "GET " + signIn, summary: "Show whether a student has a sign-in, or could"}, ofRecord(api.Students.Get))
	act(api, op{route: "PUT " + signIn, summary: "Give a student a sign-in, replacing any"}, withRecord(api.Students.Give))
	act(api, op{route: "DELETE " + signIn, summary: "Take a student's sign-in away"}, onRecord(api.Students.Revoke))
}

func (api *API) memories() {
	api.tag = "Memories"
	const memories = "/api/orgs/{slug}/memories"
	answer(api, op{route: "GET " + memories, summary: "List the memories that the caller may see"},
		func(ctx context.Context, a access.Actor, in *memoryList) (paging.Page[memory.Memory], error) {
			return api.Memories.List(ctx, a, in.Slug, in.Status, in.Query)
		})
	answer(api, op{route: "POST " + memories, summary: "Submit a memory", status: http.StatusCreated, maxBody: memory.MaxBytes},
		func(ctx context.Context, a access.Actor, in *orgBody[memory.Draft]) (memory.Memory, error) {
			return api.Memories.Submit(ctx, a, in.Slug, in.Body)
		})
	answer(api, op{route: "GET " + memories + "/{id}", summary: "Show a memory"}, ofRecord(api.Memories.Get))
	picture(api, op{route: "GET " + memories + "/{id}/photos/{number}", summary: "Fetch one of its photos"},
		func(ctx context.Context, a access.Actor, in *memoryPhoto) ([]byte, error) {
			number, _ := strconv.Atoi(in.Number) // 0 is not found
			return api.Memories.Photo(ctx, a, in.Slug, in.id(), number, in.Small)
		})
	act(api, op{route: "PUT " + memories + "/{id}/status", summary: "Approve or decline a memory"}, withRecord(api.Memories.Moderate))
	act(api, op{route: "DELETE " + memories + "/{id}", summary: "Delete a memory"}, onRecord(api.Memories.Delete))
}

func (api *API) inquiries() {
	api.tag = "Questions"
	const questions = "/api/orgs/{slug}/inquiries"
	answer(api, op{route: "GET " + questions, summary: "List the caller's family's questions; for those who answer, everyone's"},
		func(ctx context.Context, a access.Actor, in *questionList) (paging.Page[inquiry.Question], error) {
			return api.Inquiries.List(ctx, a, in.Slug, in.Which, in.Query)
		})
	answer(api, op{route: "POST " + questions, summary: "Ask the leaders a question", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *orgBody[Asking]) (inquiry.Question, error) {
			return api.Inquiries.Ask(ctx, a, in.Slug, in.Body.Text)
		})
	answer(api, op{route: "GET " + questions + "/{id}", summary: "Show a question"}, ofRecord(api.Inquiries.Get))
	act(api, op{route: "POST " + questions + "/{id}/answer", summary: "Answer a question, and tell the asker"},
		func(ctx context.Context, a access.Actor, in *recordBody[Answering]) error {
			return api.Inquiries.Answer(ctx, a, in.Slug, in.id(), in.Body.Answer)
		})
	answer(api, op{route: "POST " + questions + "/{id}/faq", summary: "Make a FAQ of it; the title and body are the question and answer unless given", status: http.StatusCreated},
		func(ctx context.Context, a access.Actor, in *recordBody[library.Content]) (library.Item, error) {
			return api.Inquiries.Publish(ctx, a, in.Slug, in.id(), in.Body)
		})
	act(api, op{route: "DELETE " + questions + "/{id}", summary: "Delete a question"}, onRecord(api.Inquiries.Delete))
}
