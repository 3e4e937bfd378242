package deblur

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
)

// dyes has a spot in each channel, at a place and with a gain of its own.
func dyes(planes int, gains ...float64) task.Input {
	const side = 64
	g, random := grid.New(planes, len(gains), side, side), rand.New(rand.NewPCG(1, 2))
	for i := range g.Re {
		c := i / (side * side) % len(gains)
		y, x := float64(i/side%side-32), float64(i%side-16*(c+1))
		light := 100 + 5000*math.Exp(-(x*x+y*y)/18)
		g.Re[i] = float32(gains[c] * (light + math.Sqrt(light)*random.NormFloat64()))
	}
	return task.Input{Data: g, Description: grid.Description{Channels: grid.Axis{Meaning: grid.Channel}}}
}

func runWith(t *testing.T, in task.Input, text map[string]string, grids map[string]*grid.Grid) (*task.Result, error) {
	t.Helper()
	values, err := param.Resolve(Task.Params, text, grids)
	if err != nil {
		return nil, err
	}
	return run(t.Context(), task.Request{Input: in, Values: values, Reporter: task.NewReporter(nil)})
}

// repeatable runs, and checks that the values that are reported give the same picture.
func repeatable(t *testing.T, in task.Input, text map[string]string) *task.Result {
	t.Helper()
	first, err := runWith(t, in, text, nil)
	if err != nil {
		t.Fatal(err)
	}
	if again, err := runWith(t, in, first.Values, nil); err != nil || !slices.Equal(first.Image.Re, again.Image.Re) {
		t.Errorf("%v gives another picture: %v", first.Values, err)
	}
	return first
}

func TestEachChannelIsAsItIsAlone(t *testing.T) {
	in, text := dyes(1, 1, 30, 0.01), map[string]string{"psf": "gaussian:2"}
	together := repeatable(t, in, text)
	for c := range in.Data.Channels {
		alone := repeatable(t, task.Input{Data: in.Data.Channel(c)}, text)
		if !slices.Equal(alone.Image.Re, together.Image.Plane(0, c)) || strings.Split(together.Values["gain"], ";")[c] != alone.Values["gain"] {
			t.Errorf("channel %d has the gain %s alone, and another picture among %s", c, alone.Values["gain"], together.Values["gain"])
		}
	}
	repeatable(t, in, map[string]string{"psf": "gaussian:2", "noise": "gaussian", "iters": "3"})
}

func TestTheFileFillsInTheOptics(t *testing.T) {
	in := dyes(3, 1, 2)
	numbers := func(x ...float32) *grid.Grid { return &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: len(x), Re: x} }
	in.Arrays = map[string]*grid.Grid{"aperture": numbers(1.2), "immersion": numbers(1.33), "wavelength": numbers(460, 610), confocal: numbers(1, 1)}
	in.Description.Cols.Spacing, in.Description.Frames = 100e-6, []grid.Axis{{Meaning: grid.Space, Length: 3, Spacing: 250e-6}}
	said := repeatable(t, in, map[string]string{"iters": "4"})
	in.Arrays, in.Description.Frames, in.Description.Cols.Spacing = nil, nil, 0
	typed := repeatable(t, in, map[string]string{"iters": "4", "psf": "confocal:1.2,460;610,1.33,100,250"})
	if k := said.Grids["psf"]; !slices.Equal(said.Image.Re, typed.Image.Re) || k.Frames != 5 || k.Channels != 2 {
		t.Errorf("the file's optics give %q, and those that were typed %q", said.Notes, typed.Notes)
	}
}

func TestTheNumbersOfADetectorAreInStoredCounts(t *testing.T) {
	in := dyes(24, 2)
	for i, value := range in.Data.Re {
		in.Data.Re[i] = float32(math.Round(float64(value))+500) / math.MaxUint16
	}
	in.Description.White = 1
	used := param.Values{Text: repeatable(t, in, map[string]string{"psf": "gaussian:2", "iters": "2"}).Values}
	if math.Abs(used.Number("gain")-2) > 0.5 || math.Abs(used.Number("offset")-500) > 50 {
		t.Errorf("a gain of 2 and an offset of 500 were found as %v", used.Text)
	}
}

func TestWhatAnInstrumentCannotDoIsNamed(t *testing.T) {
	const optics = "widefield:1.2,500,1.33,100,300"
	volume, twoAxes := dyes(4, 1), dyes(4, 1)
	twoAxes.Description.Frames = []grid.Axis{{Length: 2}, {Length: 2}}
	for _, c := range []struct {
		in           task.Input
		text         map[string]string
		name, reason string
	}{
		{volume, map[string]string{"psf": "widefield:1.2,auto,1.33"}, "psf", "wavelength, pixel size, step"},
		{volume, map[string]string{"psf": "widefield:1.4,500,1.33,100,300"}, "psf", "immersion index above"},
		{volume, map[string]string{"psf": "widefield:1.2,500;600,1.33,100,300"}, "psf", "1 channels"},
		{volume, map[string]string{"psf": optics, "boundary": "periodic"}, "boundary", "photographs"},
		{volume, map[string]string{"psf": optics, "noise": "photons", "offset": "900"}, "offset", "above most"},
		{volume, map[string]string{"psf": "points"}, "axes", "z,row,col"},
		{twoAxes, map[string]string{"psf": optics}, "axes", "several axes"},
		{dyes(1, 1), map[string]string{"psf": "points"}, "psf", "fewer than three"},
	} {
		_, err := runWith(t, c.in, c.text, nil)
		if wrong, ok := errors.AsType[*param.Error](err); !ok || wrong.Name != c.name || !strings.Contains(wrong.Reason, c.reason) {
			t.Errorf("%v: got %v", c.text, err)
		}
	}
	if _, err := runWith(t, dyes(1, 1), nil, map[string]*grid.Grid{"psf": volume.Data}); err == nil || !strings.Contains(err.Error(), "no volume") {
		t.Errorf("a PSF of four planes on one gives %v", err)
	}
}
