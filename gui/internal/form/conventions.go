package form

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strconv"

	"resolvent/recon"
	"resolvent/recon/grid"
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
	vary     = "vary" // how a spec that is found may differ over the picture
	none     = "none" // the spec that leaves the picture alone
)

var (
	// solverSettings have no effect where nothing is solved.
	solverSettings = []string{"reg", "algo", "on", "iters", "tol", strength, weight}
	// refineSettings apply only with refine.
	refineSettings = []string{"structure", "uncertainty"}
	// specFileSettings say how the file of a spec is to be read.
	specFileSettings = []string{"psf-pixel", "psf-step", "psf-rows", "psf-columns"}
	// scannerSettings are the settings of a simulated scan that one from a file has already.
	scannerSettings = []string{"coils", "noise"}
)

// SetOutcome tells the form what its settings led to, or with nil that this is not known.
// A run reports every setting that it used, and solves nothing in a picture that it leaves as it is.
func (f *Form) SetOutcome(result *recon.Result, solved bool) {
	f.Unused = map[string]string{}
	if result == nil {
		return
	}
	for _, field := range f.Fields {
		_, used := result.Values[field.Name]
		if field.Name == mask {
			_, used = result.Values[vary]
		}
		blurKnown := result.Confidence != nil || f.Spec() != nil && f.Spec().Given()
		switch untouched := field.Grid == nil && field.Value == field.Default; {
		case !solved && (slices.Contains(solverSettings, field.Name) || field.Name == amount && untouched && !blurKnown):
			f.Unused[field.Name] = "No effect while there is nothing to restore."
		case !used && untouched && f.Spec() != nil && field != f.Spec() && len(result.Values) > 0 && !slices.Contains(specFileSettings, field.Name):
			f.Unused[field.Name] = "Only for photographs."
		}
	}
}

// SetScanned tells a simulator's form that it only undersamples.
func (f *Form) SetScanned() {
	f.Unused = map[string]string{}
	for _, name := range scannerSettings {
		f.Unused[name] = "The file has its own."
	}
}

// SetFile gives a field a grid from a file, along with the settings that the file holds. It returns the fields that this changed.
func (f *Form) SetFile(field *Field, name string, g *grid.Grid, values map[string]string) []*Field {
	field.GridName, field.Grid = name, g
	changed := []*Field{field}
	for _, other := range f.Fields {
		if field == f.Spec() && slices.Contains(specFileSettings, other.Name) {
			other.Value, changed = cmp.Or(values[other.Name], other.Default), append(changed, other)
		}
	}
	return changed
}

// missingNumbers returns the titles of a spec's main numbers that are left to a file which does not say them.
func (f *Form) missingNumbers() (titles []string) {
	if spec := f.Spec(); spec != nil && f.FromFile != nil {
		for _, number := range spec.Children() {
			if number.Value == recon.Auto && !number.Advanced && f.FromFile[number.Name] == "" {
				titles = append(titles, number.Title)
			}
		}
	}
	return titles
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

// WhyUnused says why a field has no effect, or is empty.
func (f *Form) WhyUnused(field *Field) string {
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
	switch refining := given && f.Refines(); {
	case spec.Grid == nil && spec.Value == none:
		return "No effect while the blur is None."
	case field.Name == refine && !given:
		return "Only for a blur that you give."
	case field.Name == region && given && !refining:
		return "Only for a blur that is found or refined."
	case field.Name == vary && given:
		return "Only for a blur that is found."
	case slices.Contains(specFileSettings, field.Name) && spec.Grid == nil:
		return "Only for a blur from a file."
	case slices.Contains(refineSettings, field.Name) && !refining:
		return "Only while refining."
	}
	return ""
}

// FindIn has the spec estimated in a rectangle, and returns the fields that this changed.
func (f *Form) FindIn(r image.Rectangle) []*Field {
	field := f.Find(region)
	if field.SetRegion(r); f.WhyUnused(field) == "" {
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

// Voxel returns the step and the pixel size that the spec gives, in millimetres. Each is 0 where it gives none.
func (f *Form) Voxel() (step, pixel float64) {
	const nanometres = 1e6 // in a millimetre
	numbers := map[string]float64{}
	if spec := f.Spec(); spec != nil {
		for _, field := range spec.Children() {
			numbers[field.Name], _ = strconv.ParseFloat(field.Value, 64)
		}
	}
	return numbers["step"] / nanometres, numbers["pixel"] / nanometres
}

// Refines reports whether a spec that is given will be corrected.
func (f *Form) Refines() bool { return f.Find(refine) != nil && f.Find(refine).Value == "true" }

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
