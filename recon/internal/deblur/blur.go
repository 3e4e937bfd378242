package deblur

import (
	"context"
	"fmt"
	"image"

	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// finding is the blur to undo, and how it is known.
type finding struct {
	blind.Blur
	shot      *shot           // in the light in which the blur holds
	estimated bool            // the picture decided it
	region    image.Rectangle // where it was judged, or is to be refined; else empty
	notes     []string
}

// findingKey is all that an estimate depends on.
type findingKey struct {
	spec, light, boundary string
	within                image.Rectangle
}

// estimating is the share of a run's progress that an estimate takes.
const estimating = 0.4

// findBlur returns the PSF that was given, the likeliest one near it, or the likeliest of all.
func (s *shot) findBlur(ctx context.Context, r task.Request) (finding, error) {
	given, err := givenPSF(r.Values)
	file := r.Values.Grids[psfParam.Name]
	light, curves := r.Values.Text[lightParam.Name], transfers(r.Description.Transfer, s.Channels)
	encoded := r.Description.White > 0 && s.Channels <= 3
	linear := light == "linear" || light == param.Auto && r.Camera
	if light == param.Auto && !linear && encoded && given != nil {
		linear, err = s.favoursLinear(ctx, given)
	}
	if linear {
		s = s.inLight(curves)
	}
	f := finding{Blur: blind.Blur{PSF: given}, shot: s, notes: psf.Corrections(file)}
	if err != nil || given != nil && !r.Values.Switch(refineParam.Name) {
		return f, err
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
	if f.region = within; file != nil {
		s.judged = s.richestFrame(within)
		return f, nil // it has no family to search
	}
	text := r.Values.Text
	return task.Remember(r.Memo, findingKey{text[psfParam.Name], text[lightParam.Name], text[boundaryParam.Name], within}, func() (_ finding, err error) {
		progress := func(done float64) { r.Reporter.Report(0, estimating*done, "finding the blur", nil) }
		progress(0)
		s.judged = s.richestFrame(within)
		f.estimated, f.region = true, s.richest(within, sampleSide)
		if name, guess := r.Values.Spec(psfParam.Name); name != param.Auto {
			f.Blur, err = blind.Refine(ctx, s.sample(f.region), param.Pick(psf.Families, name, nil), guess)
			if f.PSF == nil {
				return finding{Blur: blind.Blur{PSF: given}, shot: s, notes: []string{"The picture shows no blur near the one given, so that is used as it is."}}, err
			}
		} else {
			f.Blur, f.shot, err = s.estimate(ctx, f.region, text[lightParam.Name] == param.Auto, progress)
			if err == nil && f.PSF != nil && !f.Poor {
				f.Poor, err = f.fails(ctx)
			}
		}
		if f.notes = s.describe(f); f.Poor {
			f.PSF, f.Family = gentle(f.PSF), nil
		}
		return f, err
	})
}

// estimate finds the blur of a region. If the light is open, it also tries the stored values in place of linear light:
// a camera's contrast curve can undo so much of sRGB's that they are nearer to the truth.
func (s *shot) estimate(ctx context.Context, region image.Rectangle, open bool, progress func(float64)) (blind.Blur, *shot, error) {
	shots := []*shot{s}
	if s.curves != nil && open {
		shots = append(shots, s.inLight(nil))
	}
	blurs := make([]blind.Blur, len(shots))
	err := task.Each(ctx, len(shots), func(ctx context.Context, i int, _ *vec.Arena) (err error) {
		blurs[i], err = blind.Estimate(ctx, shots[i].sample(region), progress)
		return err
	})
	if last := len(shots) - 1; blurs[last].Evidence > 1.1*blurs[0].Evidence+0.002 {
		return blurs[last], shots[last], err
	}
	return blurs[0], s, err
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

func (s *shot) describe(f finding) (notes []string) {
	switch {
	case f.PSF == nil:
		notes = []string{"No blur was found, so the picture is left as it is. If only a part of it is blurred, choose that as the region."}
	case f.Poor:
		notes = []string{fmt.Sprintf("No single blur explains this picture well, so it is sharpened gently. The nearest is %v.", f.Blur)}
	default:
		notes = []string{fmt.Sprintf("Found %v.", f.Blur)}
	}
	if r := f.region; r != s.bounds() {
		notes = append(notes, fmt.Sprintf("The blur was judged in the region %d,%d,%d,%d.", r.Min.X, r.Min.Y, r.Dx(), r.Dy()))
	}
	if s.judged > 0 {
		notes = append(notes, fmt.Sprintf("The blur was judged in frame %d, counted from 0.", s.judged))
	}
	if f.shot != s {
		notes = append(notes, "It fits the stored values better than linear light, so it is undone in those.")
	}
	return notes
}

// automatic returns what the settings of the estimate come to when they are left alone.
func (f finding) automatic() map[string]string {
	chosen := map[string]string{lightParam.Name: "stored", "structure": "free", "uncertainty": param.Format(entryUncertainty)}
	if f.Family != nil {
		chosen["structure"], chosen["uncertainty"], chosen[psfParam.Name] = "family", param.Format(familyUncertainty), f.Spec()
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

// idle names the settings that were given but do nothing without refining.
func idle(values param.Values, f finding) (notes []string) {
	if values.Switch(refineParam.Name) {
		return nil
	}
	for _, p := range jointParams {
		if values.Text[p.Name] != p.Default && values.Text[p.Name] != f.automatic()[p.Name] {
			notes = append(notes, fmt.Sprintf("The %s was not used: it applies only when refining.", p.Name))
		}
	}
	if values.Text[psfParam.Name] != param.Auto && !values.Region(regionParam.Name).Empty() && values.Region(regionParam.Name) != f.shot.bounds() {
		notes = append(notes, "The region was not used: it applies only when the blur is found or refined.")
	}
	return notes
}
