package array

import (
	"fmt"
	"slices"
	"strings"

	"resolvent/io/internal/raster"
)

// Axis is the meaning of one axis of an array.
type Axis int

// The axes of a grid, from the slowest to the fastest. Several axes of an array may be frames.
const (
	Frame Axis = iota
	Channel
	Row
	Col
)

var axisNames = map[string]Axis{"frame": Frame, "slice": Frame, "coil": Channel, "channel": Channel, "row": Row, "col": Col}

// ParseAxes reads a list such as "coil,row,col". The empty list gives nil.
func ParseAxes(list string) ([]Axis, error) {
	if list == "" {
		return nil, nil
	}
	var axes []Axis
	var count [Col + 1]int
	for name := range strings.SplitSeq(list, ",") {
		axis, known := axisNames[strings.TrimSpace(name)]
		if !known {
			return nil, fmt.Errorf("%q is not one of row, col, coil, channel, frame, slice", name)
		}
		axes = append(axes, axis)
		count[axis]++
	}
	if count[Row] != 1 || count[Col] != 1 || count[Channel] > 1 {
		return nil, fmt.Errorf("%q must name one row, one col, and at most one coil or channel", list)
	}
	return axes, nil
}

// Limits on what is taken for channels without being told.
const (
	maxColours = 4
	maxCoils   = 64
)

// decide gives each axis its meaning: as the user named it, else as the format does, else by its length.
// The note is empty unless there was a guess to make.
func (a *Array) decide(named []Axis) (axes []Axis, note string, err error) {
	long := slices.DeleteFunc(slices.Clone(a.Shape), func(n int) bool { return n == 1 })
	switch {
	case len(named) == len(a.Shape):
		return named, "", nil
	case named != nil && len(named) == len(long):
		return a.spread(named), "", nil
	case named != nil:
		return nil, "", fmt.Errorf("--axes names %d axes, but the array is %s", len(named), raster.Shape(long))
	case a.Axes != nil:
		return a.Axes, "", nil
	case a.Unclear != "":
		return nil, "", fmt.Errorf("%s: name the axes of its %s values with --axes", a.Unclear, raster.Shape(long))
	case len(a.Shape) == 2:
		return []Axis{Row, Col}, "", nil
	case len(long) < 2:
		return a.thin(), "", nil
	}
	guess := guessPicture
	if a.Complex {
		guess = guessKSpace
	}
	if axes = guess(long); axes == nil {
		return nil, "", fmt.Errorf("the axes of a %s array are ambiguous: name them, as in --axes slice,coil,row,col", raster.Shape(long))
	}
	if len(long) > 2 {
		note = fmt.Sprintf("The %s array was read as %s; --axes overrides this.", raster.Shape(long), a.spell(axes))
	}
	return a.spread(axes), note, nil
}

// spread lays axes over those longer than 1. The others count as frames, which changes nothing.
func (a *Array) spread(axes []Axis) []Axis {
	all := make([]Axis, len(a.Shape))
	for i, n := range a.Shape {
		if n > 1 {
			all[i], axes = axes[0], axes[1:]
		}
	}
	return all
}

// thin reads an array with at most one long axis as a single row.
func (a *Array) thin() []Axis { return a.spread([]Axis{Col}) }

// guessPicture follows [frames ×] rows × columns [× channels].
func guessPicture(shape []int) []Axis {
	switch coloured := shape[len(shape)-1] <= maxColours; {
	case len(shape) == 2:
		return []Axis{Row, Col}
	case len(shape) == 3 && coloured:
		return []Axis{Row, Col, Channel}
	case len(shape) == 3:
		return []Axis{Frame, Row, Col}
	case len(shape) == 4 && coloured:
		return []Axis{Frame, Row, Col, Channel}
	}
	return nil
}

// guessKSpace looks for the image in the two longest axes: last as in NumPy, or first as in MATLAB.
func guessKSpace(shape []int) []Axis {
	n := len(shape)
	switch {
	case n == 2:
		return []Axis{Row, Col}
	case n > 4:
		return nil
	case shape[n-3] <= maxCoils && slices.Max(shape[:n-2]) <= slices.Min(shape[n-2:]):
		return []Axis{Frame, Channel, Row, Col}[4-n:]
	case shape[2] <= maxCoils && slices.Max(shape[2:]) <= slices.Min(shape[:2]):
		return []Axis{Row, Col, Channel, Frame}[:n]
	}
	return nil
}

// spell writes axes as ParseAxes reads them.
func (a *Array) spell(axes []Axis) string {
	words := [...]string{Frame: "frame", Channel: "channel", Row: "row", Col: "col"}
	if a.Complex {
		words[Frame], words[Channel] = "slice", "coil"
	}
	names := make([]string, len(axes))
	for i, axis := range axes {
		names[i] = words[axis]
	}
	return strings.Join(names, ",")
}
