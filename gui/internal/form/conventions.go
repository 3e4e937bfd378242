package form

import (
	"image"
	"math"
	"slices"
	"strconv"

	"resolvent/recon"
)

// A few names mean the same in any task, and get more than their kind alone would give.
const (
	Complex  = "complex"  // a switch that keeps the phase
	refine   = "refine"   // a switch that corrects the spec before it
	region   = "region"   // where that spec is estimated
	amount   = "amount"   // how far the result goes from the input
	strength = "strength" // a factor on the automatic weight
	weight   = "weight"
	mask     = "mask" // beside a spec, a grid that says where to sharpen
	none     = "none" // the spec that leaves the picture alone
)

var (
	// method are the settings of a solve.
	method = []string{"reg", "algo", "on", "iters", "tol", strength, weight}
	// refinement are the settings of refine.
	refinement = []string{"structure", "uncertainty"}
	// scanner are the settings of a simulated scan that one from a file has already.
	scanner = []string{"coils", "noise"}
)

// SetSolving tells the form whether its settings led to a solve, which a picture that is left as it is does not.
// If a blur is known, a higher amount would lead to one.
func (f *Form) SetSolving(solving, known bool) {
	const reason = "No effect while there is nothing to restore."
	switch {
	case solving:
		f.Unused = nil
	case known || f.Spec() != nil && f.Spec().Given():
		f.leave(method, reason)
	default:
		f.leave(append([]string{amount}, method...), reason)
	}
}

// SetScanned tells a simulator's form that it only undersamples.
func (f *Form) SetScanned() { f.leave(scanner, "The file has its own.") }

func (f *Form) leave(names []string, reason string) {
	f.Unused = map[string]string{}
	for _, name := range names {
		f.Unused[name] = reason
	}
}

// Spec returns the field that is given as a kind with numbers, such as the blur, or nil.
func (f *Form) Spec() *Field {
	if i := slices.IndexFunc(f.Fields, func(field *Field) bool { return field.Kind == recon.KindSpec }); i >= 0 {
		return f.Fields[i]
	}
	return nil
}

// Given reports whether a spec has been spelled out, and is not left to be found.
func (f *Field) Given() bool { return f.Grid != nil || len(f.Children()) > 0 }

// Idle says why a field has no effect, or is empty.
func (f *Form) Idle(field *Field) string {
	for _, top := range f.Fields {
		if slices.Contains(flatten([]*Field{top}, (*Field).Children), field) && f.Unused[top.Name] != "" {
			return f.Unused[top.Name]
		}
	}
	if own := f.Find(weight); field.Name == strength && own != nil && own.Value != own.Default {
		return "No effect while a weight is given, under Advanced."
	}
	spec := f.Spec()
	if spec == nil || f.Find(refine) == nil || field == spec || slices.Contains(spec.Children(), field) {
		return ""
	}
	given := spec.Given()
	switch refining := given && f.Find(refine).Value == "true"; {
	case spec.Grid == nil && spec.Value == none:
		return "No effect while the blur is None."
	case field.Name == refine && !given:
		return "Only for a blur that you give."
	case field.Name == region && given && !refining:
		return "Only for a blur that is found or refined."
	case slices.Contains(refinement, field.Name) && !refining:
		return "Only while refining."
	}
	return ""
}

// FindIn has the spec estimated in a rectangle, and returns the fields that this changed.
func (f *Form) FindIn(r image.Rectangle) []*Field {
	field := f.Find(region)
	if field.SetRegion(r); f.Idle(field) == "" {
		return []*Field{field}
	}
	spec := f.Spec()
	spec.Value, spec.Grid, spec.GridName = spec.Default, nil, ""
	return []*Field{field, spec}
}

// Mask returns the field that can be brushed onto the picture, or nil.
func (f *Form) Mask() *Field {
	if f.Spec() == nil {
		return nil
	}
	return f.Find(mask)
}

// Finds reports whether FindIn applies.
func (f *Form) Finds() bool { return f.Find(region) != nil && f.Spec() != nil }

// Line returns the choice that a line can describe, which is one with just a length and degrees, or "".
func (f *Field) Line() (choice string) {
	for _, c := range f.Choices {
		if len(c.Params) == 2 && c.Params[0].Name == "length" && c.Params[1].Name == "degrees" {
			return c.Name
		}
	}
	return ""
}

// SetLine chooses Line, for a line that runs so many pixels right and down.
func (f *Field) SetLine(right, down float64) {
	f.Value, f.Grid, f.GridName = f.Line(), nil, ""
	degrees := math.Mod(360+math.Atan2(-down, right)*180/math.Pi, 180)
	for i, x := range []float64{math.Hypot(right, down), degrees} {
		number := f.Children()[i]
		number.Value = strconv.FormatFloat(min(max(math.Round(10*x)/10, number.Min), number.Max), 'g', -1, 64)
	}
}
