package student

import (
	"muster/internal/core/module"
	"muster/internal/core/roster"
)

// Module says what this feature does beyond its own pages.
func (s *Service) Module() module.Module {
	return module.Module{Roster: roster.Hooks{GuardianRemoved: s.voidPasswordSetBy}}
}
