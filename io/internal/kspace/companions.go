package kspace

import (
	"math"
	"regexp"
	"slices"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

// maxSets is the most sets of coil maps.
const maxSets = 4

var outlineName = regexp.MustCompile(`brain|roi|obj|supp|head|fg|tissue`)

// companions looks for the arrays that belong to the k-space in p, which came from main.
type companions struct {
	set   array.Set
	main  *array.Array
	axes  []array.Axis
	slice *int
	p     *raster.Picture
}

// attach adds the mask and the coil maps to p, each if exactly one array has the name and the shape for it, or else calibration lines.
func (c companions) attach() error {
	c.p.Arrays = map[string]*grid.Grid{}
	mask, name, err := c.only(array.MaskName, "masks", func(size [array.Col + 1]int) bool { return size[array.Row]*size[array.Col] > 1 })
	if err != nil {
		return err
	}
	if mask != nil {
		if mask = c.expand(mask); isSamplingMask(mask, c.p.Grid) {
			c.p.Arrays["mask"] = mask
			c.p.Note("The array %q was taken for the sampling mask.", name)
		} else {
			c.p.Note("The array %q was not used as a mask: it is a solid area, or does not match what was measured.", name)
		}
	}
	k := c.p.Grid
	maps, name, err := c.only(array.MapsName, "coil maps", func(size [array.Col + 1]int) bool {
		return size[array.Row] == k.Rows && size[array.Col] == k.Cols && size[array.Channel] == k.Channels && k.Channels > 1
	})
	if maps != nil {
		c.p.Arrays["maps"] = maps
		c.p.Note("The array %q was taken for the coil maps.", name)
	}
	if maps != nil || err != nil {
		return err
	}
	return c.calibration()
}

// only loads the one array with such a name and a size that fits, and returns its name. Without exactly one it returns nil.
func (c companions) only(named *regexp.Regexp, what string, fits func(size [array.Col + 1]int) bool) (*grid.Grid, string, error) {
	var found []*array.Array
	frames := c.main.Sizes(c.axes)[array.Frame]
	for _, a := range c.set {
		isMask := named == array.MaskName
		if a == c.main || !named.MatchString(a.Leaf()) || outlineName.MatchString(a.Leaf()) || a.Readouts != nil || a.Check() != nil ||
			!isMask && array.MaskName.MatchString(a.Leaf()) {
			continue
		}
		if axes := c.match(a); axes != nil {
			size := a.Sizes(axes)
			if n := size[array.Frame]; fits(size) && (n == 1 || n == frames || !isMask && frames == 1 && n <= maxSets) {
				found = append(found, a)
			}
		}
	}
	if len(found) > 1 {
		c.p.Note("Several arrays could be %s, so none was used.", what)
	}
	if len(found) != 1 {
		return nil, "", nil
	}
	a, axes, slice := found[0], c.match(found[0]), c.slice
	if frames == 1 || a.Sizes(axes)[array.Frame] == 1 {
		slice = nil
	}
	p, err := a.Load(axes, slice)
	if err != nil {
		return nil, "", err
	}
	return p.Grid, a.Name, nil
}

// match gives a's axes the meaning of the main array's axes of the same length, or returns nil if they do not fit.
func (c companions) match(a *array.Array) []array.Axis {
	axes, taken := slices.Repeat([]array.Axis{array.Frame}, len(a.Shape)), make([]bool, len(c.axes))
	aligned := len(a.Shape) == len(c.axes)
	for i, n := range a.Shape {
		aligned = aligned && (n == 1 || n == c.main.Shape[i])
	}
	wanted := []array.Axis{array.Row, array.Col, array.Channel, array.Frame, array.Part}
	if len(a.Long()) == 1 && (len(a.Shape) == 1 || a.Shape[0] == 1) { // a row vector picks columns, if it can
		wanted[0], wanted[1] = array.Col, array.Row
	}
	for i, n := range a.Shape {
		if aligned {
			axes[i] = c.axes[i]
			continue
		}
	search:
		for _, meaning := range wanted {
			for j, axis := range c.axes {
				if axis == meaning && !taken[j] && n > 1 && n == c.main.Shape[j] {
					axes[i], taken[j] = meaning, true
					break search
				}
			}
		}
	}
	if a.Complex && a.Sizes(axes)[array.Part] > 1 {
		return nil
	}
	return axes
}

// expand repeats a mask of one row or column over the plane. Of one for each coil it keeps the first.
func (c companions) expand(mask *grid.Grid) *grid.Grid {
	k := c.p.Grid
	full := grid.New(mask.Frames, 1, k.Rows, k.Cols)
	for i := range full.Re {
		if mask.Plane(i/k.Cols/k.Rows, 0)[i/k.Cols%k.Rows%mask.Rows*mask.Cols+i%k.Cols%mask.Cols] != 0 {
			full.Re[i] = 1
		}
	}
	return full
}

// isSamplingMask tells a sampling mask from the outline of an object, which has few edges for its area, and from the mask of another scan.
func isSamplingMask(mask, k *grid.Grid) bool {
	plane, first := mask.Plane(0, 0), k.Frame(0)
	var edges, area, empty, kept, all float64
	for i, m := range plane {
		edges += math.Abs(float64(m-plane[max(i-1, 0)])) + math.Abs(float64(m-plane[max(i-k.Cols, 0)]))
		area += float64(m)
	}
	for i, re := range first.Re {
		e := power(complex(float64(re), float64(first.Im[i])))
		all += e
		if kept += e * float64(plane[i%len(plane)]); e == 0 {
			empty += float64(plane[i%len(plane)]) / float64(k.Channels)
		}
	}
	const maxEmpty, minEdges = 0.2, 0.6 // shares of the mask's area
	return kept == all || empty < maxEmpty*area && edges > minEdges*min(area, float64(len(plane))-area)
}

// calibration adds a centred block of k-space that differs from the main array only in being no larger.
func (c companions) calibration() error {
	k := c.p.Grid
	i := slices.IndexFunc(c.set, func(a *array.Array) bool {
		fits := a != c.main && array.CalibrationName.MatchString(a.Leaf()) && a.Check() == nil && a.Readouts == nil &&
			a.Complex == c.main.Complex && len(a.Shape) == len(c.axes)
		for i := 0; fits && i < len(a.Shape); i++ {
			fits = a.Shape[i] == c.main.Shape[i] || c.axes[i] >= array.Row && a.Shape[i] < c.main.Shape[i]
		}
		return fits
	})
	if i < 0 || k.Channels == 1 {
		return nil
	}
	p, err := c.set[i].Load(c.axes, c.slice)
	if err != nil {
		return err
	}
	for _, along := range profiles(p.Grid) {
		if off := along.peak() - len(along)/2; max(off, -off) > 2 {
			return nil
		}
	}
	c.p.Arrays["calibration"] = p.Grid
	c.p.Note("The array %q was taken for calibration lines.", c.set[i].Name)
	return nil
}
