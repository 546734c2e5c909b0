package db

// Fence says who owns a table's rows.
type Fence string

// The ways a table can be fenced.
const (
	// Tenant rows belong to the organization in org_id.
	Tenant Fence = "tenant"
	// Personal rows belong to the account in account_id.
	Personal Fence = "personal"
	// Both rows are seen and changed by either owner. Only the organization's
	// scope can add one that names it.
	Both Fence = "both"
	// Inherited rows are Tenant rows that organizations below may read when marked shared.
	Inherited Fence = "inherited"
	// Directory rows are read by all and changed only by their organization.
	Directory Fence = "directory"
	// Global rows belong to the install and hold nothing about a tenant.
	Global Fence = "global"
)

// Table declares one table's fence.
type Table struct {
	Name  string
	Fence Fence
	// KeyedByOwner marks the table of the owners themselves, whose owner is in id.
	KeyedByOwner bool
}

// Tables declares every table once. Both engines' fences are generated from it,
// and a table that is missing here stops the server from starting.
var Tables = []Table{
	{Name: "accounts", Fence: Personal, KeyedByOwner: true},
	{Name: "account_events", Fence: Personal},
	{Name: "email_links", Fence: Personal},
	{Name: "sessions", Fence: Personal},
	{Name: "authenticators", Fence: Personal},
	{Name: "identities", Fence: Personal},
	{Name: "passkeys", Fence: Personal},
	{Name: "recovery_codes", Fence: Personal},
	{Name: "notification_preferences", Fence: Personal},
	{Name: "text_numbers", Fence: Personal},
	{Name: "texts", Fence: Personal},
	{Name: "org_requests", Fence: Personal},
	{Name: "calendar_feeds", Fence: Personal},
	{Name: "wizard_drafts", Fence: Personal},
	{Name: "minor_accounts", Fence: Personal},

	{Name: "audit_entries", Fence: Tenant},
	{Name: "audit_mentions", Fence: Tenant},
	{Name: "contact_setters", Fence: Tenant},
	{Name: "former_ids", Fence: Tenant},
	{Name: "frozen_names", Fence: Tenant},
	{Name: "grants", Fence: Tenant},
	{Name: "guardianships", Fence: Tenant},
	{Name: "removed_guardians", Fence: Tenant},
	{Name: "past_guardians", Fence: Tenant},
	{Name: "erasure_answers", Fence: Tenant},
	{Name: "invitations", Fence: Tenant},
	{Name: "join_codes", Fence: Tenant},
	{Name: "roles", Fence: Tenant},
	{Name: "signup_questions", Fence: Tenant},
	{Name: "affiliations", Fence: Tenant},
	{Name: "completions", Fence: Tenant},
	{Name: "group_places", Fence: Tenant},
	{Name: "groups", Fence: Tenant},
	{Name: "mailings", Fence: Tenant},
	{Name: "past_periods", Fence: Tenant},
	{Name: "questionnaires", Fence: Tenant},
	{Name: "responses", Fence: Tenant},
	{Name: "transfer_agreements", Fence: Tenant},
	{Name: "transfer_people", Fence: Tenant},
	{Name: "transfers", Fence: Tenant},
	{Name: "unsubscribes", Fence: Tenant},
	{Name: "aliases", Fence: Tenant},
	{Name: "custom_fields", Fence: Tenant},
	{Name: "distinct_pairs", Fence: Tenant},
	{Name: "field_values", Fence: Tenant},
	{Name: "import_changes", Fence: Tenant},
	{Name: "imports", Fence: Tenant},
	{Name: "documents", Fence: Tenant},
	{Name: "enrolments", Fence: Tenant},
	{Name: "event_changes", Fence: Tenant},
	{Name: "events", Fence: Tenant},
	{Name: "inquiries", Fence: Tenant},
	{Name: "ledger_entries", Fence: Tenant},
	{Name: "money_decisions", Fence: Tenant},
	{Name: "payment_settings", Fence: Tenant},
	{Name: "fundraisers", Fence: Tenant},
	{Name: "orders", Fence: Tenant},
	{Name: "stripe_connections", Fence: Tenant},
	{Name: "checkout_shares", Fence: Tenant},
	{Name: "checkout_returns", Fence: Tenant},
	{Name: "memories", Fence: Tenant},
	{Name: "requirements", Fence: Tenant},
	{Name: "rsvps", Fence: Tenant},
	{Name: "consents", Fence: Tenant},
	{Name: "looks", Fence: Tenant},
	{Name: "reminders_sent", Fence: Tenant},
	{Name: "safety_settings", Fence: Tenant},
	{Name: "sites", Fence: Tenant},
	{Name: "trips", Fence: Tenant},

	{Name: "library_items", Fence: Inherited},
	{Name: "clearance_types", Fence: Inherited},
	{Name: "clearances", Fence: Inherited},

	{Name: "checkouts", Fence: Both},
	{Name: "saved_methods", Fence: Both},
	{Name: "join_requests", Fence: Both},
	{Name: "notifications", Fence: Both},
	{Name: "outbox", Fence: Both},
	{Name: "people", Fence: Both},
	{Name: "request_messages", Fence: Both},

	{Name: "organizations", Fence: Directory, KeyedByOwner: true},
	{Name: "org_tree", Fence: Directory},
	{Name: "former_slugs", Fence: Directory},
	{Name: "brands", Fence: Directory},

	{Name: "admin_claims", Fence: Global},
	{Name: "org_kinds", Fence: Global},
	{Name: "platform_settings", Fence: Global},
	{Name: "starter_content", Fence: Global},
	{Name: "starter_roles", Fence: Global},
	{Name: "throttles", Fence: Global},
	{Name: "leases", Fence: Global},
	{Name: "stored_files", Fence: Global},
	{Name: "earlier_files", Fence: Global},
	{Name: "interest_forms", Fence: Global},
	{Name: "parent_notices", Fence: Global},
	{Name: "plans", Fence: Global},
	{Name: "platform_assignments", Fence: Global},
	{Name: "platform_items", Fence: Global},
}

// owner is the column that names the row's owner.
func (t Table) owner(usual string) string {
	if t.KeyedByOwner {
		return "id"
	}
	return usual
}
