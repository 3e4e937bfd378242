package document

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

func row(values ...float32) *grid.Grid {
	return &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: len(values), Re: values}
}

func save(t *testing.T, name string, file imageio.File) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if _, err := imageio.Write(path, &file); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(t *testing.T, path string) *imageio.File {
	t.Helper()
	file, err := imageio.Read(path, imageio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestOpenFindsTheTask(t *testing.T) {
	for _, simulator := range recon.Simulators() {
		sample, err := recon.Simulate(nil, recon.Settings{Task: simulator.Name})
		if err != nil {
			t.Fatal(err)
		}
		d, err := Open(t.Context(), save(t, "a.npz", imageio.File{Grid: sample.Input.Data, Arrays: sample.Input.Arrays}), imageio.Options{}, nil)
		if err != nil || d.Task != sample.Settings.Task || d.Name != "a.npz" {
			t.Errorf("%s: got %+v and %v", simulator.Name, d, err)
		}
	}
	unfit := save(t, "unfit.npy", imageio.File{Grid: grid.NewComplex(1, 2, 16, 16)})
	for _, path := range []string{unfit, unfit + ".gone"} {
		if _, err := Open(t.Context(), path, imageio.Options{}, nil); err == nil || !strings.HasPrefix(err.Error(), path+": ") {
			t.Errorf("got %v, want an error that names %s", err, path)
		}
	}
}

func TestExportKeepsDepthAndAlpha(t *testing.T) {
	d := FromFile(load(t, save(t, "in.png", imageio.File{Grid: row(0, 0), Alpha: row(1, 0.2), Depth: 8})))
	out := filepath.Join(t.TempDir(), "out.tif")
	if notes, err := d.Export(out, row(0.2, 0.4)); err != nil || notes != nil {
		t.Fatal(notes, err)
	}
	if got := load(t, out); got.Depth != 8 || !slices.Equal(got.Grid.Re, []float32{0.2, 0.4}) || !slices.Equal(got.Alpha.Re, []float32{1, 0.2}) {
		t.Errorf("got %d bits, %v and the alpha %v", got.Depth, got.Grid, got.Alpha)
	}
	if notes, err := d.Export(out, row(0, 0, 0)); err != nil || len(notes) != 1 || load(t, out).Alpha != nil {
		t.Errorf("another size gave %q and %v, want a note and no alpha", notes, err)
	}
}

func TestExportNeverReplacesTheInput(t *testing.T) {
	path := save(t, "in.cfl", imageio.File{Grid: row(1, 2)})
	d := FromFile(load(t, strings.TrimSuffix(path, "cfl")+"hdr"))
	t.Chdir(filepath.Dir(path))
	if _, err := d.Export("in.cfl", row(3, 4)); err == nil || !strings.Contains(err.Error(), "never replaced") {
		t.Errorf("got %v", err)
	}
	if got := load(t, path).Grid.Re; !slices.Equal(got, []float32{1, 2}) {
		t.Errorf("the input became %v", got)
	}
}

func TestWhite(t *testing.T) {
	result := row(3, 0)
	result.Im = []float32{4, 1}
	for name, c := range map[string]struct {
		input imageio.File
		want  float32
	}{
		"a dark picture":   {imageio.File{Grid: row(0.01), Depth: 8}, 1},
		"floats up to one": {imageio.File{Grid: row(1.1), Depth: 32}, 1},
		"counts":           {imageio.File{Grid: row(4000), Depth: 32}, 5},
		"k-space":          {imageio.File{Grid: grid.NewComplex(1, 1, 1, 1), Depth: 32}, 5},
	} {
		if got := FromFile(&c.input).White(result); got != c.want {
			t.Errorf("%s: white is %g, want %g", name, got, c.want)
		}
	}
}

func TestReadSetting(t *testing.T) {
	drawn := &grid.Grid{Frames: 1, Channels: 3, Rows: 1, Cols: 2, Re: []float32{1, 1, 1, 1, 1, 1}}
	pair := save(t, "a.cfl", imageio.File{Grid: row(1, 0)})
	for _, c := range []struct {
		path    string
		kind    recon.Kind
		complex bool
	}{
		{save(t, "a.png", imageio.File{Grid: drawn, Alpha: row(1, 0), Depth: 8}), recon.KindSpec, false},
		{pair, recon.KindSpec, false},
		{pair, recon.KindGrid, true},
	} {
		g, _, err := Layout{}.ReadSetting(c.path, recon.Param{Kind: c.kind})
		if err != nil || g.Channels != 1 || !slices.Equal(g.Re, []float32{1, 0}) || (g.Im != nil) != c.complex {
			t.Errorf("%s as a %s: got %v and %v", c.path, c.kind, g, err)
		}
	}
}

func TestWriteGridScalesOnlyIntegers(t *testing.T) {
	for name, want := range map[string][]float32{"a.png": {0, 1}, "a.npy": {0, 0.01}} {
		path := filepath.Join(t.TempDir(), name)
		if _, err := FromFile(&imageio.File{Grid: row(0, 1)}).WriteGrid(path, row(0, 0.01)); err != nil || !slices.Equal(load(t, path).Grid.Re, want) {
			t.Errorf("%s: got %v and %v, want %v", name, load(t, path).Grid.Re, err, want)
		}
	}
}

func TestWriteTrace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "trace.csv")
	if err := WriteTrace(path, []recon.TracePoint{{Iteration: 1, Seconds: 0.25, Objective: 1.23456789012}}); err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(path); err != nil || string(got) != "iteration,seconds,objective\n1,0.250000,1.23456789012\n" {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestEqualFramesAreOneMaskButAllPlanesOfAPSF(t *testing.T) {
	box := save(t, "box.tif", imageio.File{Grid: &grid.Grid{Frames: 3, Channels: 1, Rows: 1, Cols: 2, Re: []float32{1, 2, 1, 2, 1, 2}}})
	for kind, want := range map[recon.Kind]int{recon.KindGrid: 1, recon.KindSpec: 3} {
		if g, _, err := (Layout{}).ReadSetting(box, recon.Param{Kind: kind}); err != nil || g.Frames != want {
			t.Errorf("as a %s: got %v and %v, want %d frames", kind, g, err, want)
		}
	}
}
