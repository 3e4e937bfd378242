package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"resolvent/internal/recipe"
	"resolvent/recon"
)

// fileFlags change the bytes of a result without being settings of its task, so a recipe holds them too.
var fileFlags = []string{"var", "axes", "domain", "loops", "matrix", "slice", "depth", "no-metadata"}

func recipeOf(cmd *cobra.Command, s recon.Settings) *recipe.Recipe {
	r := recipe.Of(s)
	r.Files = map[string]string{}
	for _, name := range fileFlags {
		if flag := cmd.Flag(name); flag.Changed {
			r.Files[name] = flag.Value.String()
		}
	}
	return r
}

// setFileFlags gives a recipe's values to the flags that were left out.
func setFileFlags(cmd *cobra.Command, files map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !slices.Contains(fileFlags, name) {
			return fmt.Errorf(`%.40q in "files" is not one of %s`, name, strings.Join(fileFlags, ", "))
		}
		if !cmd.Flag(name).Changed && cmd.Flags().Set(name, files[name]) != nil {
			return fmt.Errorf(`%q in "files" cannot be %.40q`, name, files[name])
		}
	}
	return nil
}

// overRecipe returns the settings of a recipe, with those given by flags in the place of its own. It sets cmd's fileFlags.
func (f settingFlags) overRecipe(cmd *cobra.Command, path string, given recon.Settings) (recon.Settings, error) {
	s, files, err := recipe.Load(path)
	if err != nil {
		return s, fmt.Errorf("--recipe %w", err)
	}
	if s.Task != given.Task {
		return s, usagef("--recipe %s: it is for the command %s, not %s", path, s.Task, given.Task)
	}
	if err := setFileFlags(cmd, files); err != nil {
		return s, fmt.Errorf("--recipe %s: %w", path, err)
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
