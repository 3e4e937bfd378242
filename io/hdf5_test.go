package imageio_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// counting is the ramp of testdata/make.py.
func counting(isComplex bool, channels, rows, cols int) *grid.Grid {
	g := grid.New(1, channels, rows, cols)
	for i := range g.Re {
		if g.Re[i] = float32(i % 101); isComplex {
			g.Im = append(g.Im, -g.Re[i])
		}
	}
	return g
}

func TestHDF5AsH5pyWritesIt(t *testing.T) {
	for _, path := range []string{"testdata/earliest.h5", "testdata/latest.h5"} {
		for _, name := range strings.Fields("little_f2 big_f4 little_f8 little_i2 big_i8 little_c8 big_c16 shared") {
			file, err := imageio.Read(path, imageio.Options{Var: "/types/" + name})
			must(t, err)
			assertClose(t, file.Grid, counting(strings.Contains(name, "_c"), 1, 3, 4), 0)
		}
		for _, name := range strings.Fields("contiguous edges single filtered lzf many roomy growing") {
			options, want := imageio.Options{Var: "layouts." + name, Axes: "slice,row,col"}, counting(true, 3, 5, 7)
			want.Frames, want.Channels = 3, 1
			for slice := range 3 {
				options.Slice = &slice
				file, err := imageio.Read(path, options)
				must(t, err)
				assertClose(t, file.Grid, want.Frame(slice), 0)
			}
		}
		for _, cause := range []string{"scale-offset", "external", "fill value", "records"} {
			_, err := imageio.Read(path, imageio.Options{Var: "refused/" + cause})
			if assertError(t, err, path, cause); err != nil && strings.Count(err.Error(), cause) < 2 {
				t.Errorf("only the array's name says %q: %v", cause, err)
			}
		}
	}
}

func TestMATLAB73(t *testing.T) {
	for name, want := range map[string]*grid.Grid{"": counting(true, 3, 5, 7), "list{1}": counting(false, 1, 3, 4), "series(2).a": counting(false, 1, 2, 3)} {
		file, err := imageio.Read("testdata/matlab.mat", imageio.Options{Var: name})
		must(t, err)
		assertClose(t, file.Grid, want, 0)
	}
}

// Both files hold a point, whose k-space is constant. Halving the readout of a unitary transform raises that by √2.
func TestFastMRIAndISMRMRD(t *testing.T) {
	for path, spacing := range map[string][3]float64{"testdata/fastmri.h5": {25, 15, 5}, "testdata/ismrmrd.h5": {15, 25, 6}} {
		want := build("scyx", []int{3, 2, 8, 8}, func(i []int) complex64 { return math.Sqrt2 * complex(float32(1+i[1]), float32(10*i[0])) }).grid()
		file, err := imageio.Read(path, imageio.Options{Domain: "auto"})
		must(t, err)
		assertClose(t, file.Grid, want, closeEnough)
		if file.Spacing != spacing {
			t.Errorf("%s has the spacing %v", path, file.Spacing)
		}
		one, err := imageio.Read(path, imageio.Options{Domain: "auto", Slice: new(2)})
		must(t, err)
		assertClose(t, one.Grid, want.Frame(2), closeEnough)

		file.Grid = ramp(1, 1, 8, 8)
		told := fmt.Append(nil, file.Notes)
		for _, name := range []string{"a.npz", "a.nii", "a.tif", "a.png"} {
			told = slices.Concat(told, bytesOf(t, save(t, name, file)))
		}
		if name := []byte("Mustermann"); bytes.Contains(told, name) || !bytes.Contains(bytesOf(t, path), name) {
			t.Errorf("the patient's name must be in %s, and nowhere else", path)
		}
	}
	_, err := imageio.Read("testdata/spiral.h5", imageio.Options{})
	assertError(t, err, "testdata/spiral.h5", "non-Cartesian")
}

func TestISMRMRDHabits(t *testing.T) {
	const path = "testdata/habits.h5"
	want := func(gain complex64, measured func(line, sample int) bool) *grid.Grid {
		return build("scyx", []int{1, 2, 8, 8}, func(i []int) complex64 {
			if !measured(i[2], i[3]) {
				return 0
			}
			return gain * complex(float32(1+i[2]+100*i[1]), float32(10*i[3]))
		}).grid()
	}
	read := func(name string) *imageio.File {
		file, err := imageio.Read(path, imageio.Options{Var: name + "/data"})
		must(t, err)
		return file
	}
	all := func(_, _ int) bool { return true }
	for _, name := range strings.Fields("capital offset discarded marked correction auxiliary") {
		t.Run(name, func(t *testing.T) { assertClose(t, read(name).Grid, want(1, all), 0) })
	}
	assertClose(t, read("echo").Grid, want(1, func(_, sample int) bool { return sample >= 2 }), 0)
	assertClose(t, read("reference").Grid, want(1, func(line, _ int) bool { return line%2 == 0 }), 0)
	assertClose(t, read("reference").Arrays["calibration"], want(2, all), 0)
	assertNote(t, read("wider"), "encoding 1 were left out")
	_, err := imageio.Read(path, imageio.Options{Var: "compressed/data"})
	assertError(t, err, path, "are compressed")
}
