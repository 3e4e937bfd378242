package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"resolvent/internal/document"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// setting is the flag of one parameter. It keeps the text as typed, since the engine does the checking.
type setting struct {
	flatParam
	text  string
	given bool
}

func (s *setting) String() string { return s.text }
func (s *setting) Type() string   { return placeholder(s.Kind) }

func (s *setting) Set(text string) error {
	s.text, s.given = text, true
	return nil
}

func (s *setting) namesFile() bool {
	switch {
	case !s.given || s.text == s.Default:
		return false
	case s.Kind == recon.KindSpec:
		name, _, _ := strings.Cut(s.text, ":")
		return !slices.ContainsFunc(s.Choices, func(c recon.Entry) bool { return c.Name == name }) && looksLikeFile(s.text)
	}
	return s.Kind == recon.KindGrid
}

// settingFlags are the flags of one task or simulator.
type settingFlags struct {
	entry    string
	settings []*setting
}

func addSettingFlags(cmd *cobra.Command, entry recon.Entry) settingFlags {
	f := settingFlags{entry: entry.Name}
	for _, p := range flatten(entry.Params) {
		s := &setting{flatParam: p, text: p.Default}
		flag := cmd.Flags().VarPF(s, p.Name, "", p.usage())
		if p.Kind == recon.KindSwitch {
			flag.NoOptDefVal = "true"
		}
		if len(p.Choices) > 0 {
			_ = cmd.RegisterFlagCompletionFunc(p.Name, p.complete) // fails only for an unknown flag
		}
		f.settings = append(f.settings, s)
	}
	return f
}

// read returns what was given, with the files that it names loaded. Defaults are left to the engine.
func (f settingFlags) read() (recon.Settings, error) {
	all := recon.Settings{Task: f.entry, Values: map[string]string{}, Grids: map[string]*grid.Grid{}}
	for _, s := range f.settings {
		if s.namesFile() {
			g, implied, err := document.Layout{}.ReadSetting(s.text, s.Param)
			if err != nil {
				return all, fmt.Errorf("--%s %w", s.Name, err)
			}
			all.Grids[s.Name] = g
			for name, value := range implied {
				if slices.ContainsFunc(f.settings, func(other *setting) bool { return other.Name == name && !other.given }) {
					all.Values[name] = value
				}
			}
		} else if s.given {
			all.Values[s.Name] = s.text
		}
	}
	return all, nil
}

// reread returns a copy of settings, with the files that layout affects read anew.
func (f settingFlags) reread(settings recon.Settings, layout document.Layout) (_ recon.Settings, err error) {
	settings.Grids = maps.Clone(settings.Grids)
	for _, s := range f.settings {
		if s.namesFile() && layout.Affects(s.text) {
			if settings.Grids[s.Name], _, err = layout.ReadSetting(s.text, s.Param); err != nil {
				return settings, fmt.Errorf("--%s %w", s.Name, err)
			}
		}
	}
	return settings, nil
}

// files returns the files that read loads, by the name of their setting.
func (f settingFlags) files() map[string]string {
	files := map[string]string{}
	for _, s := range f.settings {
		if s.namesFile() {
			files[s.Name] = s.text
		}
	}
	return files
}

// explain puts the engine's complaint about a setting in terms of its flag or its file. Other errors pass through.
func (f settingFlags) explain(err error) error {
	wrong, ok := errors.AsType[*recon.SettingError](err)
	if !ok {
		return err
	}
	if file, ok := f.files()[wrong.Name]; ok {
		return fmt.Errorf("--%s %s: %s", wrong.Name, file, wrong.Reason)
	}
	return usagef("--%s: %s", wrong.Name, wrong.Reason)
}
