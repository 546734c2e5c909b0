package input

import (
	"cmp"
	"net/mail"
	"strings"

	"github.com/nyaruka/phonenumbers"

	"muster/internal/infra/msg"
)

// phoneRegion is assumed for numbers typed without a country code.
const phoneRegion = "US"

// Email cleans a required address. It is lower-cased, so that one mailbox has
// one spelling.
func (c *Check) Email(field, raw string) string {
	return c.required(field, fieldLabel(field), c.OptionalEmail(field, raw))
}

// Undeliverable ends the domains that RFC 2606 keeps from ever existing.
const Undeliverable = ".invalid"

// OptionalEmail is Email for a field that may be left empty.
func (c *Check) OptionalEmail(field, raw string) string {
	email := strings.ToLower(c.OptionalLine(field, "the email address", raw, MaxEmail))
	if email == "" {
		return ""
	}
	parsed, err := mail.ParseAddress(email)
	_, domain, _ := strings.Cut(email, "@")
	if err != nil || parsed.Address != email || !strings.Contains(domain, ".") || strings.HasPrefix(domain, "[") ||
		strings.HasSuffix(domain, Undeliverable) {
		c.Fail(field, "Write {field} like name@example.org.", msg.List("field", fieldLabel(field)))
		return ""
	}
	return email
}

// Phone reads a required number in any punctuation and returns it in E.164.
func (c *Check) Phone(field, raw string) string {
	return c.required(field, fieldLabel(field), c.OptionalPhone(field, raw))
}

// OptionalPhone is Phone for a field that may be left empty.
func (c *Check) OptionalPhone(field, raw string) string {
	text := c.OptionalLine(field, "the phone number", raw, MaxPhone)
	if text == "" {
		return ""
	}
	number, err := phonenumbers.Parse(text, phoneRegion)
	if err != nil || phonenumbers.IsPossibleNumberWithReason(number) != phonenumbers.IS_POSSIBLE {
		c.Fail(field,
			"Give {field} with its area code, like (217) 555-0142. Outside the US and Canada, start with +.",
			msg.List("field", fieldLabel(field)))
		return ""
	}
	if number.GetExtension() != "" {
		c.Fail(field, "Enter the phone number without its extension.")
		return ""
	}
	return phonenumbers.Format(number, phonenumbers.E164)
}

// FormatPhone writes an E.164 number the way people read it.
func FormatPhone(e164 string) string {
	// This shortcut for US and Canadian numbers skips parsing, which takes a third of the time to draw a roster.
	if len(e164) == 12 && strings.HasPrefix(e164, "+1") && e164[2] >= '2' &&
		strings.Trim(e164[2:], "0123456789") == "" {
		return "(" + e164[2:5] + ") " + e164[5:8] + "-" + e164[8:]
	}
	number, err := phonenumbers.Parse(e164, phoneRegion)
	if err != nil {
		return e164
	}
	if int(number.GetCountryCode()) == phonenumbers.GetCountryCodeForRegion(phoneRegion) {
		return phonenumbers.Format(number, phonenumbers.NATIONAL)
	}
	return phonenumbers.Format(number, phonenumbers.INTERNATIONAL)
}

// fieldLabels tell one address or number from another, on a form that has several.
var fieldLabels = map[string]msg.English{
	"email":           "the email address",
	"admin_email":     "the admin email address",
	"contact_email":   "the contact email address",
	"emails":          "each email address",
	"phone":           "the phone number",
	"contact_phone":   "the contact phone number",
	"emergency_phone": "the emergency phone number",
	"home_phone":      "the home phone number",
}

func fieldLabel(field string) msg.Message {
	return msg.New(cmp.Or(fieldLabels[field], "this"))
}
