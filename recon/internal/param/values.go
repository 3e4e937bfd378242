package param

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"resolvent/recon/grid"
)

// Values are settings that have been checked, with every default filled in.
type Values struct {
	Text  map[string]string
	Grids map[string]*grid.Grid
	// Used is nil, or Text with the automatic values that have been decided so far.
	Used map[string]string
}

// Resolve checks the given values and grids against params.
func Resolve(params []Param, text map[string]string, grids map[string]*grid.Grid) (Values, error) {
	v := Values{Text: map[string]string{}, Grids: map[string]*grid.Grid{}}
	for queue := slices.Clone(params); len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		value, given := text[p.Name]
		if !given {
			value = p.Default
		}
		if g := grids[p.Name]; g != nil && (p.Kind == Grid || p.Kind == Spec) {
			if err := g.Check(); err != nil {
				return v, &Error{p.Name, err.Error()}
			}
			v.Grids[p.Name], v.Text[p.Name] = g, ""
			continue
		}
		if err := checkEach(p, value); err != nil {
			return v, &Error{p.Name, err.Error()}
		}
		v.Text[p.Name] = value
		if choice, err := Find(p.Choices, value); err == nil && p.Kind == Choice {
			queue = append(queue, choice.Params...)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(text)) {
		if _, used := v.Text[name]; !used {
			return v, &Error{name, unused(params, name)}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(grids)) {
		if grids[name] != nil && v.Grids[name] == nil {
			return v, &Error{name, "no setting of this name takes a grid"}
		}
	}
	return v, nil
}

// Find returns the entry of that name, or an error that lists the right names.
func Find(entries []Entry, name string) (Entry, error) {
	names := make([]string, len(entries))
	for i, e := range entries {
		if e.Name == name {
			return e, nil
		}
		names[i] = e.Name
	}
	return Entry{}, fmt.Errorf("%q is not one of %s", name, strings.Join(names, ", "))
}

// unused explains why nothing asked for the named setting.
func unused(params []Param, name string) string {
	for _, p := range params {
		var owners []string
		for _, choice := range p.Choices {
			if p.Kind == Choice && slices.ContainsFunc(choice.Params, func(q Param) bool { return q.Name == name }) {
				owners = append(owners, choice.Name)
			}
		}
		if owners != nil {
			return fmt.Sprintf("applies only when %s is %s", p.Name, strings.Join(owners, " or "))
		}
	}
	return "there is no such setting"
}

// checkEach checks a value, which may be a list.
func checkEach(p Param, value string) error {
	if !p.PerFrame {
		return check(p, value)
	}
	for one := range strings.SplitSeq(value, frameSeparator) {
		if err := check(p, one); err != nil {
			return err
		}
	}
	return nil
}

func check(p Param, value string) (err error) {
	switch {
	case value == p.Default && (value == Auto || p.Kind == Grid):
	case p.Kind == Grid:
		err = fmt.Errorf("takes a grid, not the text %q", value)
	case p.Kind == Choice:
		_, err = Find(p.Choices, value)
	case p.Kind == Spec:
		err = checkSpec(p, value)
	case p.Kind == Region:
		_, err = parseRegion(value)
	case p.Kind == Interval:
		err = checkInterval(p, value)
	case p.Kind == Switch:
		if value != "true" && value != "false" {
			err = fmt.Errorf("%q is not true or false", value)
		}
	default:
		err = checkNumber(p, value)
	}
	return err
}

func checkNumber(p Param, value string) error {
	what := "a number"
	if p.Kind == Integer {
		what = "a whole number"
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil || math.IsNaN(x) || x < p.Min || x > p.Max || p.Kind == Integer && x != math.Trunc(x) {
		return fmt.Errorf("%q is not %s from %g to %g", value, what, p.Min, p.Max)
	}
	return nil
}

func checkSpec(p Param, value string) error {
	name, numbers := splitSpec(value)
	choice, err := Find(p.Choices, name)
	if err != nil {
		forms := make([]string, len(p.Choices))
		for i, c := range p.Choices {
			forms[i] = form(c)
		}
		if value == "" {
			return fmt.Errorf("must be given, as %s or a file", strings.Join(forms, ", "))
		}
		return fmt.Errorf("%q is not %s or a file", value, strings.Join(forms, ", "))
	}
	if len(numbers) > len(choice.Params) || slices.ContainsFunc(choice.Params[len(numbers):], func(q Param) bool { return q.Default != Auto }) {
		return fmt.Errorf("%q is not of the form %s", value, form(choice))
	}
	for i, number := range numbers {
		if err := checkEach(choice.Params[i], number); err != nil {
			return fmt.Errorf("%s %s: %w", name, choice.Params[i].Name, err)
		}
	}
	return nil
}

// form spells a Spec's choice as it is typed: motion:LENGTH,DEGREES.
func form(choice Entry) string {
	names := make([]string, len(choice.Params))
	for i, q := range choice.Params {
		names[i] = strings.ToUpper(q.Name)
	}
	return strings.TrimSuffix(choice.Name+":"+strings.Join(names, ","), ":")
}

func splitSpec(value string) (name string, numbers []string) {
	name, rest, found := strings.Cut(value, ":")
	if found {
		numbers = strings.Split(rest, ",")
	}
	return name, numbers
}

// Spec returns the choice and the numbers of a Spec. One that is left to the engine is NaN, or missing if it is among the last.
// Of a list it takes the first.
func (v Values) Spec(name string) (choice string, numbers []float64) {
	choice, texts := splitSpec(v.Text[name])
	for _, text := range texts {
		text, _, _ = strings.Cut(text, frameSeparator)
		if numbers = append(numbers, parse(text)); text == Auto {
			numbers[len(numbers)-1] = math.NaN()
		}
	}
	return choice, numbers
}

// Number returns a Number or an Integer.
func (v Values) Number(name string) float64 { return parse(v.Text[name]) }

// Switch returns a Switch.
func (v Values) Switch(name string) bool { return v.Text[name] == "true" }

// parse reads a number that Resolve has checked.
func parse(text string) float64 {
	x, _ := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return x
}
