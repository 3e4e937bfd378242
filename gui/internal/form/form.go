// Package form holds what the user has chosen for a task's parameters, and turns it into Settings.
package form

import (
	"maps"
	"slices"

	"resolvent/recon"
	"resolvent/recon/grid"
)

// Form is a tree of fields, one for each parameter of a task and of its choices.
type Form struct {
	Task   recon.Entry
	Fields []*Field
	// Unused says, by name, why a field and those under it have no effect on the data in hand.
	Unused map[string]string
	// FromFile holds, by name, the numbers that the file gives to fields which are left automatic. It is nil where there is no file.
	FromFile map[string]string
}

// New returns a task's form, filled in from preset where that has a value and else with the defaults.
func New(task recon.Entry, preset recon.Settings) *Form {
	return &Form{Task: task, Fields: newFields(task.Params, preset, false)}
}

// All returns every field, each followed by those of its choices.
func (f *Form) All() []*Field {
	return flatten(f.Fields, func(field *Field) (under []*Field) {
		for _, choice := range field.Choices {
			under = append(under, field.under[choice.Name]...)
		}
		return under
	})
}

// Active returns the fields that apply under the current choices.
func (f *Form) Active() []*Field { return flatten(f.Fields, (*Field).Children) }

// Settings returns the values of the active fields. Later edits do not change them.
func (f *Form) Settings() recon.Settings {
	s := recon.Settings{Task: f.Task.Name, Values: map[string]string{}, Grids: map[string]*grid.Grid{}}
	for _, field := range f.named() {
		switch {
		case field.Grid != nil:
			s.Grids[field.Name] = field.Grid
		case field.Kind != recon.KindGrid:
			s.Values[field.Name] = field.text()
		}
	}
	return s
}

// Find returns the active field of that name, or nil.
func (f *Form) Find(name string) *Field {
	named := f.named()
	if i := slices.IndexFunc(named, func(field *Field) bool { return field.Name == name }); i >= 0 {
		return named[i]
	}
	return nil
}

// named returns the active fields that are settings in their own right.
func (f *Form) named() []*Field {
	return flatten(f.Fields, func(field *Field) []*Field {
		if field.Kind == recon.KindSpec {
			return nil // its numbers are part of its own text
		}
		return field.Children()
	})
}

// Same reports whether two forms' settings give the same result.
func Same(a, b recon.Settings) bool {
	return a.Task == b.Task && maps.Equal(a.Values, b.Values) && maps.Equal(a.Grids, b.Grids)
}

// Differing returns the names of the settings that differ, in order.
func Differing(a, b recon.Settings) (names []string) {
	for _, s := range []recon.Settings{a, b} {
		for _, name := range slices.Concat(slices.Collect(maps.Keys(s.Values)), slices.Collect(maps.Keys(s.Grids))) {
			if a.Values[name] != b.Values[name] || a.Grids[name] != b.Grids[name] {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Offered returns the choices of a field that can run with the other settings. While those cannot run anyway, that is all.
func (f *Form) Offered(field *Field) []recon.Entry {
	if field.Kind != recon.KindChoice || recon.Check(f.Settings()) != nil {
		return field.Choices
	}
	chosen := field.Value
	defer func() { field.Value = chosen }()
	return slices.DeleteFunc(slices.Clone(field.Choices), func(choice recon.Entry) bool {
		field.Value = choice.Name
		return recon.Check(f.Settings()) != nil
	})
}

func flatten(fields []*Field, children func(*Field) []*Field) (flat []*Field) {
	for _, field := range fields {
		flat = append(append(flat, field), flatten(children(field), children)...)
	}
	return flat
}
