package imageio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/recon/grid"
)

// AmbiguousError is a file that can be read in more than one way. Read returns it as a pointer, wrapped in the file's name.
type AmbiguousError struct {
	Question string // one or two sentences that name no flag
	Answers  []Answer
}

// Answer is one way to read an ambiguous file.
type Answer struct {
	Label   string
	Options Options // those that Read was given, with the question settled

	flag string
}

func (e *AmbiguousError) Error() string {
	const most = 8
	var ways []string
	for _, a := range e.Answers[:min(len(e.Answers), most)] {
		ways = append(ways, a.flag)
	}
	if len(e.Answers) > most {
		ways = append(ways, fmt.Sprintf("%d more", len(e.Answers)-most))
	}
	return e.Question + " Answer with " + strings.Join(ways, " or ")
}

// asAmbiguous turns a format's question into an AmbiguousError. Other errors pass through.
func asAmbiguous(err error, given Options) error {
	q, ok := errors.AsType[*array.Question](err)
	if !ok {
		return err
	}
	e := &AmbiguousError{Question: q.Text}
	for _, a := range q.Answers {
		o := given
		o.Var, o.Axes, o.Domain = cmp.Or(a.Var, o.Var), cmp.Or(a.Axes, o.Axes), cmp.Or(a.Domain, o.Domain)
		o.Loops = cmp.Or(a.Loops, o.Loops)
		e.Answers = append(e.Answers, Answer{a.Label, o, a.Flag()})
	}
	return e
}

// AskAxes returns an *AmbiguousError if f is a TIFF or FITS stack that does not say what its pages are, and else nil.
// Given are the options that it was read with. Read does not ask, as such pages can always be taken one by one.
func (f *File) AskAxes(given Options) error {
	axes := f.Description.Frames
	if given.Axes != "" || f.Format != "tiff" && f.Format != "fits" || f.Grid.Frames == 1 || f.Description.Channels.Meaning == grid.Colour ||
		slices.ContainsFunc(axes, func(a grid.Axis) bool { return a.Meaning != "" }) {
		return nil
	}
	ways := map[int][]string{1: {"z", "time"}, 2: {"z,channel", "time,z", "time,channel", "channel,z"}, 3: {"time,z,channel", "time,channel,z"}}[len(axes)]
	if f.Grid.Channels > 1 {
		ways = slices.DeleteFunc(ways, func(way string) bool { return strings.Contains(way, "channel") })
	} else if len(axes) == 1 && f.Grid.Frames <= maxOfferedChannels {
		ways = append(ways, "channel")
	}
	q := &array.Question{Text: fmt.Sprintf("The file does not say what its %d pages are.", f.Grid.Frames)}
	for _, way := range ways {
		var words []string
		for i, name := range strings.Split(way, ",") {
			kind := map[string]string{"z": "planes of a volume", "time": "separate pictures", "channel": "channels"}[name]
			words = append(words, fmt.Sprintf("%d %s", axes[i].Length, kind))
		}
		q.Answers = append(q.Answers, array.Answer{Label: strings.Join(words, " × "), Axes: way + ",row,col"})
	}
	if q.Answers == nil {
		return nil
	}
	return withPath(f.Path, asAmbiguous(q, given))
}

// maxOfferedChannels is the most pages that are offered as channels.
const maxOfferedChannels = 6
