package form

import (
	"errors"
	"strings"

	"resolvent/recon"
)

// Describe puts the settings into a few words: those that differ from the defaults and, with menus, every main choice.
func (f *Form) Describe(menus bool) string {
	var words []string
	for _, field := range f.named() {
		main := menus && !field.Advanced && len(field.Choices) > 0
		if (field.Grid != nil || field.text() != field.Default || main) && !f.Idle(field) {
			words = append(words, field.describe())
		}
	}
	if words == nil {
		return "Default settings"
	}
	return strings.Join(words, " · ")
}

func (f *Field) describe() string {
	switch {
	case f.Grid != nil:
		return f.Title + " from a file"
	case f.Kind == recon.KindSwitch && f.Value == "true":
		return f.Title
	case f.Kind == recon.KindSwitch:
		return f.Title + " off"
	case f.Chosen() < 0:
		return f.Title + " " + f.Value
	case f.Value == recon.Auto:
		return f.Title + " automatic"
	}
	_, numbers, _ := strings.Cut(f.text(), ":")
	return strings.TrimSpace(f.Choices[f.Chosen()].Title + " " + strings.ReplaceAll(numbers, ",", ", "))
}

// Explain returns err's message, with a setting named by its label.
func (f *Form) Explain(err error) string {
	if refused, ok := errors.AsType[*recon.SettingError](err); ok {
		if field := f.Find(refused.Name); field != nil {
			return field.Title + ": " + refused.Reason
		}
	}
	return err.Error()
}

// Refusal says why the settings cannot run, or is empty.
func (f *Form) Refusal() string {
	if err := recon.Check(f.Settings()); err != nil {
		return f.Explain(err)
	}
	return ""
}
