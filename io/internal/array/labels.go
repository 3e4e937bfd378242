package array

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"resolvent/recon/grid"
)

var frameMeanings = map[string]grid.Meaning{"slice": grid.Slice, "echo": grid.Echo, "time": grid.Time, "z": grid.Space, "channel": grid.Channel, "frame": ""}

// ParseMeanings returns what each name of a list that ParseAxes accepts says about frames.
func ParseMeanings(list string) (meanings []grid.Meaning) {
	for name := range strings.SplitSeq(list, ",") {
		meanings = append(meanings, frameMeanings[strings.TrimSpace(name)])
	}
	return meanings
}

// ParsePlanes returns the axes of such a list that are not rows and columns, with their lengths or 0.
func ParsePlanes(list string) (axes []grid.Axis, err error) {
	var rest []string
	for field := range strings.SplitSeq(list, ",") {
		name, length, _ := strings.Cut(field, "=")
		if meaning, known := frameMeanings[strings.TrimSpace(name)]; known && (rest == nil || meaning == grid.Channel) {
			n, _ := strconv.Atoi(strings.TrimSpace(length))
			axes = append(axes, grid.Axis{Meaning: meaning, Length: n})
		} else {
			rest = append(rest, strings.TrimSpace(field))
		}
	}
	if !slices.Equal(rest, []string{"row", "col"}) {
		return nil, errors.New("--axes must name its pages as z, time, channel or frame, and then row,col")
	}
	return axes, nil
}

func (a *Array) label(i int) *grid.Axis {
	if a.Labels == nil {
		a.Labels = make([]grid.Axis, len(a.Shape))
	}
	return &a.Labels[i]
}

// SetMeanings labels the axes with the meanings that the user named: one for each axis, or for each that is longer than 1.
func (a *Array) SetMeanings(meanings []grid.Meaning) {
	all := len(meanings) == len(a.Shape)
	for i, n := range a.Shape {
		if (all || n > 1) && len(meanings) > 0 {
			if meanings[0] != "" && meanings[0] != grid.Channel {
				a.label(i).Meaning = meanings[0]
			}
			meanings = meanings[1:]
		}
	}
}

// Labelled reports whether an axis is known to run through frames of some kind.
func (a *Array) Labelled(i int) bool { return a.label(i).Meaning != "" }

var seriesNames = []struct {
	name    *regexp.Regexp
	meaning grid.Meaning
}{
	{regexp.MustCompile(`^(tes?|echo_?times?)(_?m?s)?$`), grid.Echo},
	{regexp.MustCompile(`^(tis?|inversion_?times?|times|frame_?times?|trigger_?times?)(_?m?s)?$`), grid.Time},
}

// LabelSeries labels the axis of a that is as long as a list of echo times or frame times in the set.
// Of two such it takes the slower, as toolboxes put coils next to the image.
func (s Set) LabelSeries(a *Array) {
	for _, list := range s {
		for _, series := range seriesNames {
			if long := list.Long(); len(long) == 1 && len(a.Long()) > 2 && series.name.MatchString(list.Leaf()) {
				order := a.stored()
				if at := slices.IndexFunc(order, func(i int) bool { return a.Shape[i] == long[0] && !a.Labelled(i) }); at >= 0 {
					a.label(order[at]).Meaning = series.meaning
				}
			}
		}
	}
}

// Describe returns the labels of a grid that Load has made with these axes.
func (a *Array) Describe(axes []Axis) (d grid.Description) {
	for _, i := range a.Order(axes) {
		label := *a.label(i)
		switch label.Length = a.Shape[i]; axes[i] {
		case Row:
			d.Rows.Dimension = label.Dimension
		case Col:
			d.Cols.Dimension = label.Dimension
		case Channel:
			d.Channels.Dimension = label.Dimension
		case Readout:
			label.Meaning = grid.Space
			fallthrough
		case Frame:
			if label.Length > 1 {
				d.Frames = append(d.Frames, label)
			}
		}
	}
	return d
}
