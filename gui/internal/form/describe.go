package form

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"resolvent/internal/remedy"
	"resolvent/recon"
)

// Untouched describes settings that nobody has changed.
const Untouched = "Default settings"

// Describe puts the settings into a few words: those that differ from the defaults and, with menus, every main choice.
func (f *Form) Describe(menus bool) string { return cmp.Or(f.Changes(menus), Untouched) }

// Changes is Describe, but empty where there is nothing to say.
func (f *Form) Changes(menus bool) string {
	var words []string
	for _, field := range f.named() {
		main := menus && !field.Advanced && len(field.Choices) > 0
		if (field.Grid != nil || field.text() != field.Default || main) && f.WhyUnused(field) == "" {
			words = append(words, field.describe())
		}
	}
	return strings.Join(words, " · ")
}

// Caption returns the title of the field's choice, or the name of its file.
func (f *Field) Caption() string {
	if i := f.Chosen(); i >= 0 {
		return f.Choices[i].Title
	}
	return f.GridName
}

func (f *Field) describe() string {
	switch {
	case f.Grid != nil && f.Name == mask: // which may have been brushed
		return "With a mask"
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
	given := slices.DeleteFunc(strings.Split(numbers, ","), func(number string) bool { return number == recon.Auto })
	return strings.TrimSpace(f.Choices[f.Chosen()].Title + " " + strings.Join(given, ", "))
}

// Explain returns err's message, with a setting named by its label.
func (f *Form) Explain(err error) string {
	if refused, ok := errors.AsType[*recon.SettingError](err); ok {
		if field := f.Find(refused.Name); field != nil {
			return field.Title + ": " + refused.Reason
		}
	}
	return remedy.InWindow(err)
}

// Refusal says why the settings cannot run, or is empty.
func (f *Form) Refusal() string {
	if titles := f.missingNumbers(); titles != nil {
		return "Fill in what the file does not say: " + strings.Join(titles, ", ") + "."
	}
	if err := recon.Check(f.Settings()); err != nil {
		return f.Explain(err)
	}
	return ""
}
