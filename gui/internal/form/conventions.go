package form

import (
	"math"
	"slices"
	"strconv"

	"resolvent/recon"
)

// A few names mean the same in any task, and get more than their kind alone would give.
const (
	Complex = "complex" // a switch that keeps the phase
	refine  = "refine"  // a switch that corrects the spec before it
	region  = "region"  // where that spec is estimated
)

// Idle reports whether a field has no effect: nothing is given that could be refined, or nothing is estimated.
func (f *Form) Idle(field *Field) bool {
	i := slices.IndexFunc(f.Fields, func(other *Field) bool { return other.Kind == recon.KindSpec })
	if i < 0 || f.Find(refine) == nil {
		return false
	}
	given := f.Fields[i].Grid != nil || len(f.Fields[i].Children()) > 0
	return field.Name == refine && !given || field.Name == region && given && f.Find(refine).Value != "true"
}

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
