package fringe

import (
	"context"
	"fmt"
	"maps"
	"strconv"
	"time"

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
	prior     prior
	algorithm algorithm
	limits    solve.Limits
}

func newJob(r task.Request) *job {
	const typical, pull = 0.08, 0.002 // an ordinary difference between neighbours, and λφ′ there
	j := &job{Request: r, algorithm: param.Pick(algorithms, r.Values.Text["algo"], algorithm{})}
	j.prior.Penalty = param.Pick(penalties, r.Values.Text["reg"], nil).New(r.Values, typical)
	j.prior.weight = float32(r.Values.NumberOr("weight", r.Values.Number("strength")*pull/penalty.Slope(j.prior, typical)))
	j.limits = solve.Limits{Iterations: int(r.Values.NumberOr("iters", float64(100*j.algorithm.effort))), Tolerance: r.Values.NumberOr("tol", 0)}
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
		Grids: map[string]*grid.Grid{"fringes": fringes}, Stop: string(solve.Converged),
	}
	patterns := make([]*pattern, count)
	r.Reporter.Split(count)
	err := task.Each(ctx, count, func(ctx context.Context, part int, arena *vec.Arena) error {
		i := (r.Focus.Frame - first + part) % count
		picture, scene, stage := w.Frame(first+i), result.Image.Frame(i), "separating"
		if count > 1 {
			stage = fmt.Sprintf("frame %d of %d", part+1, count)
		}
		patch := func() task.Patch { return task.Patch{Image: clone(scene), Frame: first + i} }
		copy(scene.Re, picture.Re)
		vec.Fill(fringes.Frame(i).Re, 1)
		patterns[i] = j.locate(picture, arena)
		for channel := 0; channel < w.Channels && patterns[i] != nil; channel++ {
			traced := i == 0 && channel == 0
			outcome, err := j.separate(ctx, scene.Plane(0, channel), fringes.Plane(i, channel), *patterns[i], r.Trace && traced, arena,
				func(done float64, draft func()) {
					r.Reporter.Report(i, 0.99*(float64(channel)+done)/float64(w.Channels), stage, func() task.Patch { draft(); return patch() })
				})
			if err != nil {
				return err
			}
			if traced {
				result.Trace, result.Stop = outcome.Trace, string(outcome.Stop)
			}
		}
		r.Reporter.Report(i, 1, stage, patch)
		return nil
	})
	if err != nil {
		return nil, err
	}
	j.describe(result, patterns)
	return result, nil
}

func clone(frame *grid.Grid) *grid.Grid {
	g := grid.New(1, frame.Channels, frame.Rows, frame.Cols)
	copy(g.Re, frame.Re)
	return g
}

// locate returns nil if there are no fringes. Someone who gives their band is believed.
func (j *job) locate(picture *grid.Grid, arena *vec.Arena) *pattern {
	defer arena.Scope()()
	given, s := givenPattern(j.Values), newSurvey(picture, arena)
	if given.High != 0 {
		return new(s.find(given, s.lowest))
	}
	if found, e := s.search(given); e.likely() {
		return &found
	}
	return nil
}

// separate replaces plane by its scene, and sets fringes. Progress gets a function that does so for the unfinished result.
func (j *job) separate(ctx context.Context, plane, fringes []float32, p pattern, trace bool, arena *vec.Arena, progress func(float64, func())) (menu.Outcome, error) {
	defer arena.Scope()()
	start, unit := time.Now(), level(plane)
	m := newModel(&grid.Grid{Frames: 1, Channels: 1, Rows: j.Data.Rows, Cols: j.Data.Cols, Re: plane}, unit, p, j.prior, arena)
	quotient := arena.Floats(m.len())
	write := func() {
		m.divide(quotient, m.scene.values) // x itself has lost its finest texture to the regularizer
		m.crop(plane, unit, quotient)
		m.crop(fringes, 1, m.fringes.values)
	}
	watch := menu.Watch{Trace: trace, Start: start, Scale: 1, Progress: func(done int) { progress(float64(done)/float64(j.limits.Iterations), write) }}
	outcome, err := watch.Loop(ctx, m.method(j.algorithm, j.Values), m.scene.values, j.limits, arena)
	write()
	return outcome, err
}

func (j *job) describe(result *task.Result, patterns []*pattern) {
	result.Values = maps.Clone(j.Values.Text)
	result.Values["weight"], result.Values["tol"] = menu.Format(float64(j.prior.weight)), menu.Format(j.limits.Tolerance)
	result.Values["iters"] = strconv.Itoa(j.limits.Iterations)
	var found []*pattern
	for _, p := range patterns {
		if p != nil {
			found = append(found, p)
		}
	}
	var note string
	switch {
	case len(found) == 0:
		note = "No fringes were found, so the picture was left as it is. If there are faint ones, give their band."
	case len(patterns) == 1:
		found[0].record(result.Values)
		note = fmt.Sprintf("The fringes run %v.", found[0])
	default:
		note = fmt.Sprintf("Fringes were removed from %d of %d frames. In the first of those they run %v.", len(found), len(patterns), found[0])
	}
	result.Notes = []string{note}
}
