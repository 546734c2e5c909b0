package api

import (
	"context"
	"net/http"
	"strconv"

	"muster/internal/core/access"
	"muster/internal/feature/memory"
	"muster/internal/infra/paging"
)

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

func (api *API) memories() {
	api.tag = "Memories"
	const memories = "/api/orgs/{slug}/memories"
	answer(api, op{route: "GET " + memories, summary: "List the memories that the caller may see"},
		func(ctx context.Context, a access.Actor, in *memoryList) (paging.Page[memory.Memory], error) {
			return api.Memories.List(ctx, a, in.Slug, in.Status, in.Query)
		})
	answer(api, op{
		route:   "POST " + memories,
		summary: "Submit a memory",
		status:  http.StatusCreated,
		maxBody: memory.MaxBytes,
	}, func(ctx context.Context, a access.Actor, in *orgBody[memory.Draft]) (memory.Memory, error) {
		return api.Memories.Submit(ctx, a, in.Slug, in.Body)
	})
	answer(api, op{route: "GET " + memories + "/{id}", summary: "Show a memory"}, ofRecord(api.Memories.Get))
	picture(api, op{route: "GET " + memories + "/{id}/photos/{number}", summary: "Fetch one of its photos"},
		func(ctx context.Context, a access.Actor, in *memoryPhoto) ([]byte, error) {
			number, _ := strconv.Atoi(in.Number) // a non-number is 0, which names no photo
			return api.Memories.Photo(ctx, a, in.Slug, in.id(), number, in.Small)
		})
	act(api, op{route: "PUT " + memories + "/{id}/status", summary: "Approve or decline a memory"},
		withRecordBody(api.Memories.Moderate))
	act(api, op{route: "DELETE " + memories + "/{id}", summary: "Delete a memory"}, onRecord(api.Memories.Delete))
}
