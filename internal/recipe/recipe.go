// Package recipe saves settings, with their grids, as JSON that every later release will open.
package recipe

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	imageio "resolvent/io"
	"resolvent/recon"
)

// Extension is the usual ending of a recipe's name.
const Extension = ".json"

const (
	version  = 1
	maxBytes = 512 << 20 // room for the coil maps of a large scan
)

// A recipe for deblurring that names no noise model means the Gaussian one, so Of names the automatic one too.
const noiseSetting, unnamedNoise = "noise", "gaussian"

// leavesNoiseOpen reports whether the engine would choose the noise model. With a weight it takes the Gaussian one anyway.
func leavesNoiseOpen(task string, settings map[string]string) bool {
	return task == "deblur" && settings[noiseSetting] == "" && cmp.Or(settings["weight"], recon.Auto) == recon.Auto
}

// Recipe is the stored form. It holds settings as they were given, so what was left to the engine is decided anew.
type Recipe struct {
	Version  int               `json:"resolvent_recipe"`
	Task     string            `json:"task"`
	Settings map[string]string `json:"settings"`
	// Files holds the command line's flags on reading and saving, such as slice and depth. The window asks for those itself.
	Files map[string]string `json:"files,omitempty"`
	Grids map[string]table  `json:"grids,omitempty"`
}

// Of returns the recipe of s. Trace and Focus belong to one run, and are left out.
func Of(s recon.Settings) *Recipe {
	r := &Recipe{Version: version, Task: s.Task, Settings: map[string]string{}, Grids: map[string]table{}}
	for name, value := range s.Values {
		if s.Grids[name] == nil {
			r.Settings[name] = value
		}
	}
	if leavesNoiseOpen(s.Task, r.Settings) {
		r.Settings[noiseSetting] = recon.Auto
	}
	for name, g := range s.Grids {
		if g != nil {
			r.Grids[name] = tableOf(g)
		}
	}
	return r
}

// Save writes s to path, whole or not at all. It refuses settings that Load would refuse.
func Save(path string, s recon.Settings) error {
	if err := recon.Check(s); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return Of(s).Save(path)
}

// Save writes r to path, whole or not at all.
func (r *Recipe) Save(path string) error {
	text, err := json.MarshalIndent(r, "", "  ")
	if err == nil && len(text) >= maxBytes {
		err = errTooLarge
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return imageio.Replace(path, func(w io.Writer) error {
		_, err := w.Write(append(text, '\n'))
		return err
	})
}

var errTooLarge = fmt.Errorf("a recipe is limited to %d MB", maxBytes>>20)

// Load reads a recipe, or the report of a command that holds one, and returns its checked settings and its Files.
// Values and Grids are never nil. Errors begin with path.
func Load(path string) (recon.Settings, map[string]string, error) {
	s, r, err := load(path)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return recon.Settings{}, nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, r.Files, nil
}

func load(path string) (s recon.Settings, r Recipe, err error) {
	file, err := os.Open(path)
	if err != nil {
		return s, r, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > maxBytes {
		return s, r, errTooLarge
	}
	text, err := io.ReadAll(io.LimitReader(file, maxBytes))
	if err == nil {
		r, err = parse(text)
	}
	if err == nil {
		s, err = r.settings()
	}
	if err == nil {
		err = recon.Check(s)
	}
	return s, r, err
}
