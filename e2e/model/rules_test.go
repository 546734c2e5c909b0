package model

// The rules, as a failure names them.
const (
	noServerError = "The site answers every request without an error of its own."
	sameFacts     = "Rosters, ages, guardians, roles and the tree change only as was asked."
	whoReads      = "A child's record, documents and money open to their guardians and cleared leaders, " +
		"and nobody else."
	noSelfGain    = "Nobody gains access by their own acts alone, in extent or in time."
	noGiftBeyond  = "Nobody gives a permission that they do not hold."
	stillBacked   = "Whatever waits takes effect only while those behind it still have their standing."
	staysRemoved  = "A removed guardian comes back only by a leader's explicit choice."
	notAlone      = "One guardian cannot move or erase a shared child alone, or remove the other guardian."
	homeIsPrivate = "One guardian's home is hidden from the other."
	guardiansTold = "Guardians are told of each new guardian, and of a change that takes their child past 13 or 18."
	noMinorLeads  = "No minor holds authority."
	minorNotAlone = "No leader writes to a minor alone."
	familyRights  = "A family can always withdraw consent and ask for erasure, and a withdrawal lasts."
	requestsEnd   = "Coming onto a roster settles one's request to join it."
	chargedOnce   = "Each place has one live charge, and any other charge waits for a treasurer."
	filesHaveRows = "Each stored file has a row, and each row its file."
	erasesOnlyOne = "Erasing one person changes nothing of another's."
)

// checks run after every step, accepted or refused. A rule about one kind of action, such as who must have agreed
// to a transfer, is checked by that action.
var checks = []func(*world, *step){
	checkFacts,
	checkOwed,
	checkGains,
	checkReads,
	checkNewGuardians,
	checkLostGuardians,
	checkAges,
	checkMinors,
	checkHomes,
	checkLogins,
	checkRequests,
	checkCharges,
	checkFiles,
	checkBelongings,
}

func checkOwed(w *world, s *step) {
	w.expect(s.accepted || !s.owed, familyRights, "%s was refused", s.by)
}
