package ui

import (
	"context"

	"muster/internal/core/module"
	"muster/internal/infra/msg"
)

// T words one sentence of a page in its reader's language.
func T(ctx context.Context, sentence msg.English, args ...msg.Arg) string {
	return Say(ctx, msg.New(sentence, args...))
}

// Say words a message in the reader's language.
func Say(ctx context.Context, m msg.Message) string { return m.In(msg.LanguageOf(ctx)) }

func hints(ctx context.Context, task module.Task) string {
	words := make([]string, len(task.Hints))
	for i, hint := range task.Hints {
		words[i] = Say(ctx, hint)
	}
	return Capital(Dots(words...))
}
