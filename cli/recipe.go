package cli

import (
	"fmt"
	"maps"
	"slices"

	"resolvent/internal/recipe"
	"resolvent/recon"
)

// overRecipe returns the settings of a recipe, with those given by flags in the place of its own.
func (f settingFlags) overRecipe(path string, given recon.Settings) (recon.Settings, error) {
	s, err := recipe.Load(path)
	if err != nil {
		return s, fmt.Errorf("--recipe %w", err)
	}
	if s.Task != given.Task {
		return s, usagef("--recipe %s: it is for the command %s, not %s", path, s.Task, given.Task)
	}
	for _, flag := range f.settings {
		// A setting also goes with the choice that it belongs to, as p does when lp gives way to tv.
		choice, changed := given.Values[flag.parent]
		if flag.given || changed && !slices.Contains(flag.owners, choice) {
			delete(s.Values, flag.Name)
			delete(s.Grids, flag.Name)
		}
	}
	maps.Copy(s.Values, given.Values)
	maps.Copy(s.Grids, given.Grids)
	return s, nil
}
