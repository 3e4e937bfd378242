// Package form holds what the user has chosen for a task's parameters, and turns it into Settings.
package form

import (
	"slices"

	"resolvent/recon"
	"resolvent/recon/grid"
)

// Form is a tree of fields, one for each parameter of a task and of its choices.
type Form struct {
	Task   recon.Entry
	Fields []*Field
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
	named := flatten(f.Fields, func(field *Field) []*Field {
		if field.Kind == recon.KindSpec {
			return nil // its numbers are part of its own text
		}
		return field.Children()
	})
	for _, field := range named {
		switch {
		case field.Grid != nil:
			s.Grids[field.Name] = field.Grid
		case field.Kind != recon.KindGrid:
			s.Values[field.Name] = field.text()
		}
	}
	return s
}

// Unchosen returns the first active menu that has no default and awaits the user's choice, or nil.
func (f *Form) Unchosen() *Field {
	for _, field := range f.Active() {
		if len(field.Choices) > 0 && field.Value == "" && field.Grid == nil {
			return field
		}
	}
	return nil
}

// Title returns the label of the active parameter of that name, or the name if there is none.
func (f *Form) Title(name string) string {
	active := f.Active()
	if i := slices.IndexFunc(active, func(field *Field) bool { return field.Name == name }); i >= 0 {
		return active[i].Title
	}
	return name
}

func flatten(fields []*Field, children func(*Field) []*Field) (flat []*Field) {
	for _, field := range fields {
		flat = append(append(flat, field), flatten(children(field), children)...)
	}
	return flat
}
