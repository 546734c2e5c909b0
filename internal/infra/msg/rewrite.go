package msg

import (
	"slices"

	"github.com/google/uuid"
)

const (
	// ErasedName stands where an erased person's name was.
	ErasedName = "Former member"
	// erased stands where their private text was.
	erased = "(erased)"
)

// Rewrite changes one argument of a message.
type Rewrite func(Arg) Arg

// Map returns the message with every argument rewritten, those of the messages inside it too.
func (m Message) Map(rewrite Rewrite) Message {
	m.Args = slices.Clone(m.Args)
	for i, arg := range m.Args {
		arg.Parts = slices.Clone(arg.Parts)
		for j, part := range arg.Parts {
			arg.Parts[j] = part.Map(rewrite)
		}
		m.Args[i] = rewrite(arg)
	}
	return m
}

// IDs lists whoever and whatever the messages name or hold private text of, each once.
func IDs(messages ...Message) []uuid.UUID {
	var ids []uuid.UUID
	for _, m := range messages {
		m.Map(func(arg Arg) Arg {
			if arg.ID != uuid.Nil && !slices.Contains(ids, arg.ID) {
				ids = append(ids, arg.ID)
			}
			return arg
		})
	}
	return ids
}

// Rename shows each person under the name that nameOf gives them.
func Rename(nameOf func(Party) string) Rewrite {
	return func(arg Arg) Arg {
		if arg.Kind == personKind {
			arg.Text = nameOf(Party{ID: arg.ID, Name: arg.Text})
		}
		return arg
	}
}

// Forget takes away the names and the private text that belong to any of ids.
// The ID goes too, so that the name cannot be looked up again.
func Forget(ids []uuid.UUID) Rewrite {
	return func(arg Arg) Arg {
		if arg.ID == uuid.Nil || !slices.Contains(ids, arg.ID) {
			return arg
		}
		if arg.Kind == personKind {
			return Person(arg.Name, Party{Name: ErasedName})
		}
		if arg.Text == "" {
			return Text(arg.Name, "")
		}
		return Text(arg.Name, erased)
	}
}

// EditPrivate changes the private text of one owner.
func EditPrivate(owner uuid.UUID, edit func(string) string) Rewrite {
	return func(arg Arg) Arg {
		if arg.Kind == privateKind && arg.ID == owner {
			arg.Text = edit(arg.Text)
		}
		return arg
	}
}
