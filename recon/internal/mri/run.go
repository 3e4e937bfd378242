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
	f, masks := newFourier(k.Rows, k.Cols), grid.New(count, 1, k.Rows, k.Cols)
	result := &task.Result{Image: grid.New(count, 1, k.Rows, k.Cols), Frame: first, Grids: map[string]*grid.Grid{"mask": masks}}
	if r.Values.Switch("complex") {
		result.Image.Im = make([]float32, len(result.Image.Re))
	}
	grids, err := companions(r)
	if err != nil {
		return nil, err
	}
	maps, allMaps := make([]*grid.Grid, count), slices.Contains(r.Wanted, "maps")
	accounts, used := make([]account, count), make([]map[string]string, count)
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
		s, err := newSliceOf(f, k, frame, grids, arena)
		if err != nil {
			return err
		}
		if err := s.prepare(ctx, r.Values.Switch("keep-samples")); err != nil {
			return err
		}
		choice := defaults.Choose(values, s.level())
		coils, outcome, err := s.reconstruct(ctx, choice, r.Values.Switch("keep-samples"), r.Tracer(i == 0), func(done float64, x []float32) {
			r.Reporter.Report(i, done, stage, func() task.Patch { return task.Patch{Image: s.draft(x, s.unit), Frame: frame} })
		})
		if err != nil {
			return err
		}
		s.write(result.Image.Frame(i), coils)
		copy(masks.Plane(i, 0), s.measured)
		if used[i] = choice.Values(); i == 0 {
			result.Outcome = outcome
		}
		accounts[i] = s.describe(k.Channels)
		accounts[i].doubts = s.doubts()
		if allMaps && s.maps == nil && s.fraction > 0 {
			if s.maps, err = s.calibrate(); err != nil {
				return err
			}
		}
		if allMaps || i == 0 {
			maps[i] = s.mapsOfCoils()
		}
		r.Reporter.Report(i, 1, stage, func() task.Patch { return task.Patch{Image: result.Image.Frame(i), Frame: frame} })
		return nil
	})
	if err != nil {
		return nil, err
	}
	brightest := slices.MaxFunc(accounts, func(a, b account) int { return cmp.Compare(a.brightness, b.brightness) })
	result.Noise, result.Notes = brightest.noise, append(warnings(accounts, first, brightest.brightness), brightest.notes...)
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

// draft returns the magnitude of the solver's image, times unit.
func (s *slice) draft(x []float32, unit float64) *grid.Grid {
	g := grid.New(1, 1, s.k.Rows, s.k.Cols)
	for ; len(x) > 0; x = x[len(g.Re):] {
		vec.MulAdd(g.Re, x, x, 1, g.Re)
	}
	vec.Sqrt(g.Re, g.Re)
	vec.Scale(g.Re, float32(unit), g.Re)
	return g
}

// account is what was found out about a slice. The brightest speaks for a scan, whose outer slices may be empty.
type account struct {
	brightness, noise float64
	notes, doubts     []string
}

func (s *slice) describe(coils int) (a account) {
	if a.noise = s.sigma * s.back.gain() * s.unit; s.fraction > 0 {
		a.brightness = s.unit
	}
	note := func(format string, args ...any) { a.notes = append(a.notes, fmt.Sprintf(format, args...)) }
	if s.fraction == 1 {
		note("The scan is fully sampled, so nothing had to be filled in.")
	} else {
		note("%.0f%% of k-space was measured.", 100*s.fraction)
	}
	if s.maskMoved {
		note("The mask had its centre in the corner, and was shifted to fit the k-space.")
	}
	if coils == 1 && s.fraction < 0.9 && !s.partial {
		note("With one coil, only irregular gaps can be filled in: evenly skipped lines leave the picture folded.")
	}
	if s.maps == nil {
		return a
	}
	if s.k.Channels < coils {
		note("The %d coils were compressed to %d.", coils, s.k.Channels)
	}
	if s.partial && s.given == nil {
		note("One side of k-space is missing, as with partial Fourier, and was filled in from the other.")
	}
	if s.reference != nil && s.given == nil {
		note("The coil maps were found from calibration lines that are not part of this frame.")
	}
	if s.maps.Frames > 1 && s.given == nil {
		note("Two sets of coil maps were used, as the object reaches or folds over the edge of the field of view.")
	}
	return a
}
