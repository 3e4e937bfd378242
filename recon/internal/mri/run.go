package mri

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func run(ctx context.Context, r task.Request) (*task.Result, error) {
	k, first, count := r.Data, 0, r.Data.Frames
	if r.Focus.Only {
		first, count = r.Focus.Frame, 1
	}
	scan, err := newSeries(ctx, r)
	if err != nil {
		return nil, err
	}
	masks := grid.New(count, 1, scan.rows, scan.cols)
	result := &task.Result{Image: grid.New(count, 1, scan.rows, scan.cols), Frame: first, Grids: map[string]*grid.Grid{"mask": masks}}
	if r.Values.Switch("complex") {
		result.Image.Im = make([]float32, len(result.Image.Re))
	}
	maps, allMaps := make([]*grid.Grid, count), slices.Contains(r.Wanted, "maps")
	summaries, used := make([]summary, count), make([]map[string]string, count)
	r.Reporter.Split(count)
	err = task.Each(ctx, count, func(ctx context.Context, part int, arena *vec.Arena) error {
		i := (r.Focus.Frame - first + part) % count
		frame, stage := first+i, "reconstructing"
		if count > 1 {
			stage = fmt.Sprintf("slice %d of %d", part+1, count)
		}
		values, err := r.Values.Frame(frame, k.Frames)
		if err != nil {
			return err
		}
		own, err := scan.open(frame, arena)
		if err != nil {
			return err
		}
		if err := own.prepare(ctx, r.Values.Switch("keep-samples")); err != nil {
			return err
		}
		s, choice := own.common(), own.choose(values)
		coils, outcome, err := own.reconstruct(ctx, choice, r.Values.Switch("keep-samples"), r.Tracer(i == 0), func(done float64, x []float32) {
			r.Reporter.Report(i, done, stage, func() task.Patch { return task.Patch{Image: scan.framed(s.magnitudeOf(x, s.unit)), Frame: frame} })
		})
		if err != nil {
			return err
		}
		s.write(result.Image.Frame(i), scan.framed(coils))
		own.mark(masks.Frame(i))
		if used[i] = choice.Values(); i == 0 {
			result.Outcome = outcome
		}
		summaries[i] = own.describe(k.Channels)
		if allMaps && s.maps == nil && s.fraction > 0 {
			if s.maps, err = s.calibrate(); err != nil {
				return err
			}
		}
		if allMaps || i == 0 {
			maps[i] = scan.framed(s.mapsOfCoils())
		}
		r.Reporter.Report(i, 1, stage, func() task.Patch { return task.Patch{Image: result.Image.Frame(i), Frame: frame} })
		return nil
	})
	if err != nil {
		return nil, err
	}
	brightest := slices.MaxFunc(summaries, func(a, b summary) int { return cmp.Compare(a.brightness, b.brightness) })
	result.Noise, result.Notes = brightest.noise, append(warnings(summaries, first, brightest.brightness), brightest.notes...)
	if !allMaps {
		maps = maps[:1]
	}
	if all := joinMaps(maps); all != nil {
		result.Grids["maps"] = all
	}
	result.Values = param.JoinFrames(used)
	return result, nil
}

// companions returns the mask, the maps and the calibration data: those of the settings, else those found with the input.
func companions(r task.Request) (map[string]*grid.Grid, error) {
	grids := map[string]*grid.Grid{}
	for _, name := range []string{"mask", "maps", "calibration"} {
		if grids[name] = cmp.Or(r.Values.Grids[name], r.Arrays[name]); grids[name] != nil {
			if err := grids[name].Check(); err != nil {
				return nil, fmt.Errorf("its %s: %w", name, err)
			}
		}
	}
	if c := grids["calibration"]; c != nil && (c.Im == nil || c.Frames != r.Data.Frames || c.Channels != r.Data.Channels) {
		return nil, errors.New("its calibration data are not complex, with the slices and coils of the k-space")
	}
	return grids, nil
}

// magnitudeOf returns the magnitude of the solver's image, times unit.
func (s *slice) magnitudeOf(x []float32, unit float64) *grid.Grid {
	g := grid.New(1, 1, s.k.Rows, s.k.Cols)
	for ; len(x) > 0; x = x[len(g.Re):] {
		vec.MulAdd(g.Re, x, x, 1, g.Re)
	}
	vec.Sqrt(g.Re, g.Re)
	vec.Scale(g.Re, float32(unit), g.Re)
	return g
}

// summary is what was found out about a slice. The brightest speaks for a scan, whose outer slices may be empty.
type summary struct {
	brightness, noise float64
	notes, misfits    []string
}

func (a *summary) note(format string, args ...any) {
	a.notes = append(a.notes, fmt.Sprintf(format, args...))
}

func (s *slice) summary() (a summary) {
	if a.noise = s.sigma * s.back.gain() * s.unit; s.fraction > 0 {
		a.brightness = s.unit
	}
	return a
}

func (s *slice) describe(coils int) summary {
	a := s.summary()
	a.misfits = s.misfits()
	if s.fraction == 1 {
		a.note("The scan is fully sampled, so nothing had to be filled in.")
	} else {
		a.note("%.0f%% of k-space was measured.", 100*s.fraction)
	}
	if s.maskMoved {
		a.note("The mask had its centre in the corner, and was shifted to fit the k-space.")
	}
	if coils == 1 && s.fraction < 0.9 && !s.partial {
		a.note("With one coil, only irregular gaps can be filled in: evenly skipped lines leave the picture folded.")
	}
	s.describeCoils(&a, coils)
	return a
}

func (s *slice) describeCoils(a *summary, coils int) {
	if s.maps == nil {
		return
	}
	if s.k.Channels < coils {
		a.note("The %d coils were compressed to %d.", coils, s.k.Channels)
	}
	if s.partial && s.given == nil {
		a.note("One side of k-space is missing, as with partial Fourier, and was filled in from the other.")
	}
	if s.reference != nil && s.given == nil {
		a.note("The coil maps were found from calibration lines that are not part of this frame.")
	}
	if s.maps.Frames > 1 && s.given == nil {
		a.note("Two sets of coil maps were used, as the object reaches or folds over the edge of the field of view.")
	}
}
