package report

import (
	"muster/internal/core/module"
)

// Module says that this feature does nothing beyond its own pages.
func (*Service) Module() module.Module { return module.Module{} }
