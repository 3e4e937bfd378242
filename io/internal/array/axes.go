package array

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"resolvent/io/internal/reading"
	"resolvent/recon/grid"
)

// Axis is the meaning of one axis of an array.
type Axis int

// The meanings, in a grid's order from the slowest to the fastest. Several axes of an array may be frames.
const (
	Part    Axis = iota // real and imaginary parts
	Frame               // slices, echoes, repetitions
	Readout             // the fully sampled axis of 3-D k-space
	Channel
	Row
	Col
	Unknown // a format leaves it to be found out
)

var axisNames = map[string]Axis{
	"part": Part, "frame": Frame, "slice": Frame, "echo": Frame, "time": Frame, "z": Frame, "read": Readout, "coil": Channel, "channel": Channel, "row": Row, "col": Col,
}

// ParseAxes reads a list such as "coil,row,col" or "z,channel=2,row,col". The empty list gives nil.
func ParseAxes(list string) ([]Axis, error) {
	if list == "" {
		return nil, nil
	}
	var axes []Axis
	var count [Col + 1]int
	for name := range strings.SplitSeq(list, ",") {
		name, length, sized := strings.Cut(name, "=")
		if n, err := strconv.Atoi(strings.TrimSpace(length)); sized && (err != nil || n < 1) {
			return nil, fmt.Errorf("%q is no length for the axis %s", length, name)
		}
		axis, known := axisNames[strings.TrimSpace(name)]
		if !known {
			return nil, fmt.Errorf("%q is not one of row, col, coil, channel, frame, slice, z, echo, time, read, part", name)
		}
		axes = append(axes, axis)
		count[axis]++
	}
	if count[Row] != 1 || count[Col] != 1 || max(count[Channel], count[Readout], count[Part]) > 1 {
		return nil, fmt.Errorf("%q must name one row, one col, and only frame, slice, echo or time more than once", list)
	}
	return axes, nil
}

// Limits on what is taken for channels without being told.
const (
	maxColours = 4
	MaxCoils   = 128
)

// Decide gives each axis its meaning: as the user named it, else as the format does, else by its length.
// The note is empty unless there was a guess to make.
func (a *Array) Decide(named []Axis) (axes []Axis, note string, err error) {
	long := a.Long()
	switch {
	case named != nil:
		axes, err = a.fit(named)
		return axes, "", err
	case a.Axes != nil && !slices.Contains(a.Axes, Unknown):
		return a.Axes, "", nil
	case a.Axes != nil:
		axes = append([]Axis{Row, Col, Frame}, a.Axes[3:]...) // BART's three dimensions of space
		return axes, a.Explain(axes), nil
	case len(a.Shape) == 2:
		return []Axis{Row, Col}, "", nil
	case len(long) < 2:
		return a.spread([]Axis{Col}), "", nil
	}
	guess := guessPicture
	if a.Complex {
		guess = guessComplex
	}
	if axes = guess(long); axes == nil {
		return nil, "", a.AskAxes()
	}
	axes = a.spread(axes)
	return axes, a.Explain(axes), nil
}

// AxesFor returns the axes of a real array that is no picture, going by what it is wanted as, or else nil.
// A mask has planes like those of k-space, and coil maps need two parts.
func (a *Array) AxesFor(role string) []Axis {
	long := a.Long()
	switch last := len(long) - 1; {
	case a.Complex || len(long) < 3:
	case role == "mask":
		axes := guessComplex(long)
		if i := slices.Index(axes, Channel); i >= 0 && len(axes) == 3 {
			axes[i] = Frame
		}
		return axes
	case role == "maps" && last >= 3 && long[last] == 2 && guessComplex(long[:last]) != nil:
		return append(guessComplex(long[:last]), Part)
	}
	return nil
}

func (a *Array) fit(named []Axis) ([]Axis, error) {
	if long := a.Long(); len(named) != len(a.Shape) {
		if len(named) != len(long) {
			return nil, fmt.Errorf("--axes names %d axes, but the array is %s", len(named), reading.Shape(long))
		}
		named = a.spread(named)
	}
	if i := slices.Index(named, Part); i >= 0 && (a.Complex || a.Shape[i]%2 != 0 || a.Shape[i] > 2 && slices.Contains(named, Channel)) {
		return nil, errors.New("the part axis of a real array has length 2, or holds the two parts of each coil by turns and so stands for coil too")
	}
	return named, nil
}

// spread lays axes over those longer than 1. The others count as frames, which changes nothing.
func (a *Array) spread(axes []Axis) []Axis {
	all := slices.Repeat([]Axis{Frame}, len(a.Shape))
	for i, n := range a.Shape {
		if n > 1 {
			all[i], axes = axes[0], axes[1:]
		}
	}
	return all
}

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

// guessComplex looks for the image in the two longest axes: last as in NumPy, or first as in MATLAB.
func guessComplex(shape []int) []Axis {
	n := len(shape)
	switch {
	case n == 2:
		return []Axis{Row, Col}
	case n > 4:
		return nil
	case shape[n-3] <= MaxCoils && slices.Max(shape[:n-2]) <= slices.Min(shape[n-2:]):
		return []Axis{Frame, Channel, Row, Col}[4-n:]
	case shape[2] <= MaxCoils && slices.Max(shape[2:]) <= slices.Min(shape[:2]):
		return []Axis{Row, Col, Channel, Frame}[:n]
	}
	return nil
}

// AskAxes returns the question which of the given meanings is right, or with none which of the usual ones.
// The array has at least three long axes.
func (a *Array) AskAxes(choices ...[]Axis) *Question {
	if long := a.Long(); choices == nil {
		frames := slices.Repeat([]Axis{Frame}, len(long)-3)
		for _, usual := range [][]Axis{
			slices.Concat(frames, []Axis{Channel, Row, Col}), slices.Concat(frames, []Axis{Frame, Row, Col}),
			slices.Concat([]Axis{Row, Col, Channel}, frames), slices.Concat([]Axis{Row, Col, Frame}, frames),
		} {
			choices = append(choices, a.spread(usual))
		}
	}
	plural := strings.NewReplacer("col", "column", "echo", "echoe", "time", "time frame")
	q := &Question{Text: fmt.Sprintf("The axes of its %s array are ambiguous. Which is which?", reading.Shape(a.Long()))}
	for _, axes := range choices {
		var words []string
		for i := range axes {
			if a.Shape[i] > 1 {
				words = append(words, fmt.Sprintf("%d %ss", a.Shape[i], plural.Replace(a.word(i, axes))))
			}
		}
		q.Answers = append(q.Answers, Answer{Label: strings.Join(words, " × "), Axes: a.spell(axes)})
	}
	return q
}

// Explain returns the note that goes with a guess, or nothing if there were only rows and columns.
func (a *Array) Explain(axes []Axis) string {
	if len(a.Long()) <= 2 {
		return ""
	}
	return fmt.Sprintf("The axes of the %s array were taken as %s.", reading.Shape(a.Long()), a.spell(axes))
}

// spell writes the long axes as ParseAxes reads them.
func (a *Array) spell(axes []Axis) string {
	var names []string
	for i := range axes {
		if a.Shape[i] > 1 {
			names = append(names, a.word(i, axes))
		}
	}
	return strings.Join(names, ",")
}

func (a *Array) word(i int, all []Axis) string {
	if meaning := a.label(i).Meaning; all[i] == Frame && (meaning == grid.Echo || meaning == grid.Time) {
		return string(meaning)
	}
	words := [...]string{Part: "part", Frame: "frame", Readout: "read", Channel: "channel", Row: "row", Col: "col"}
	if a.Complex || slices.Contains(all, Part) {
		words[Frame], words[Channel] = "slice", "coil"
	}
	return words[all[i]]
}
