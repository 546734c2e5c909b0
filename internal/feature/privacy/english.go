package privacy

import (
	"fmt"
	"strings"

	"github.com/google/uuid"

	"muster/internal/core/audit"
	"muster/internal/core/notify"
	"muster/internal/infra/msg"
)

// exportedRow is one row of an export, by column.
type exportedRow = map[string]any

// putIntoWords fills the English columns of exported messages, which are stored only as their wording.
func putIntoWords(s *script, table string, rows []exportedRow) {
	fill := map[string]func(exportedRow, string) error{
		"audit_entries": wordLogEntry, "notifications": wordNotice, "looks": wordLook,
	}[table]
	if fill == nil {
		return
	}
	for _, row := range rows {
		if wording, _ := row["wording"].(string); wording != "" {
			s.keepError(fill(row, wording))
		}
	}
	if table == "looks" {
		nameViewers(s, rows)
	}
}

func wordLogEntry(row exportedRow, stored string) error {
	w, err := msg.Decode[audit.Wording](stored)
	if err != nil {
		return err
	}
	phrase := w.Summary.With(msg.Text("actor", ""), msg.Text("subject", "{}"))
	row["phrase"] = strings.TrimSpace(phrase.String())
	if !w.SubjectLabel.IsZero() {
		row["subject_name"] = w.SubjectLabel.String()
	}
	row["detail"] = w.Detail.String()
	return nil
}

func wordNotice(row exportedRow, stored string) error {
	w, err := msg.Decode[notify.Wording](stored)
	if err != nil {
		return err
	}
	row["title"] = w.Title.String()
	row["body"] = w.Body.String()
	row["action"] = w.Action.String()
	// The arguments hold IDs from the organization's own records.
	row["wording"] = ""
	return nil
}

func wordLook(row exportedRow, stored string) error {
	what, err := msg.Decode[msg.Message](stored)
	if err != nil {
		return err
	}
	row["what"] = what.String()
	return nil
}

// nameViewers names each viewer in one organization's log of who looked, as its page does.
func nameViewers(s *script, rows []exportedRow) {
	if len(rows) == 0 || s.err != nil {
		return
	}
	idIn := func(row exportedRow, name string) uuid.UUID {
		id, err := uuid.Parse(fmt.Sprint(row[name]))
		s.keepError(err)
		return id
	}
	viewers := make([]uuid.UUID, len(rows))
	for i, row := range rows {
		viewers[i] = idIn(row, "viewer_id")
	}
	names, err := audit.LoadNames(s.ctx, s.tx, idIn(rows[0], "org_id"), viewers)
	s.keepError(err)
	for i, row := range rows {
		row["viewer_name"] = names.Of(audit.Party{ID: viewers[i], Name: fmt.Sprint(row["viewer_name"])})
	}
}
