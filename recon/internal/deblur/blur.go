package deblur

import (
	"context"
	"fmt"
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"

	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
)

// finding is the blur to undo, and how it is known.
type finding struct {
	blind.Blur
	region image.Rectangle // where it was judged; empty if it was given
	notes  []string
	given  bool
}

// gentle returns a PSF half of whose light is not blurred. Undoing it acts like an unsharp mask, and cannot ring far.
func gentle(k *grid.Grid) *grid.Grid {
	half := psf.Tidy(k)
	half.Re[len(half.Re)/2]++
	return psf.Tidy(half)
}

// misfit is the error that an estimated PSF adds to the noise, in the shot's units.
func (f finding) misfit() float64 {
	misfit := 0.01 * math.Sqrt(f.Doubt)
	if f.Family == nil && !f.given {
		misfit = math.Hypot(misfit, 0.004)
	}
	return misfit
}

// rings reports whether a result is darker than black in many places, which no true PSF would make it.
func (s *shot) rings(result *grid.Grid) bool {
	black := min(0, vec.Quantile(s.Re, 0.001))
	return vec.Quantile(result.Re, 0.02) < black-0.1*vec.Quantile(s.Re, 0.995)
}

// findingKey is all that an estimate depends on.
type findingKey struct {
	spec   string
	within image.Rectangle
	linear bool
}

// estimating is the share of a run's progress that an estimate takes.
const estimating = 0.4

// findBlur returns the PSF that was given, that corrected by the picture, or that estimated from it.
func (s *shot) findBlur(ctx context.Context, r task.Request) (finding, error) {
	given, err := givenPSF(r.Values)
	if err != nil || given != nil && !r.Values.Switch(refineParam.Name) {
		return finding{Blur: blind.Blur{PSF: given}, given: true, notes: psf.Corrections(r.Values.Grids[psfParam.Name])}, err
	}
	within, err := s.within(r.Values)
	if err != nil {
		return finding{}, err
	}
	spec := r.Values.Text[psfParam.Name]
	if min(within.Dx(), within.Dy()) < blind.MinSide {
		return finding{Blur: blind.Blur{PSF: given}, given: true, notes: []string{"The picture is too small to show its blur."}}, nil
	}
	if given != nil && r.Values.Grids[psfParam.Name] != nil { // only the joint step can refine a file
		return finding{Blur: blind.Blur{PSF: given}, given: true, region: within, notes: psf.Corrections(r.Values.Grids[psfParam.Name])}, nil
	}
	return task.Remember(r.Memo, findingKey{spec, within, s.linear}, func() (f finding, err error) {
		progress := func(done float64) { r.Reporter.Report(0, estimating*done, "finding the blur", nil) }
		progress(0)
		f.region = s.telling(within, sampleSide)
		switch name, guess := r.Values.Spec(psfParam.Name); name {
		case param.Auto:
			f.Blur, err = blind.Estimate(ctx, s.sample(f.region), progress)
		default:
			f.Blur, err = blind.Refine(ctx, s.sample(f.region), param.Pick(psf.Families, name, nil), guess)
		}
		if f.notes = s.describe(f); f.Poor {
			f.PSF, f.Family = gentle(f.PSF), nil
		}
		return f, err
	})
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
	return notes
}
