// Package fault is the one error type that use cases return to people. It
// feeds both form pages and RFC 9457 bodies.
package fault

import (
	"context"
	"errors"
	"net/http"
	"time"

	"muster/internal/infra/msg"
)

// Code names a kind of failure. Programs rely on these values.
type Code string

// The kinds of failure.
const (
	Malformed       Code = "malformed"
	Invalid         Code = "invalid"
	Unauthenticated Code = "unauthenticated"
	Forbidden       Code = "forbidden"
	Unverified      Code = "email_unverified"
	NeedsCode       Code = "second_factor_code_required"
	NeedsFactor     Code = "second_factor_required"
	Uncleared       Code = "clearance_required"
	Unavailable     Code = "organization_unavailable"
	NotFound        Code = "not_found"
	Conflict        Code = "conflict"
	Gone            Code = "gone"
	TooLarge        Code = "too_large"
	Outside         Code = "outside_service_failed"
	Throttled       Code = "throttled"
	Internal        Code = "internal"
)

var statuses = map[Code]int{
	Malformed:       http.StatusBadRequest,
	Invalid:         http.StatusUnprocessableEntity,
	Unauthenticated: http.StatusUnauthorized,
	Forbidden:       http.StatusForbidden,
	Unverified:      http.StatusForbidden,
	NeedsCode:       http.StatusUnauthorized,
	NeedsFactor:     http.StatusForbidden,
	Uncleared:       http.StatusForbidden,
	Unavailable:     http.StatusForbidden,
	NotFound:        http.StatusNotFound,
	Conflict:        http.StatusConflict,
	Gone:            http.StatusGone,
	TooLarge:        http.StatusRequestEntityTooLarge,
	Outside:         http.StatusBadGateway,
	Throttled:       http.StatusTooManyRequests,
	Internal:        http.StatusInternalServerError,
}

// Status is the HTTP status that answers this kind of failure.
func (c Code) Status() int { return statuses[c] }

// FieldError says what is wrong with one input.
type FieldError struct {
	Field   string `json:"field"`
	Message string `json:"message"`
	// Words are Message before it was put into English.
	Words msg.Message `json:"-"`
}

// Error carries a message that is safe to show and says what to do next.
type Error struct {
	Code Code
	// Message is Words in English.
	Message    string
	Words      msg.Message
	Fields     []FieldError
	RetryAfter time.Duration
}

func (e *Error) Error() string { return e.Message }

// New makes an error about the request as a whole.
func New(code Code, sentence msg.English, args ...msg.Arg) *Error {
	return Say(code, msg.New(sentence, args...))
}

// Say is New for a message that has been made already.
func Say(code Code, words msg.Message) *Error {
	return &Error{Code: code, Message: words.String(), Words: words}
}

// OnField makes an error about one input.
func OnField(code Code, field string, sentence msg.English, args ...msg.Arg) *Error {
	return Say(code, msg.New(sentence, args...)).About(field)
}

// About returns the error as one about an input.
func (e *Error) About(field string) *Error {
	about := *e
	about.Fields = []FieldError{{Field: field, Message: e.Message, Words: e.Words}}
	return &about
}

// Cause quotes another error's words, as the argument named cause.
func Cause(err error) msg.Arg { return msg.List("cause", From(err).Words) }

// Explain puts what a user may be told about err into their language.
func Explain(ctx context.Context, err error) string { return From(err).Words.In(msg.LanguageOf(ctx)) }

// Recode says what err says, as another kind of failure about the whole request.
func Recode(code Code, err error) *Error { return Say(code, From(err).Words) }

// From returns the fault inside err. Any other error becomes Internal, so that
// its text never reaches a user.
func From(err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	if e := outageIn(err); e != nil {
		return e
	}
	return New(Internal, "Something went wrong on our side. Try again in a moment.")
}

// Is reports whether err is a fault with the given code.
func Is(err error, code Code) bool { return err != nil && From(err).Code == code }

// Join gathers the field errors of several validations, so that a form shows
// them all at once. An error that is not about fields wins outright.
func Join(errs ...error) error {
	var joined *Error
	for _, err := range errs {
		if err == nil {
			continue
		}
		e := From(err)
		if len(e.Fields) == 0 {
			return err
		}
		if joined == nil {
			joined = &Error{Code: e.Code, Message: e.Message, Words: e.Words}
		} else {
			joined.Message += " " + e.Message
			joined.Words = msg.Sentences(joined.Words, e.Words)
		}
		joined.Fields = append(joined.Fields, e.Fields...)
	}
	if joined == nil {
		return nil
	}
	return joined
}

// Rename moves err's problems with one field to another, for a form that calls it something else.
func Rename(err error, from, to string) error {
	e, ok := errors.AsType[*Error](err)
	if !ok {
		return err
	}
	renamed := *e
	renamed.Fields = nil
	for _, f := range e.Fields {
		if f.Field == from {
			f.Field = to
		}
		renamed.Fields = append(renamed.Fields, f)
	}
	return &renamed
}
