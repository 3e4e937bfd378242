// Package kspace reads the array that is meant from a file's arrays. If asked to, it finds out what a complex one holds,
// and returns it as centred k-space with the mask and the coil maps that were stored beside it.
package kspace

import (
	"errors"
	"fmt"
	"slices"

	"resolvent/internal/remedy"
	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/scan"
	"resolvent/recon/grid"
)

// Request is what the user has settled. An empty Domain leaves the values as they are stored.
type Request struct {
	Var, Domain, Role string
	Axes              []array.Axis
	Meanings          []grid.Meaning // of those axes
	Loops             []scan.Loop
	Slice             *int
	Trajectory        *Trajectory // of k-space off the grid, if it is given apart
	Matrix            [2]int      // of its image, or zero
	Monitor           *reading.Monitor
}

var errMatrix = &remedy.Error{Cause: "it has no trajectory, and Cartesian k-space has a matrix of its own", Command: "give --traj, or leave out --matrix"}

// FromArrays picks an array of the set and reads it, with its trajectory if that is given or lies beside it.
func FromArrays(set array.Set, r Request) (*raster.Picture, error) {
	if r.Trajectory != nil {
		return readOffGrid(set, r)
	}
	var mismatch error
	if r.Domain == Auto && r.Role == "" && len(set) > 1 {
		if r.Trajectory = findTrajectory(set); r.Trajectory != nil {
			p, err := readOffGrid(set, r)
			if !errors.Is(err, errMismatch) {
				return p, err
			}
			r.Trajectory, mismatch = nil, err
		}
	}
	p, err := readPicked(set, r)
	if _, question := errors.AsType[*array.Question](err); question && mismatch != nil {
		return nil, mismatch
	}
	if err == nil && r.Matrix != [2]int{} && p.Arrays[TrajectoryName] == nil {
		return nil, errMatrix
	}
	return p, err
}

// readPicked reads an array of the set without a trajectory from another.
func readPicked(set array.Set, r Request) (*raster.Picture, error) {
	a, err := set.Pick(r.Var, r.Role, looksLikeKSpace)
	if err != nil {
		return nil, err
	}
	p, err := read(set, a, r)
	if _, question := errors.AsType[*array.Question](err); err != nil && len(set) > 1 && !question {
		err = fmt.Errorf("%q: %w", a.Name, err)
	}
	if err != nil {
		return nil, err
	}
	if r.Var == "" && len(set) > 1 {
		p.Notes = slices.Insert(p.Notes, 0, fmt.Sprintf("Of its %d arrays, %q was read.", len(set), a.Name))
	}
	return p, nil
}

func read(set array.Set, a *array.Array, r Request) (*raster.Picture, error) {
	if err := a.Check(); err != nil {
		return nil, err
	}
	if a.Readouts != nil {
		return readScan(a, r)
	}
	if r.Loops != nil {
		return nil, errors.New("it holds an array, and no readouts to put in order: leave out --loops")
	}
	if err := a.CheckSize(); err != nil && r.Slice == nil { // before a survey goes through it all
		return nil, &remedy.Error{Cause: err.Error(), Command: "read one frame with --slice, if it has several"}
	}
	if r.Axes != nil {
		a.SetMeanings(r.Meanings)
	} else if r.Domain != "" {
		set.LabelSeries(a)
		if g, err := guessAxes(a); err != nil {
			return nil, err
		} else if g != nil {
			return g.read(set, r)
		}
	}
	if r.Axes == nil {
		r.Axes = a.AxesFor(r.Role)
	}
	axes, note, err := a.Decide(r.Axes)
	if err != nil {
		return nil, err
	}
	return readAs(set, a, axes, note, r)
}

// readAs reads an array whose axes are settled.
func readAs(set array.Set, a *array.Array, axes []array.Axis, note string, r Request) (*raster.Picture, error) {
	p, err := load(a, axes, r)
	if err != nil {
		return nil, err
	}
	p.Axes = a.Describe(axes)
	if note != "" {
		p.Notes = slices.Insert(p.Notes, 0, note)
	}
	if f := a.Field; f != nil {
		p.Spacing = [3]float64{f.Read / float64(p.Grid.Rows), f.Phase / float64(p.Grid.Cols), f.Thickness}
	}
	if r.Domain == "" || p.Grid.Im == nil {
		if r.Role == "" {
			p.Arrays = set.Beside(a)
		}
		return p, nil
	}
	if !slices.Contains(axes, array.Readout) {
		if err := (companions{set, a, axes, r.Slice, p}).attach(); err != nil {
			return nil, err
		}
	}
	if err := r.Monitor.Step("preparing k-space"); err != nil {
		return nil, err
	}
	if a.Field == nil || r.Domain != Auto {
		return p, centre(p, r.Domain)
	}
	return p, cropReadout(p, preparation{readout: array.Row, samples: p.Grid.Rows, oversampling: a.Field.Oversampling})
}

// load turns a volume into slices. Each of those takes all of its samples.
func load(a *array.Array, axes []array.Axis, r Request) (*raster.Picture, error) {
	size, slice := a.Sizes(axes), r.Slice
	depth := size[array.Readout]
	if depth == 1 {
		return a.Load(axes, slice)
	}
	if !a.Complex && size[array.Part] == 1 || depth > scan.MaxSide {
		return nil, fmt.Errorf("only complex k-space has a read axis, of up to %d samples", scan.MaxSide)
	}
	var volume *int
	if slice != nil {
		if err := raster.CheckFrame(*slice, size[array.Frame]*depth); err != nil {
			return nil, err
		}
		volume = new(*slice / depth)
	}
	p, err := a.Load(axes, volume)
	if err != nil {
		return nil, err
	}
	stage := preparation{readout: array.Readout, samples: depth, monitor: r.Monitor}
	if err := stage.apply(p.Grid); err != nil {
		return nil, err
	}
	stage.explain(p)
	if unwrapSlices(p, depth); slice != nil {
		keepSlice(p, *slice%depth)
	}
	return p, nil
}

// unwrapSlices moves the object to the middle of each volume, if it lies across the first slice and the last.
func unwrapSlices(p *raster.Picture, depth int) {
	g, energy := p.Grid, make(profile, depth)
	for frame := range g.Frames {
		energy[frame%depth] += profiles(g.Frame(frame))[0].sum()
	}
	if energy.edgeRatio() > wrappedRatio {
		axis{depth, g.Channels * g.Rows * g.Cols}.roll(g, depth/2, depth)
		p.Note("The object lay across the first and last slices, and was moved to the middle.")
	}
}

// cropReadout removes the oversampling of the rows,
// unless that would smear gaps in the sampling or part the k-space from its maps.
func cropReadout(p *raster.Picture, stage preparation) error {
	mask, before := p.Arrays["mask"], p.Grid.Rows
	if p.Arrays["maps"] != nil || stage.kept() == before || mask != nil && hasGaps(mask, down(mask)) || hasGaps(p.Grid, down(p.Grid)) {
		return nil
	}
	if err := stage.apply(p.Grid); err != nil {
		return err
	}
	if mask != nil {
		shorter := grid.New(mask.Frames, 1, p.Grid.Rows, mask.Cols)
		for line := range shorter.Frames * shorter.Rows {
			copy(shorter.Re[line*mask.Cols:][:mask.Cols], mask.Re[line*before/shorter.Rows*mask.Cols:])
		}
		p.Arrays["mask"] = shorter
	}
	stage.explain(p)
	return nil
}
