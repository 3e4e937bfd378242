package deblur

import (
	"cmp"
	"context"
	"fmt"
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
)

// finding is the blur to undo, and how it is known.
type finding struct {
	blind.Blur
	shot       *shot            // in the light in which the blur holds
	confidence *task.Confidence // nil unless the picture alone decided it
	evidence   float64          // for one kernel, as in blind.Confidence
	estimated  bool             // the picture decided it
	model      string           // the choice of varyParam that found it, unless it is one kernel
	region     image.Rectangle  // where it was judged, or is to be refined; else empty
	notes      []string
}

// findingKey is all that an estimate depends on.
type findingKey struct {
	spec, light, boundary string
	within                image.Rectangle
	white                 float32
}

// estimating is the share of a run's progress that an estimate takes.
const estimating = 0.4

// findBlur returns the PSF that was given, the likeliest one near it, or the likeliest of all. The shot must be as stored.
func (s *shot) findBlur(ctx context.Context, r task.Request, m *mask) (finding, error) {
	if isField(r.Values) {
		return s.givenField(ctx, r)
	}
	given, err := givenPSF(r.Values)
	file := r.Values.Grids[psfParam.Name]
	f := finding{Blur: blind.Blur{PSF: given}, shot: s, notes: psf.Corrections(file)}
	name, guess := r.Values.Spec(psfParam.Name)
	if err != nil || name == noBlur {
		return f, err
	}
	if given != nil {
		if f.shot, err = s.inBestLight(ctx, r, f.Blur, r.Camera); err != nil || !r.Values.Switch(refineParam.Name) {
			return f, err
		}
	}
	within, err := s.within(r.Values)
	if err != nil {
		return f, err
	}
	if min(within.Dx(), within.Dy()) < blind.MinSide {
		outcome := "the blur is used as it was given"
		if given == nil {
			outcome = "it is left as it is. Give the blur, if you know it"
		}
		f.notes = append(f.notes, fmt.Sprintf("The picture is too small to show its blur, with a side under %d pixels, so %s.", blind.MinSide, outcome))
		return f, nil
	}
	s.judged = s.richestFrame(within)
	if f.region, f.shot.judged = within, s.judged; file != nil {
		return f, nil // it has no family to search
	}
	text := r.Values.Text
	key := findingKey{text[psfParam.Name], text[lightParam.Name], text[boundaryParam.Name], within, s.white}
	search := &search{Request: r, findingKey: key, stored: s, mask: m}
	if given == nil {
		return search.find(ctx)
	}
	return task.Remember(r.Memo, key, func() (_ finding, err error) {
		search.stage(1)(0)
		f.estimated, f.region = true, s.richest(within, sampleSide)
		if f.Blur, err = blind.Refine(ctx, f.shot.sample(f.region), param.Pick(psf.Families, name, nil), guess); f.PSF == nil {
			return finding{Blur: blind.Blur{PSF: given}, shot: f.shot, notes: []string{"The picture shows no blur near the one given, so that is used as it is."}}, err
		}
		f.notes = f.describe()
		return f, err
	})
}

// estimate finds the blur in the stored values, then the light that it fits best, and then how well it holds within an area.
func (f *finding) estimate(ctx context.Context, r task.Request, within image.Rectangle, free bool, progress func(float64)) (err error) {
	stored := f.shot
	f.Blur, err = blind.Estimate(ctx, stored.sample(f.region), free, func(done float64) { progress(0.8 * done) })
	if err != nil || f.PSF == nil {
		return err
	}
	// Print is so dense with edges that the trial prefers whichever light lowers its contrast.
	if f.shot, err = stored.inBestLight(ctx, r, f.Blur, f.Print); err != nil {
		return err
	}
	if f.Family == nil {
		if f.Blur, err = blind.Polish(ctx, f.shot.sample(f.region), f.Blur); err != nil {
			return err
		}
	}
	progress(0.9)
	confidence, err := blind.Assess(ctx, f.Blur, stored.picture(within), regions(within, f.PSF))
	f.confidence, f.evidence = inWords(confidence), confidence.Evidence
	return err
}

// within returns the part of the picture that may be judged.
func (s *shot) within(values param.Values) (image.Rectangle, error) {
	drawn := values.Region(regionParam.Name)
	if drawn.Empty() {
		return s.bounds(), nil
	}
	if drawn = drawn.Intersect(s.bounds()); min(drawn.Dx(), drawn.Dy()) < blind.MinSide {
		reason := fmt.Sprintf("must cover at least %d × %[1]d of the picture's %d × %d pixels", blind.MinSide, s.Cols, s.Rows)
		return drawn, &param.Error{Name: regionParam.Name, Reason: reason}
	}
	return drawn, nil
}

func (f finding) describe() (notes []string) {
	s := f.shot
	notes = []string{"No blur was found, so the picture is left as it is. If only a part of it is blurred, let the blur vary locally, or choose that part as the region."}
	if f.PSF != nil {
		notes[0] = fmt.Sprintf("Found %v.", f.Blur)
	} else if f.model != "" {
		notes[0] = "No blur was found in any part, so the picture is left as it is. Paint the blurred part white in a mask, or choose it as the region."
	}
	if r := f.region; r != s.bounds() {
		notes = append(notes, fmt.Sprintf("The blur was judged in the region %d,%d,%d,%d.", r.Min.X, r.Min.Y, r.Dx(), r.Dy()))
	}
	if s.judged > 0 {
		notes = append(notes, fmt.Sprintf("The blur was judged in frame %d, counted from 0.", s.judged))
	}
	return notes
}

// automatic returns what the settings of the estimate come to when they are left alone.
func (f finding) automatic() map[string]string {
	chosen := map[string]string{lightParam.Name: "stored", "structure": "free", "uncertainty": param.Format(entryUncertainty)}
	if f.Family != nil {
		chosen["structure"], chosen["uncertainty"], chosen[psfParam.Name] = "family", param.Format(familyUncertainty), f.Spec()
	}
	if f.PSF == nil {
		chosen[psfParam.Name] = noBlur
	} else if f.estimated && f.Family == nil {
		chosen[psfParam.Name] = shake
	}
	if chosen[varyParam.Name] = cmp.Or(f.model, oneKernel); f.model != "" {
		delete(chosen, psfParam.Name) // no SPEC gives it
	}
	if f.shot.curves != nil {
		chosen[lightParam.Name] = "linear"
	}
	chosen[regionParam.Name] = fmt.Sprintf("0,0,%d,%d", f.shot.Cols, f.shot.Rows)
	return chosen
}

func (f finding) record(values param.Values) {
	for name, value := range f.automatic() {
		if values.Text[name] == param.Auto || name == psfParam.Name {
			values.Record(name, value)
		}
	}
}

// unusedSettings names the settings that were given but do nothing without refining.
func unusedSettings(values param.Values, f finding) (notes []string) {
	if values.Switch(refineParam.Name) {
		return nil
	}
	for _, p := range jointParams {
		if values.Text[p.Name] != p.Default && values.Text[p.Name] != f.automatic()[p.Name] {
			notes = append(notes, fmt.Sprintf("The %s was not used: it applies only when refining.", p.Name))
		}
	}
	if !f.estimated && f.PSF != nil && !values.Region(regionParam.Name).Empty() && values.Region(regionParam.Name) != f.shot.bounds() {
		notes = append(notes, "The region was not used: it applies only when the blur is found or refined.")
	}
	return notes
}

// givenPSF returns nil if the PSF is left to the engine.
func givenPSF(values param.Values) (*grid.Grid, error) {
	if isField(values) {
		return nil, &param.Error{Name: psfParam.Name, Reason: "this takes one PSF, not a blur that varies"}
	}
	if g := values.Grids[psfParam.Name]; g != nil {
		k, err := psf.FromGrid(g)
		if err != nil {
			return nil, &param.Error{Name: psfParam.Name, Reason: err.Error()}
		}
		return k, nil
	}
	name, numbers := values.Spec(psfParam.Name)
	if family := param.Pick(psf.Families, name, nil); family != nil {
		return family.New(numbers...), nil
	}
	return nil, nil
}
