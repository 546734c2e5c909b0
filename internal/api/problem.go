package api

import (
	"encoding/json"
	"errors"
	"math"
	"net/http"
	"strconv"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"muster/internal/infra/fault"
)

const problemType = "application/problem+json"

// Problem is an RFC 9457 error body.
type Problem struct {
	Title  string             `json:"title"`
	Status int                `json:"status"`
	Code   fault.Code         `json:"code"`
	Detail string             `json:"detail"`
	Errors []fault.FieldError `json:"errors,omitempty"`

	header http.Header
}

func newProblem(e *fault.Error) *Problem {
	status := e.Status()
	p := &Problem{
		Title:  http.StatusText(status),
		Status: status,
		Code:   e.Code,
		Detail: e.Message,
		Errors: e.Fields,
		header: http.Header{},
	}
	if e.IsOutage() {
		p.Code = "temporarily_unavailable"
	}
	if e.RetryAfter > 0 {
		p.header.Set("Retry-After", strconv.Itoa(int(math.Ceil(e.RetryAfter.Seconds()))))
	}
	if e.Code == fault.Unauthenticated {
		p.header.Set("WWW-Authenticate", "Bearer")
	}
	return p
}

func (p *Problem) Error() string { return p.Detail }

// GetStatus is the HTTP status.
func (p *Problem) GetStatus() int { return p.Status }

// GetHeaders are sent with the body.
func (p *Problem) GetHeaders() http.Header { return p.header }

// ContentType marks the body as a problem.
func (*Problem) ContentType(string) string { return problemType }

func (p *Problem) write(w http.ResponseWriter) {
	for name, values := range p.header {
		w.Header()[name] = values
	}
	writeJSON(w, p.Status, problemType, p)
}

func writeJSON(w http.ResponseWriter, status int, contentType string, value any) {
	w.Header().Set("Content-Type", contentType)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // it fails only if the client has gone
}

// requestProblem is for a request that never reached a use case. It drops the
// values that huma would echo, as one may be a password.
func requestProblem(status int, message string, causes ...error) *Problem {
	p := &Problem{Title: http.StatusText(status), Status: status, Code: fault.Malformed, Detail: message}
	switch status {
	case http.StatusRequestEntityTooLarge:
		p.Code, p.Detail = fault.TooLarge, "The request body is over this operation's limit: 1 MiB for JSON, "+
			"64 MB for a memory with its photos, and 25 MB for a file."
		return p
	case http.StatusUnsupportedMediaType:
		p.Detail = "Send the body as JSON, with “Content-Type: application/json”."
		return p
	case http.StatusUnprocessableEntity:
		p.Code = fault.Invalid
	case http.StatusInternalServerError:
		// A body that ends early gets a 500 from huma, although the client is at fault.
		if strings.Contains(message, "cannot read request body") {
			return requestProblem(http.StatusBadRequest, "The request body was cut short. Send it again.")
		}
		p.Code = fault.Internal
	}
	for _, cause := range causes {
		if detail, ok := errors.AsType[*huma.ErrorDetail](cause); ok && len(p.Errors) < 20 {
			field := strings.TrimPrefix(strings.TrimPrefix(detail.Location, "body."), "query.")
			p.Errors = append(p.Errors, fault.FieldError{Field: field, Message: detail.Message})
		}
	}
	if len(p.Errors) > 0 {
		p.Detail = "The request could not be read: " + p.Errors[0].Field + ": " + p.Errors[0].Message + "."
	}
	return p
}

func init() {
	huma.NewError = func(status int, message string, causes ...error) huma.StatusError {
		return requestProblem(status, message, causes...)
	}
}
