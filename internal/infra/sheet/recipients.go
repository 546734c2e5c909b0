package sheet

import (
	"regexp"
	"strings"
)

var (
	mailField = regexp.MustCompile(`(?i)^(to|cc|bcc):`)
	// recipient is a bare address, or one in angle brackets after a name, which may be "Last, First".
	recipient = regexp.MustCompile(
		`^(?:([^\s<>,;"@]+@[^\s<>,;"@]+)|("[^"\r\n]*"|[^<>,;@\t\r\n]*(?:, [^<>,;@\s][^<>,;@\t\r\n]*){0,2}) *<([^\s<>` +
			`@]+@[^\s<>@]+)>) *(?:[,;\r\n]|$)`,
	)
)

// recipients reads the names and addresses of a mail's "To" line. It gives nil if the text is anything else.
func recipients(text string) (list [][]string) {
	if head := text[:min(len(text), 4096)]; !strings.Contains(head, "<") || !strings.Contains(head, "@") {
		return nil
	}
	// Reading one row past the limit is enough for the table to refuse the list.
	for len(list) <= MaxRows+spareRows {
		text = strings.TrimLeft(text, ",; \r\n")
		text = strings.TrimLeft(text[len(mailField.FindString(text[:min(len(text), 4)])):], " ")
		if text == "" {
			break
		}
		found := recipient.FindStringSubmatch(text[:min(len(text), 1000)])
		if found == nil {
			return nil
		}
		list = append(list, []string{strings.Trim(found[2], `"' `), found[1] + found[3]})
		text = text[len(found[0]):]
	}
	return list
}

// readRecipients makes a row of each, numbered from 1, under a header of its own.
func (t *Table) readRecipients(list [][]string) error {
	t.Format = "Text"
	err := t.add(Row{}, []string{"Name", "Email"})
	if err != nil {
		return err
	}
	for i := range list {
		err = t.add(Row{Number: i + 1}, list[i])
		if err != nil {
			return err
		}
	}
	return nil
}
