package imageio_test

import (
	"bytes"
	"errors"
	"math/cmplx"
	"os"
	"slices"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// echoesOf returns three echoes of one slice, along the axis s.
func echoesOf(images tensor) tensor {
	return build("scyx", append([]int{3}, images.shape[1:]...), func(i []int) complex64 {
		return images.at(0, i[1], i[2], i[3]) * complex64(cmplx.Rect(1-0.2*float64(i[0]), 0.1*float64(i[0]*i[3])))
	}).along("yx", centredFFT)
}

func TestEchoesAreNotTakenForCoils(t *testing.T) {
	k := echoesOf(phantom(1, 1, 40, 32))
	path := put(t, "k.npy", k.as("yxs").npy())
	_, err := imageio.Read(path, imageio.Options{Domain: "auto"})
	assertError(t, err, path, "same shading")
	assertError(t, err, path, "--axes row,col,echo or --axes row,col,time or --axes row,col,slice or --axes row,col,coil")
	if question, ok := errors.AsType[*imageio.AmbiguousError](err); ok {
		file, err := imageio.Read(path, question.Answers[0].Options)
		must(t, err)
		assertClose(t, file.Grid, k.grid(), 0)
	}

	listed := understand(t, npz(t, map[string][]byte{"k": k.as("yxs").npy(), "TE": npy("<f4", "False", "3", []float32{1, 2, 3})}))
	if assertClose(t, listed.Grid, k.grid(), 0); listed.Description.Frames[0].Meaning != grid.Echo {
		t.Errorf("beside their times they are %v", listed.Description.Frames)
	}

	both := echoesOf(phantom(1, 4, 40, 32))
	for _, order := range []string{"yxsc", "csyx", "scyx"} {
		assertClose(t, understand(t, both.as(order).npy()).Grid, both.grid(), 0)
	}
}

func TestDifferentObjectsAreNotTakenForCoils(t *testing.T) {
	one := phantom(1, 1, 40, 40)
	turned := build("scyx", []int{1, 3, 40, 40}, func(i []int) complex64 {
		return one.at(0, 0, (i[2]+5*i[1])%40, (i[3]+37*i[1])%40)
	})
	path := put(t, "k.npy", turned.along("yx", centredFFT).npy())
	_, err := imageio.Read(path, imageio.Options{Domain: "auto"})
	assertError(t, err, path, "not show the same object")
}

// bart writes a, whose last axis is BART's first dimension.
func bart(t *testing.T, a tensor, dimensions string) string {
	path := put(t, "k.cfl", pack(a.values))
	must(t, os.WriteFile(strings.TrimSuffix(path, "cfl")+"hdr", []byte("# Dimensions\n"+dimensions+"\n"), 0o600))
	return path
}

func TestBARTDimensionsComeBack(t *testing.T) {
	k := phantom(3, 4, 40, 32).along("yx", centredFFT).as("scxy")
	for dimensions, meaning := range map[string]grid.Meaning{
		"1 40 32 4 1 3": grid.Echo, "40 1 32 4 1 1 1 1 1 1 3": grid.Time, "40 32 1 4 1 1 1 1 1 1 1 1 1 3": grid.Slice,
	} {
		path := bart(t, k, dimensions)
		file, err := imageio.Read(path, imageio.Options{Domain: "auto"})
		must(t, err)
		if d := file.Description; d.Frames[0].Meaning != meaning || d.Channels.Meaning != grid.Coil {
			t.Errorf("%s is described as %v", dimensions, d)
		}
		out := save(t, "out.cfl", file)
		if header := bytesOf(t, strings.TrimSuffix(out, "cfl")+"hdr"); string(header) != "# Dimensions\n"+dimensions+"\n" || !bytes.Equal(bytesOf(t, out), pack(k.values)) {
			t.Errorf("%s came back as %s", dimensions, header)
		}
	}
}

func TestABARTVolumeAndItsMapsKeepTheirDimensions(t *testing.T) {
	planes := phantom(20, 3, 40, 32).along("yx", centredFFT)
	file, err := imageio.Read(bart(t, planes.along("s", centredFFT).as("cxys"), "20 40 32 3"), imageio.Options{Domain: "auto"})
	must(t, err)
	like := file.Description
	out := save(t, "out.cfl", file)
	assertClose(t, load(t, out).Grid, planes.as("xcsy").grid(), closeEnough)

	file.Grid = complexRamp(40, 3, 40, 32)
	file.Description.Frames = append(slices.Clone(like.Frames), grid.Axis{Meaning: "maps", Length: 2})
	out = save(t, "maps.cfl", file)
	maps, err := imageio.Read(out, imageio.Options{Role: "maps", Like: &like})
	must(t, err)
	if assertClose(t, maps.Grid, file.Grid, 0); !bytes.Contains(bytesOf(t, strings.TrimSuffix(out, "cfl")+"hdr"), []byte("\n20 40 32 3 2\n")) {
		t.Error("the maps do not have BART's dimensions")
	}
}

func TestNIfTIHasEchoesOnItsFourthAxis(t *testing.T) {
	k := phantom(2, 1, 8, 8).along("yx", centredFFT)
	var readouts []readout
	for echo := range 3 {
		readouts = append(readouts, acquire(k, func(r *readout) bool { r.echo = echo; return true })...)
	}
	file := understand(t, siemens(true, protocol, readouts))
	file.Grid = ramp(6, 1, 8, 8)
	if content := bytesOf(t, save(t, "a.nii", file)); !bytes.HasPrefix(content[40:], pack([]int16{4, 8, 8, 2, 3})) || !bytes.Equal(content[352:], pack(file.Grid.Re)) {
		t.Errorf("the dimensions are %v", content[40:56])
	}

	file = &imageio.File{Grid: ramp(6, 1, 1, 1), Description: grid.Description{Frames: []grid.Axis{{Meaning: grid.Slice, Length: 2}, {Meaning: grid.Echo, Length: 3}}}}
	v := file.Grid.Re
	if content := bytesOf(t, save(t, "a.nii", file)); !bytes.Equal(content[352:], pack([]float32{v[0], v[3], v[1], v[4], v[2], v[5]})) {
		t.Error("the slices do not run fastest")
	}
}
