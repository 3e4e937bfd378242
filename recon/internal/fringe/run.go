package fringe

import (
	"context"
	"fmt"
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// job is what the frames of a run share.
type job struct {
	task.Request
	terms
	algorithm solve.Algorithm
	loop      solve.Loop
}

func newJob(r task.Request) *job {
	const typical, slope = 0.08, 0.002 // an ordinary difference between neighbours, and λφ′ there
	r.Values = r.Values.Recording()
	row, iterations := menu.Chosen(r.Values), 100.0
	if row == menu.PALM || row == menu.BCFB { // one length for all pixels is short for most
		iterations *= 2
	}
	j := &job{Request: r, algorithm: row.New(r.Values, menu.Tuning{})}
	j.filters, j.paperModel = param.Pick(menu.Transforms, r.Values.Text["on"], nil), r.Values.Text["model"] == "paper"
	size, groups := 1.0, 1.0
	if j.filters != nil {
		size, groups = j.filters.Size, float64(j.filters.Bands/j.filters.Group)
	}
	j.Penalty = param.Pick(penalties, r.Values.Text["reg"], nil).New(r.Values, typical*size)
	j.weight = float32(r.Values.NumberOr("weight", r.Values.Number("strength")*slope/(penalty.Slope(j.prior, typical*size)*size*groups)))
	j.mu, j.nu = float32(r.Values.NumberOr("mu", 0)), float32(r.Values.NumberOr("nu", 1))
	j.loop = solve.Loop{Iterations: int(r.Values.NumberOr("iters", iterations)), Tolerance: r.Values.NumberOr("tol", 0), Scale: 1}
	return j
}

func run(ctx context.Context, r task.Request) (*task.Result, error) {
	w, first, count := r.Data, 0, r.Data.Frames
	if r.Focus.Only {
		first, count = r.Focus.Frame, 1
	}
	j, fringes := newJob(r), grid.New(count, w.Channels, w.Rows, w.Cols)
	result := &task.Result{
		Image: grid.New(count, w.Channels, w.Rows, w.Cols), Frame: first,
		Grids: map[string]*grid.Grid{"fringes": fringes}, Outcome: solve.Outcome{Stop: solve.Converged},
	}
	patterns, used := make([]*pattern, count), make([]map[string]string, count)
	r.Reporter.Split(count)
	err := task.Each(ctx, count, func(ctx context.Context, part int, arena *vec.Arena) error {
		i := (r.Focus.Frame - first + part) % count
		picture, scene, stage := w.Frame(first+i), result.Image.Frame(i), "separating"
		if count > 1 {
			stage = fmt.Sprintf("frame %d of %d", part+1, count)
		}
		patch := func() task.Patch {
			return task.Patch{Image: scene.Crop(image.Rect(0, 0, w.Cols, w.Rows)), Frame: first + i}
		}
		copy(scene.Re, picture.Re)
		vec.Fill(fringes.Frame(i).Re, 1)
		values, err := j.Values.Frame(first+i, w.Frames)
		if err != nil {
			return err
		}
		patterns[i] = locate(picture, values, arena)
		values = values.Recording()
		for _, name := range []string{"band", "angle", "spread"} {
			values.Record(name, values.Text[name])
		}
		patterns[i].record(values)
		used[i] = values.Used
		for channel := 0; channel < w.Channels && patterns[i] != nil; channel++ {
			traced := i == 0 && channel == 0
			outcome, err := j.separate(ctx, scene.Plane(0, channel), fringes.Plane(i, channel), *patterns[i], r.Tracer(traced), arena,
				func(done float64, draft func()) {
					r.Reporter.Report(i, 0.99*(float64(channel)+done)/float64(w.Channels), stage, func() task.Patch { draft(); return patch() })
				})
			if err != nil {
				return err
			}
			if traced {
				result.Outcome = outcome
			}
		}
		r.Reporter.Report(i, 1, stage, patch)
		return nil
	})
	if err != nil {
		return nil, err
	}
	result.Values, result.Notes = param.JoinFrames(used), []string{describe(patterns)}
	return result, nil
}

// locate returns nil if there are no fringes. A band that is given is taken without a test.
func locate(picture *grid.Grid, values param.Values, arena *vec.Arena) *pattern {
	if values.Text["band"] == param.Empty {
		return nil
	}
	defer arena.Scope()()
	given, s := givenPattern(values), newLogSpectrum(picture, arena)
	if given.High != 0 {
		return new(s.find(given, s.lowest))
	}
	if found, e := s.search(given); e.likely() {
		return &found
	}
	return nil
}

// separate replaces plane by its scene, and sets fringes. Progress gets a function that does so for the unfinished result.
func (j *job) separate(ctx context.Context, plane, fringes []float32, p pattern, trace func([]solve.TracePoint), arena *vec.Arena, progress func(float64, func())) (solve.Outcome, error) {
	defer arena.Scope()()
	unit := meanLevel(plane)
	m := newModel(&grid.Grid{Frames: 1, Channels: 1, Rows: j.Data.Rows, Cols: j.Data.Cols, Re: plane}, unit, p, j.terms, arena)
	quotient := arena.Floats(m.len())
	write := func() {
		if copy(quotient, m.scene.values); !j.paperModel { // x itself has lost its finest texture to the regularizer
			m.divide(quotient, quotient)
		}
		m.crop(plane, unit, quotient)
		m.crop(fringes, 1, m.fringes.values)
	}
	loop := j.loop
	loop.Trace, loop.Progress = trace, func(done int) { progress(float64(done)/float64(loop.Iterations), write) }
	outcome, err := loop.Solve(ctx, j.algorithm, m.blocks(), arena)
	write()
	return outcome, err
}

func describe(patterns []*pattern) string {
	var found []*pattern
	for _, p := range patterns {
		if p != nil {
			found = append(found, p)
		}
	}
	switch {
	case len(found) == 0:
		return "No fringes were found, so the picture was left as it is. If there are faint ones, give their band."
	case len(patterns) == 1:
		return fmt.Sprintf("The fringes run %v.", found[0])
	default:
		return fmt.Sprintf("Fringes were removed from %d of %d frames. In the first of those they run %v.", len(found), len(patterns), found[0])
	}
}
