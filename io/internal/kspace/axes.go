package kspace

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
)

const (
	// matlabCoils is the axis of the coils in an array of x, y, z, coils and echoes.
	matlabCoils = 3
	// In real and imaginary parts, negative numbers have over these shares of the count and of the energy.
	minNegative, minNegativeEnergy = 0.25, 0.1
	// volumeSpread is the spread above which an axis is a third one of k-space.
	volumeSpread = 1.5
	// Frames have a detailRatio above frameRatio, and outlines that differ by less than frameDifference.
	// Real coils had ratios from 0.4 to 3.5, and differed by over 0.1.
	frameRatio, frameDifference = 4, 0.15
	// clearLead is the factor by which another axis's detailRatio must be lower to contest the customary one.
	clearLead = 1.5
)

// openAxes lists the long axes whose meaning the format leaves open.
func openAxes(a *array.Array) []int {
	return slices.DeleteFunc(a.LongAxes(), func(i int) bool { return a.Axes != nil && a.Axes[i] != array.Unknown })
}

// looksLikeKSpace helps to choose among the arrays of a file.
func looksLikeKSpace(a *array.Array) bool {
	if !a.Complex || !surveyable(a) || a.CheckSize() != nil {
		return false
	}
	s, err := takeSurvey(a)
	return err == nil && len(s.peaked(openAxes(a))) >= 2
}

// guess is the axes of an array while they are being found. One that is still open counts as frames.
type guess struct {
	*survey
	a    *array.Array
	axes []array.Axis
	open []int
	// others are the axes that could be coils in place of the one that was guessed. It is nil if none was.
	others []int
}

func (g *guess) settle(i int, meaning array.Axis) {
	g.axes[i], g.open = meaning, slices.DeleteFunc(g.open, func(j int) bool { return j == i })
}

// withCoils returns the axes as they would be with the coils along one of them.
func (g *guess) withCoils(i int) []array.Axis {
	axes := slices.Clone(g.axes)
	axes[i] = array.Channel
	return axes
}

// guessAxes goes by the content. It returns nil for an array that leaves nothing to guess, or is a real picture.
func guessAxes(a *array.Array) (_ *guess, err error) {
	g := &guess{a: a, axes: slices.Repeat([]array.Axis{array.Frame}, len(a.Shape)), open: openAxes(a)}
	if len(g.open) < 3 || !surveyable(a) || !a.Complex && (a.Number.Kind == stored.Unsigned || g.partAxis() < 0) {
		return nil, nil
	}
	if g.survey, err = takeSurvey(a); err != nil {
		return nil, err
	}
	if i := slices.Index(a.Axes, array.Channel); i >= 0 {
		g.axes[i] = array.Channel
	}
	space := g.peaked(g.open)
	if !a.Complex && (len(space) < 2 || !(g.negative > minNegative) || slices.Contains(space[:2], g.partAxis())) {
		return nil, nil
	}
	if len(space) < 2 {
		space = slices.SortedStableFunc(slices.Values(g.open), func(i, j int) int { return cmp.Compare(a.Shape[j], a.Shape[i]) })
		if a.Shape[space[1]] == a.Shape[space[2]] {
			return nil, a.AskAxes()
		}
	}
	plane := [2]int{min(space[0], space[1]), max(space[0], space[1])}
	part := g.partAxis()
	g.settle(plane[0], array.Row)
	g.settle(plane[1], array.Col)
	if !a.Complex {
		if g.settle(part, array.Part); a.Shape[part] > 2 {
			return nil, g.askParts()
		}
	}
	c, err := g.readBands(a, g.axes, plane)
	if err == nil {
		err = g.findVolume(c, plane)
	}
	if err == nil && !slices.Contains(g.axes, array.Channel) {
		err = g.findCoils(c)
	}
	return g, err
}

// read checks that what was guessed to be coils are that. Failing that it tries the other axes, and then asks.
func (g *guess) read(set array.Set, r Request) (*raster.Picture, error) {
	p, err := readAs(set, g.a, g.axes, g.a.Explain(g.axes), r)
	if err != nil || g.others == nil || p.Arrays["maps"] != nil {
		return p, err
	}
	why, coils := whyNotCoils(p.Grid), slices.Index(g.axes, array.Channel)
	if why == "" && g.a.Fortran && coils > matlabCoils && g.a.Shape[matlabCoils] == 1 {
		why = "they lie beyond the fourth axis, which MATLAB's toolboxes keep for coils"
	}
	if why == "" {
		return p, nil
	}
	g.axes[coils] = array.Frame
	choices := [][]array.Axis{g.axes, g.withCoils(coils)}
	for _, other := range g.others {
		axes := g.withCoils(other)
		if p, err := readAs(set, g.a, axes, g.a.Explain(axes), r); err != nil || min(p.Grid.Rows, p.Grid.Cols) >= smallSide && whyNotCoils(p.Grid) == "" {
			return p, err
		}
		choices = append(choices, axes)
	}
	q := g.a.AskAxes(choices...)
	for _, series := range []grid.Meaning{grid.Time, grid.Echo} {
		g.a.Labels[coils].Meaning = series
		q.Answers = append(g.a.AskAxes(g.axes).Answers, q.Answers...)
	}
	q.Text = fmt.Sprintf("Its axis of %d may not be coils, as %s. Which axis is which?", g.a.Shape[coils], why)
	return nil, q
}

// partAxis returns the axis that could hold real and imaginary parts, or -1.
func (g *guess) partAxis() int {
	last := g.open[len(g.open)-1]
	if i := slices.Index(g.a.Shape, 2); i >= 0 && g.a.Shape[last] != 2 {
		return i
	}
	if n := g.a.Shape[last]; n%2 == 0 && n <= 2*array.MaxCoils {
		return last
	}
	return -1
}

// askParts returns nil for what is more like a stack of bright spots on noise.
func (g *guess) askParts() error {
	if !(g.negativeEnergy > minNegativeEnergy) {
		return nil
	}
	q := g.a.AskAxes(g.axes)
	q.Text = "It looks like k-space, but its values are real. Does its last axis hold each coil's real and imaginary part by turns?"
	return q
}

// findVolume looks for a third axis of k-space. Of the three, the shortest that is fully sampled is the one to go along.
func (g *guess) findVolume(c *bands, plane [2]int) error {
	i := slices.IndexFunc(g.open, func(i int) bool {
		return !g.a.Labelled(i) && g.energy[i].unimodal() && (c.spread(i) > volumeSpread || c.coarse == nil && g.energy[i].peaked() || g.energy[i].spike())
	})
	if i < 0 || !g.energy[plane[0]].peaked() || !g.energy[plane[1]].peaked() {
		return nil
	}
	space := []int{plane[0], plane[1], g.open[i]}
	slices.Sort(space)
	full := slices.DeleteFunc(slices.Clone(space), func(i int) bool { return !g.fullySampled(i) })
	if len(full) == 0 {
		return errors.New("this 3-D k-space is undersampled along all three axes, and one must be full to go slice by slice")
	}
	read := slices.MinFunc(full, func(i, j int) int { return cmp.Compare(g.a.Shape[i], g.a.Shape[j]) })
	rest := slices.DeleteFunc(space, func(i int) bool { return i == read })
	g.settle(read, array.Readout)
	g.settle(rest[0], array.Row)
	g.settle(rest[1], array.Col)
	return nil
}

// findCoils marks one of the open axes as coils. By custom that is the one next to the image's, and after them if there
// is one on each side. The content decides where it is clear.
func (g *guess) findCoils(c *bands) error {
	candidates := slices.DeleteFunc(slices.Clone(g.open), func(i int) bool { return g.a.Shape[i] > array.MaxCoils || g.a.Labelled(i) })
	if len(candidates) == 0 {
		return nil
	}
	first := slices.IndexFunc(g.axes, func(a array.Axis) bool { return a == array.Row || a == array.Readout })
	distance := func(i int) int { return max(2*(first-i)+1, 2*(i-slices.Index(g.axes, array.Col))) }
	coils := slices.MinFunc(candidates, func(i, j int) int { return cmp.Compare(distance(i), distance(j)) })
	other := slices.MinFunc(candidates, func(i, j int) int { return cmp.Compare(c.detailRatio(i), c.detailRatio(j)) })
	likeFrames := c.detailRatio(coils) > frameRatio && c.difference(c.coarse, coils) < frameDifference
	otherIsLikelier := clearLead*c.detailRatio(other) < min(c.detailRatio(coils), clearLead*frameRatio) && c.difference(c.coarse, other) > frameDifference/3
	switch {
	case likeFrames && otherIsLikelier:
		coils = other
	case likeFrames:
		return g.a.AskAxes(g.axes, g.withCoils(coils))
	case otherIsLikelier:
		return g.a.AskAxes(g.withCoils(other), g.withCoils(coils))
	}
	g.settle(coils, array.Channel)
	g.others = slices.DeleteFunc(candidates, func(i int) bool { return i == coils })
	return nil
}
