// Package msg holds the sentences that people read: errors, notices, mail, audit entries and the words of pages.
//
// A message is its English sentence, which is also its key, with named and typed arguments. It is
// put into words when it is read. People are arguments with an ID, so that a message can follow a
// change of name, and can forget someone without anyone searching for their name.
package msg

import (
	"strings"
)

// English is a sentence as it is written in the code, with each argument's name in braces. Constants of this type
// are what goes into the catalog, so nothing else may be converted to it.
type English string

// Message is one whole sentence, or several in a row. The zero value says nothing.
type Message struct {
	// Key is the English sentence, with each argument's name in braces.
	Key English `json:"key,omitempty"`
	// One replaces Key when the argument named count is 1.
	One  English `json:"one,omitempty"`
	Args []Arg   `json:"args,omitempty"`
}

// New makes a message. The sentence must be a literal, so that it can be found and translated.
func New(sentence English, args ...Arg) Message {
	return Message{Key: sentence, Args: args}
}

// Plural makes a message that reads differently for one thing. Both sentences may use {count}.
func Plural(count int, one, other English, args ...Arg) Message {
	return Message{Key: other, One: one, Args: append([]Arg{Number("count", count)}, args...)}
}

// Just makes a message of one argument and no words of its own, such as a group's name.
func Just(arg Arg) Message {
	return Message{Key: English("{" + arg.Name + "}"), Args: []Arg{arg}}
}

// Sentences puts messages in a row, leaving out those that say nothing.
func Sentences(messages ...Message) Message {
	return Just(joined("sentences", sentencesKind, messages))
}

// Lines puts each message on a line of its own, leaving out those that say nothing.
func Lines(messages ...Message) Message {
	return Just(joined("lines", linesKind, messages))
}

// With returns the message with more arguments.
func (m Message) With(args ...Arg) Message {
	all := make([]Arg, 0, len(m.Args)+len(args))
	m.Args = append(append(all, m.Args...), args...)
	return m
}

// IsZero reports whether the message says nothing.
func (m Message) IsZero() bool { return m.Key == "" }

// String puts the message into English.
func (m Message) String() string { return m.In(Language{}) }

// In puts the message into words in a language. Braces inside an argument stay as they are.
func (m Message) In(l Language) string {
	var words strings.Builder
	rest := l.sentence(m)
	for {
		before, inside, opened := strings.Cut(rest, "{")
		name, after, closed := strings.Cut(inside, "}")
		if !opened || !closed {
			words.WriteString(rest)
			return words.String()
		}
		words.WriteString(before)
		words.WriteString(m.arg(name).In(l))
		rest = after
	}
}

func (m Message) english() English {
	if m.One != "" && m.arg("count").Number == 1 {
		return m.One
	}
	return m.Key
}

// arg finds an argument. A missing one shows as its name, so that the slip is seen.
func (m Message) arg(name string) Arg {
	for _, arg := range m.Args {
		if arg.Name == name {
			return arg
		}
	}
	return Text(name, "{"+name+"}")
}

// Each puts several messages into words, one by one.
func (l Language) Each(messages []Message) []string {
	var words []string
	for _, m := range messages {
		words = append(words, m.In(l))
	}
	return words
}
