package form

import (
	"slices"
	"strings"

	"resolvent/recon"
	"resolvent/recon/grid"
)

// Field is a parameter and its value. Each choice has fields of its own, which keep their values while it is not chosen.
type Field struct {
	recon.Param
	Value    string     // of a spec, only the name of its choice
	Grid     *grid.Grid // overrides Value
	GridName string     // where Grid came from

	under map[string][]*Field // by the name of the choice
}

var automatic = recon.Entry{Name: recon.Auto, Title: "Automatic"}

func newFields(params []recon.Param, preset recon.Settings, advanced bool) []*Field {
	fields := make([]*Field, len(params))
	for i, p := range params {
		p.Advanced = p.Advanced || advanced
		fields[i] = newField(p, preset)
	}
	return fields
}

func newField(p recon.Param, preset recon.Settings) *Field {
	f := &Field{Param: p, Value: p.Default, under: map[string][]*Field{}}
	if value, given := preset.Values[p.Name]; given {
		f.Value = value
	}
	if g := preset.Grids[p.Name]; g != nil {
		f.Grid, f.GridName = g, "From a file"
	}
	if len(p.Choices) == 0 {
		return f
	}

	if p.Default == recon.Auto && f.find(recon.Auto) < 0 {
		f.Choices = slices.Concat([]recon.Entry{automatic}, p.Choices)
	}
	name, numbers, _ := strings.Cut(f.Value, ":")
	f.Value = name
	for _, choice := range f.Choices {
		var own recon.Settings
		switch {
		case choice.Name != f.Value:
		case p.Kind == recon.KindSpec:
			own = byPosition(choice.Params, numbers)
		default:
			own = preset
		}
		f.under[choice.Name] = newFields(choice.Params, own, p.Advanced)
	}
	return f
}

// byPosition names the numbers of a spec, such as "15,30".
func byPosition(params []recon.Param, numbers string) recon.Settings {
	values := map[string]string{}
	for i, number := range strings.Split(numbers, ",") {
		if i < len(params) && number != "" {
			values[params[i].Name] = number
		}
	}
	return recon.Settings{Values: values}
}

// Chosen returns the index of the current choice, or -1 if there is none or a grid stands in for it.
func (f *Field) Chosen() int {
	if f.Grid != nil {
		return -1
	}
	return f.find(f.Value)
}

// Children returns the fields of the current choice.
func (f *Field) Children() []*Field {
	if f.Grid != nil {
		return nil
	}
	return f.under[f.Value]
}

func (f *Field) find(name string) int {
	return slices.IndexFunc(f.Choices, func(choice recon.Entry) bool { return choice.Name == name })
}

// text spells the value as the engine reads it.
func (f *Field) text() string {
	if f.Kind != recon.KindSpec || len(f.Children()) == 0 {
		return f.Value
	}
	var numbers []string
	for _, child := range f.Children() {
		numbers = append(numbers, child.Value)
	}
	return f.Value + ":" + strings.Join(numbers, ",")
}
