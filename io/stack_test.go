package imageio_test

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// through writes a file under a name and reads it again. It returns the notes of the writing too.
func through(t *testing.T, name string, file imageio.File, options imageio.Options) (*imageio.File, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	notes, err := imageio.Write(path, &file)
	must(t, err)
	again, err := imageio.Read(path, options)
	must(t, err)
	return again, strings.Join(notes, " ")
}

func TestPagesWithoutAMeaningRaiseAQuestionThatAxesAnswer(t *testing.T) {
	plain, _ := through(t, "a.tif", imageio.File{Grid: ramp(12, 1, 1, 1)}, imageio.Options{})
	open, asked := errors.AsType[*imageio.AmbiguousError](plain.AskAxes(imageio.Options{}))
	if !asked || !strings.Contains(open.Error(), "--axes z,row,col") {
		t.Fatalf("got %v", open)
	}
	volume, err := imageio.Read(plain.Path, open.Answers[0].Options)
	must(t, err)
	if again, _ := through(t, "b.tif", *volume, imageio.Options{}); again.Description.Frames[0].Meaning != grid.Space || again.AskAxes(imageio.Options{}) != nil {
		t.Errorf("the volume was saved with the axes %v", again.Description.Frames)
	}

	woven, err := imageio.Read(plain.Path, imageio.Options{Axes: "channel=2,z,time=2,row,col"})
	must(t, err)
	again, _ := through(t, "c.tif", *woven, imageio.Options{})
	for i, page := range []float32{0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11} { // by time, plane and channel
		if again.Grid.Re[i] != page/12 || shape(again.Grid) != [4]int{6, 2, 1, 1} {
			t.Fatalf("got %+v", again.Grid)
		}
	}
	for axes, cause := range map[string]string{"z,channel,row,col": "lengths", "z=5,channel,row,col": "do not divide", "row,col,z": "then row,col"} {
		_, err := imageio.Read(plain.Path, imageio.Options{Axes: axes})
		assertError(t, err, plain.Path, cause)
	}
}

func TestCountsAreClippedWithANoteOrKeptAsFloatingPoint(t *testing.T) {
	for _, name := range []string{"a.ome.tif", "a.fits"} {
		source, _ := through(t, name, imageio.File{Grid: ramp(1, 1, 1, 2), Depth: 16}, imageio.Options{})
		source.Grid.Re = []float32{100.0 / 65535, 2}
		if _, notes := through(t, name, *source, imageio.Options{}); !strings.Contains(notes, "1 value(s) were clipped") {
			t.Errorf("%s: the notes are %q", name, notes)
		}
		for _, file := range []*imageio.File{source, source.WithoutMetadata()} {
			if deep, _ := through(t, name, *file.WithDepth(32), imageio.Options{}); !slices.Equal(deep.Grid.Re, []float32{100, 131070}) {
				t.Errorf("%s: the counts are %v", name, deep.Grid.Re)
			}
		}
	}
}

// fitsPixel reads a FITS file of one pixel.
func fitsPixel(t *testing.T, bits, zero int, data string) *imageio.File {
	t.Helper()
	var header string
	for _, card := range [][2]any{{"SIMPLE", "T"}, {"BITPIX", bits}, {"NAXIS", 2}, {"NAXIS1", 1}, {"NAXIS2", 1}, {"BZERO", zero}} {
		header += fmt.Sprintf("%-8s= %-70v", card[0], card[1])
	}
	return load(t, put(t, "a.fits", fmt.Appendf(nil, "%-2880s%s", header+"END", data)))
}

func TestSignedIntegersKeepTheirUnitsAndAreRoundedUnlessFloatsAreAskedFor(t *testing.T) {
	for _, name := range []string{"b.fits", "b.tif"} {
		if got, _ := through(t, name, *fitsPixel(t, 8, -128, "\x1c"), imageio.Options{}); got.Grid.Re[0] != -100 {
			t.Errorf("%s: a signed byte of -100 became %g", name, got.Grid.Re[0])
		}
	}
	source := fitsPixel(t, 16, 0, "\x00\x07")
	source.Grid.Re[0] = 7.25
	for depth, want := range map[int]float32{0: 7, 32: 7.25} {
		if got, _ := through(t, "b.fits", *source.WithDepth(depth), imageio.Options{}); got.Grid.Re[0] != want {
			t.Errorf("a depth of %d gives %g, want %g", depth, got.Grid.Re[0], want)
		}
	}
}

func TestAResultGetsItsGapsBack(t *testing.T) {
	g := ramp(1, 1, 3, 1)
	g.Re[0] = float32(math.NaN())
	source, _ := through(t, "a.fits", imageio.File{Grid: g, Depth: 16}, imageio.Options{})
	source.Grid.Re = []float32{0.5, 0, 1}
	for _, name := range []string{"b.fits", "b.tif"} {
		if got, _ := through(t, name, *source, imageio.Options{}); !math.IsNaN(float64(got.Grid.Re[0])) || !(got.Grid.Re[1] < 1e-4) || got.Grid.Re[2] != 1 {
			t.Errorf("%s holds %v", name, got.Grid.Re)
		}
	}
}

func TestArraysBesideAFITSFileHaveItsOrderOfRows(t *testing.T) {
	source, _ := through(t, "a.fits", imageio.File{Grid: ramp(1, 1, 2, 1)}, imageio.Options{})
	for _, c := range []struct {
		name    string
		options imageio.Options
		want    []float32
	}{
		{"a.tif", imageio.Options{BottomUp: true}, []float32{0, 0.5}},
		{"a.npy", imageio.Options{}, []float32{0.5, 0}},
		{"a.npy", imageio.Options{BottomUp: true}, []float32{0, 0.5}},
		{"a.npy", imageio.Options{BottomUp: true, Role: "psf"}, []float32{0, 0, 0.5}}, // the stored row 1 is still the centre
	} {
		if got, _ := through(t, c.name, *source, c.options); !slices.Equal(got.Grid.Re, c.want) {
			t.Errorf("%s with %+v holds %v", c.name, c.options, got.Grid.Re)
		}
	}
}

func TestAPSFBesideAFITSFileKeepsItsCentreInTheCorner(t *testing.T) {
	for _, c := range [][2][]float32{{{9, 5, 0, 2}, {9, 2, 0, 5}}, {{9, 5, 0, 1, 2}, {9, 2, 1, 0, 5}}, {{9, 5, 2, 1, 0}, {0, 1, 2, 5, 9}}} {
		psf := &grid.Grid{Frames: 1, Channels: 1, Rows: len(c[0]), Cols: 1, Re: c[0]}
		if got, _ := through(t, "a.npy", imageio.File{Grid: psf}, imageio.Options{BottomUp: true, Role: "psf"}); !slices.Equal(got.Grid.Re, c[1]) {
			t.Errorf("%v became %v, want %v", c[0], got.Grid.Re, c[1])
		}
	}
}
