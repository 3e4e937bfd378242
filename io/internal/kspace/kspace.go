// Package kspace reads the array that is meant from a file's arrays. If asked to, it finds out what a complex one holds,
// and returns it as centred k-space with the mask and the coil maps that were stored beside it.
package kspace

import (
	"errors"
	"fmt"
	"slices"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

// Request is what the user has settled. An empty Domain leaves the values as they are stored.
type Request struct {
	Var, Domain, Role string
	Axes              []array.Axis
	Slice             *int
}

// Read picks an array of the set and reads it.
func Read(set array.Set, r Request) (*raster.Picture, error) {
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
	if a.Assemble != nil {
		if r.Axes != nil || r.Domain == Corner || r.Domain == Images {
			return nil, errors.New("a scanner's raw data say what they hold: leave out --axes and --domain")
		}
		return a.Assemble(r.Slice)
	}
	if err := a.CheckSize(); err != nil && r.Slice == nil { // before a survey goes through it all
		return nil, fmt.Errorf("%w: read one frame with --slice, if it has several", err)
	}
	axes, note, err := decide(a, r)
	if err != nil {
		return nil, err
	}
	p, err := load(a, axes, r.Slice)
	if err != nil {
		return nil, err
	}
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
	if !slices.Contains(axes, array.Read) {
		if err := (companions{set, a, axes, r.Slice, p}).attach(); err != nil {
			return nil, err
		}
	}
	if a.Field == nil || r.Domain != Auto {
		return p, centre(p, r.Domain)
	}
	cropReadout(p, a.Field.Oversampling)
	return p, nil
}

func decide(a *array.Array, r Request) (axes []array.Axis, note string, err error) {
	if r.Axes == nil && r.Domain != "" {
		if axes, err = guessAxes(a); err != nil {
			return nil, "", err
		} else if axes != nil {
			return axes, a.Explain(axes), nil
		}
	}
	if r.Axes == nil {
		r.Axes = a.AxesFor(r.Role)
	}
	return a.Decide(r.Axes)
}

// load turns a volume into slices. Each of those takes all of its samples.
func load(a *array.Array, axes []array.Axis, slice *int) (*raster.Picture, error) {
	size := a.Sizes(axes)
	depth := size[array.Read]
	if depth == 1 {
		return a.Load(axes, slice)
	}
	if !a.Complex && size[array.Part] == 1 || depth > MaxSide {
		return nil, fmt.Errorf("only complex k-space has a read axis, of up to %d samples", MaxSide)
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
	g := p.Grid
	axis{depth, g.Channels * g.Rows * g.Cols}.transform(g, true) // a centre in the corner changes only each slice's phase
	p.Note("It is 3-D k-space, and was transformed into %d slices along a fully sampled axis.", depth)
	unwrapSlices(p, depth)
	if slice != nil {
		one := g.Frame(*slice % depth)
		p.Grid = &grid.Grid{Frames: 1, Channels: g.Channels, Rows: g.Rows, Cols: g.Cols, Re: slices.Clone(one.Re), Im: slices.Clone(one.Im)}
	}
	return p, nil
}

// unwrapSlices moves the object to the middle of each volume, if it lies across the first slice and the last.
func unwrapSlices(p *raster.Picture, depth int) {
	g, energy := p.Grid, make(profile, depth)
	for frame := range g.Frames {
		energy[frame%depth] += profiles(g.Frame(frame))[0].sum()
	}
	if energy.outward() > plainlyWrapped {
		axis{depth, g.Channels * g.Rows * g.Cols}.roll(g, depth/2, depth)
		p.Note("The object lay across the first and last slices, and was moved to the middle.")
	}
}

// cropReadout removes the oversampling of the rows,
// unless that would smear gaps in the sampling or part the k-space from its maps.
func cropReadout(p *raster.Picture, oversampling float64) {
	mask, before := p.Arrays["mask"], p.Grid.Rows
	if p.Arrays["maps"] != nil || Kept(before, oversampling) == before || mask != nil && hasGaps(mask, down(mask)) || hasGaps(p.Grid, down(p.Grid)) {
		return
	}
	RemoveOversampling(p.Grid, 0, oversampling)
	if mask != nil {
		shorter := grid.New(mask.Frames, 1, p.Grid.Rows, mask.Cols)
		for line := range shorter.Frames * shorter.Rows {
			copy(shorter.Re[line*mask.Cols:][:mask.Cols], mask.Re[line*before/shorter.Rows*mask.Cols:])
		}
		p.Arrays["mask"] = shorter
	}
	p.Note("The readout's oversampling was removed: %d samples became %d.", before, p.Grid.Rows)
}
