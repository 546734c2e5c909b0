package privacy

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/access"
	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/core/roster"
	"muster/internal/feature/safeguard"
	"muster/internal/infra/fault"
	"muster/internal/infra/input"
	"muster/internal/infra/msg"
)

// Erasure shows that the sender means it.
type Erasure struct {
	Name string `json:"name" doc:"Required. The child's name, as it is on their record."`
}

// EraseChild deletes a child's record for their guardian.
func (s *Service) EraseChild(ctx context.Context, a access.Actor, slug string, id uuid.UUID, e Erasure) error {
	// Not a write as far as the organization's status goes: an archived one must still let a child be deleted.
	st, err := access.Check(ctx, s.db, a, slug, access.Belong)
	if err != nil {
		return err
	}
	return s.erasing(ctx, func(run *script) error {
		if run.do(run.tx.Lock(ctx, st.Org.ID)); run.err != nil {
			return run.err
		}
		child, err := safeguard.OpenChild(ctx, run.tx, st, id)
		if err := fault.Join(err, child.RequireOwn()); err != nil {
			return err
		}
		if input.Fold(e.Name) != input.Fold(child.Name) {
			return fault.OnField(fault.Invalid, "name", "Type “%s” to confirm.", child.Name)
		}
		s.erase(run, st.Org, identify(run, st.Org.ID, id, child.AccountID.UUID))
		leaders, err := access.AccountsAllowed(ctx, run.tx, st.Org.ID, access.ManagePeople)
		told := slices.DeleteFunc(append(leaders, roster.Accounts(child.Guardians)...), a.Is)
		slices.SortFunc(told, func(x, y uuid.UUID) int { return slices.Compare(x[:], y[:]) })
		return fault.Join(run.err, err,
			st.Record(ctx, run.tx, audit.Event{Action: "person.erased", Summary: msg.New("{actor} deleted the record of their child")}),
			s.notify.Send(ctx, run.tx, notify.Notice{
				Org: st.Org.ID, Topic: notify.Legal, Title: msg.Unconverted("A guardian deleted the record of a child, initials " + initials(child.Name)), Action: msg.Unconverted("Open " + st.Org.Name), Path: st.Org.Path("/"),
				Body: msg.Unconverted("A guardian may do that at any time. The child is off the roster of " + st.Org.Name + " and off its trips. Amounts in the ledger stay, without a name."),
			}, slices.Compact(told)...))
	})
}

// initials let leaders tell who has gone, without the name being stored again.
func initials(name string) (letters string) {
	for word := range strings.FieldsSeq(name) {
		letters += string([]rune(word)[0]) + "."
	}
	return letters
}
