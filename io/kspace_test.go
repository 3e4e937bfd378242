package imageio_test

import (
	"errors"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

const closeEnough = 1e-4

func TestCoilsAndSlicesAreFoundInAnyOrder(t *testing.T) {
	k := phantom(12, 4, 40, 32).along("yx", centredFFT)
	for _, order := range []string{"scyx", "csyx", "yxcs", "yxsc", "syxc", "ycxs"} {
		t.Run(order, func(t *testing.T) {
			file := understand(t, k.as(order).npy())
			assertClose(t, file.Grid, k.grid(), 0)
			assertNote(t, file, strings.Trim(strings.NewReplacer("s", "slice,", "c", "coil,", "y", "row,", "x", "col,").Replace(order), ","))
		})
	}
}

func TestWhatAnArrayHoldsIsFoundOut(t *testing.T) {
	images := phantom(1, 4, 41, 36)
	k := images.along("yx", centredFFT)
	for name, c := range map[string]struct {
		content []byte
		note    string
	}{
		"coil images":            {images.npy(), "holds images"},
		"centre in the corner":   {k.along("yx", toCorner).npy(), "edge of the rows"},
		"corner along one axis":  {k.along("x", toCorner).npy(), "edge of the columns"},
		"no shift at all":        {images.along("yx", plainFFT).npy(), "object lay across"},
		"only the second shift":  {images.along("yx", plainFFT).along("yx", toMiddle).npy(), "object lay across"},
		"parts on the last axis": {npy("<f4", "False", "4, 41, 36, 2", k.values), "coil,row,col,part"},
		"parts as a record":      {append(npyHeader("[('real', '<f4'), ('imag', '<f4')]", "False", "4, 41, 36"), pack(k.values)...), "coil,row,col"},
	} {
		t.Run(name, func(t *testing.T) {
			file := understand(t, c.content)
			assertClose(t, file.Grid, k.grid(), closeEnough)
			assertNote(t, file, c.note)
		})
	}
	for _, names := range [][2]string{{"k_real", "k_imag"}, {"re_k", "im_k"}, {"kReal", "kImag"}, {"k_r", "k_i"}} {
		g := k.grid()
		pair := map[string][]byte{names[0]: npy("<f4", "False", "4, 41, 36", g.Re), names[1]: npy("<f4", "False", "4, 41, 36", g.Im)}
		assertClose(t, understand(t, npz(t, pair)).Grid, g, 0)
	}
}

func TestAPictureThatFillsItsFrameIsUnwrappedAtItsSeam(t *testing.T) {
	picture := build("scyx", []int{1, 1, 32, 40}, func(i []int) complex64 { return complex(1+float32(i[2])/32+float32(i[3]/7%2)/4, 0) })
	k := picture.along("yx", centredFFT)
	for _, stored := range []tensor{k, picture.along("yx", plainFFT)} {
		assertClose(t, understand(t, stored.npy()).Grid, k.grid(), closeEnough)
	}
}

func TestPartialFourierIsPaddedAndASpikeIsNot(t *testing.T) {
	k := phantom(1, 4, 40, 48).along("yx", centredFFT)
	cut := k.along("x", func(line []complex128) []complex128 { return line[14:] })
	padded := cut.along("x", func(line []complex128) []complex128 { return append(make([]complex128, 14), line...) })
	assertClose(t, understand(t, cut.npy()).Grid, padded.grid(), 0)

	k.values[5*48+7] = 4 * k.at(0, 0, 20, 24)
	assertClose(t, understand(t, k.npy()).Grid, k.grid(), 0)
}

func TestAVolumeBecomesSlices(t *testing.T) {
	for _, depth := range []int{8, 20} {
		planes := phantom(depth, 3, 40, 32).along("yx", centredFFT)
		path := put(t, "k.npy", planes.along("s", centredFFT).as("csyx").npy())
		whole, err := imageio.Read(path, imageio.Options{Domain: "auto"})
		must(t, err)
		assertClose(t, whole.Grid, planes.grid(), closeEnough)
		one, err := imageio.Read(path, imageio.Options{Domain: "auto", Slice: new(5)})
		must(t, err)
		assertClose(t, one.Grid, planes.grid().Frame(5), closeEnough)
	}
}

func TestCompressedCoilsAreNoThirdAxisOfKSpace(t *testing.T) {
	k := phantom(1, 16, 40, 32).along("yx", centredFFT).along("c", func(line []complex128) []complex128 {
		for i := range line {
			line[i] *= complex(math.Pow(0.5, float64(i)), 0)
		}
		return line
	})
	assertClose(t, understand(t, k.along("yx", toCorner).npy()).Grid, k.grid(), 0)
}

func TestABARTFileInNumPyOrder(t *testing.T) {
	k := phantom(8, 4, 40, 48).along("yx", centredFFT)
	path := put(t, "k.cfl", pack(k.as("xycs").values))
	must(t, os.WriteFile(strings.TrimSuffix(path, "cfl")+"hdr", []byte("# Dimensions\n8 4 40 48\n"), 0o600))
	file, err := imageio.Read(path, imageio.Options{Domain: "auto"})
	must(t, err)
	assertClose(t, file.Grid, k.grid(), 0)
}

func TestTheFirstAnswerSettlesAQuestion(t *testing.T) {
	stack, k := phantom(12, 1, 40, 32).along("yx", centredFFT), phantom(1, 4, 40, 32).along("yx", centredFFT)
	spokes := build("scyx", []int{1, 1, 32, 32}, func(i []int) complex64 {
		at := cmplx.Rect(float64(i[3]-16), 1.94*float64(i[2]))
		return k.at(0, 0, 20+int(math.Round(imag(at))), min(16+int(math.Round(real(at))), 31))
	})
	list := tensor{"scyx", []int{1, 1, 4, 40 * 32}, k.values}
	for name, c := range map[string]struct {
		content []byte
		says    string
		want    *grid.Grid
	}{
		"slices of one coil": {stack.npy(), "--axes slice,row,col or --axes coil,row,col", stack.grid()},
		"two scans":          {npz(t, map[string][]byte{"a": k.npy(), "b": k.npy()}), `--var "a" or --var "b"`, k.grid()},
		"parts by turns":     {npy("<f4", "False", "40, 32, 8", k.as("yxc").values), "--axes row,col,part", k.grid()},
		"radial":             {spokes.npy(), "non-Cartesian", spokes.grid()},
		"a list of samples":  {list.npy(), "non-Cartesian", list.grid()},
	} {
		t.Run(name, func(t *testing.T) {
			path := put(t, "scan", c.content)
			_, err := imageio.Read(path, imageio.Options{Domain: "auto"})
			assertError(t, err, path, c.says)
			question, ok := errors.AsType[*imageio.AmbiguousError](err)
			if !ok {
				t.Fatal("it is no question")
			}
			file, err := imageio.Read(path, question.Answers[0].Options)
			must(t, err)
			assertClose(t, file.Grid, c.want, 0)
		})
	}
}

func TestArraysBesideKSpace(t *testing.T) {
	images := phantom(1, 4, 40, 32)
	k, lines := images.along("yx", centredFFT), func(_, col int) bool { return col%3 == 1 }
	centre := k.along("x", func(line []complex128) []complex128 { return line[10:22] })
	read := func(name string, content []byte) *imageio.File {
		file := understand(t, npz(t, map[string][]byte{"y": k.as("yxc").npy(), name: content, "TE": npy("<f4", "False", "", float32(4))}))
		assertClose(t, file.Grid, k.grid(), 0)
		return file
	}
	assertClose(t, read("mps", images.as("cyx").npy()).Arrays["maps"], images.grid(), 0)
	assertClose(t, read("acs", centre.as("yxc").npy()).Arrays["calibration"], centre.grid(), 0)
	for _, rows := range []int{1, 40} {
		if got := read("mask", mask(rows, 32, lines)).Arrays["mask"]; got == nil || !slices.Equal(got.Re[39*32:][:5], []float32{0, 1, 0, 0, 1}) {
			t.Errorf("a mask of %d rows gave %v", rows, got)
		}
	}
	outline := read("mask", mask(40, 32, func(row, col int) bool { return math.Hypot(float64(row-20), float64(col-16)) < 13 }))
	if assertNote(t, outline, "not used as a mask"); len(outline.Arrays) > 0 {
		t.Errorf("got %v", outline.Arrays)
	}
}

func TestARoleChoosesTheArrayAndItsAxes(t *testing.T) {
	images := phantom(1, 3, 8, 10)
	path := put(t, "all.npz", npz(t, map[string][]byte{
		"kspace": images.along("yx", centredFFT).npy(), "sens": npy("<f4", "False", "3, 8, 10, 2", images.values),
		"masks": npy("<f4", "False", "8, 10, 3", make([]float32, 240)), "kernel": mask(3, 3, func(_, _ int) bool { return true }),
	}))
	for role, want := range map[string][4]int{"": {1, 3, 8, 10}, "maps": {1, 3, 8, 10}, "mask": {3, 1, 8, 10}, "psf": {1, 1, 3, 3}} {
		file, err := imageio.Read(path, imageio.Options{Role: role})
		must(t, err)
		if shape(file.Grid) != want || (role == "maps") != slices.Equal(file.Grid.Im, images.grid().Im) {
			t.Errorf("as %q: %v, with the notes %q", role, shape(file.Grid), file.Notes)
		}
	}
}
