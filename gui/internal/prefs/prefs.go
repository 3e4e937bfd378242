// Package prefs keeps what the window remembers from one start to the next.
package prefs

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"

	imageio "resolvent/io"
)

const (
	version   = 1
	maxRecent = 10
)

// Prefs is the content of the file.
type Prefs struct {
	Version int      `json:"version"`
	Width   float32  `json:"width"`
	Height  float32  `json:"height"`
	Theme   string   `json:"theme"`  // "light", "dark", or empty for the system's
	Folder  string   `json:"folder"` // where the user last was
	Recent  []string `json:"recent"` // newest first
	Bare    bool     `json:"no_metadata"`

	path string // empty if nothing may be saved
}

// Path returns where the user's preferences are kept, or "" if there is no such place.
func Path() string {
	folder, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(folder, "resolvent", "window.json")
}

// Load never fails: a missing or damaged file gives the defaults. So does a later version's, which is left as it is.
func Load(path string) *Prefs {
	defaults := Prefs{Version: version, Width: 1240, Height: 670, path: path}
	p := defaults
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &p)
	}
	if p.Version > version {
		defaults.path = ""
	}
	if err != nil || p.Version != version || min(p.Width, p.Height) < 200 || max(p.Width, p.Height) > 16384 {
		return &defaults
	}
	return &p
}

// Remember makes path the most recent file, and its folder the current one.
func (p *Prefs) Remember(path string) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	p.Recent = slices.Insert(slices.DeleteFunc(p.Recent, func(other string) bool { return other == path }), 0, path)
	p.Recent, p.Folder = p.Recent[:min(len(p.Recent), maxRecent)], filepath.Dir(path)
}

// Save writes the file, whole or not at all.
func (p *Prefs) Save() error {
	if p.path == "" {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(p.path), 0o700); err != nil {
		return err
	}
	return imageio.Replace(p.path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(p)
	})
}
