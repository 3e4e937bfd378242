package imageio_test

import (
	"bytes"
	"math"
	"math/cmplx"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// star returns so many spokes of 16 samples, y, that reach 8 cycles, as down + i·across.
func star(spokes int, scale float64) tensor {
	return build("yx", []int{16, spokes}, func(i []int) complex64 {
		return complex64(cmplx.Rect(scale*float64(i[0]-8), math.Pi*float64(i[1])/float64(spokes)))
	})
}

// coordinates returns the points of a star with a first axis d of so many coordinates.
func coordinates(points tensor, count int) tensor {
	return build("d"+points.axes, append([]int{count}, points.shape...), func(i []int) complex64 {
		z := points.at(i[1:]...)
		return complex([]float32{real(z), imag(z), 0}[i[0]], 0)
	})
}

func (a tensor) realNpy() []byte {
	var values []float32
	for _, z := range a.values {
		values = append(values, real(z))
	}
	return npy("<f4", "False", tuple(a.shape...), values)
}

func samplesOf(slices, coils, spokes int) tensor {
	return build("scyx", []int{slices, coils, 16, spokes}, func(i []int) complex64 {
		return complex(float32(1+i[0]+10*i[1]), float32(i[2]*i[3]%7))
	})
}

func readWith(t *testing.T, data, trajectory []byte, options imageio.Options) (*imageio.File, error) {
	options.Domain, options.Trajectory = "auto", put(t, "t.npy", trajectory)
	return imageio.Read(put(t, "k.npy", data), options)
}

func assertStar(t *testing.T, file *imageio.File, spokes int, scale float64) {
	t.Helper()
	want := grid.New(1, 2, 16, spokes)
	for i, z := range star(spokes, scale).values {
		want.Plane(0, 0)[i], want.Plane(0, 1)[i] = real(z), imag(z)
	}
	assertClose(t, file.Arrays["traj"], want, 1e-4)
}

func TestTrajectoriesInAnyLayout(t *testing.T) {
	for _, spokes := range []int{5, 16, 40} {
		k, points := samplesOf(1, 4, spokes), star(spokes, 1)
		for name, pair := range map[string][2][]byte{
			"MATLAB":  {k.as("yxc").npy(), points.npy()},
			"SigPy":   {k.as("cxy").npy(), coordinates(points, 2).as("xyd").realNpy()},
			"BART":    {k.as("syxc").npy(), coordinates(points, 3).npy()},
			"reverse": {k.as("cxys").npy(), coordinates(points, 3).as("xyd").npy()},
		} {
			file, err := readWith(t, pair[0], pair[1], imageio.Options{})
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			assertClose(t, file.Grid, k.grid(), 0)
			assertStar(t, file, spokes, 1)
		}
	}
}

func TestUnitsOfATrajectory(t *testing.T) {
	k := samplesOf(1, 1, 6).as("yx").npy()
	for units, scale := range map[string]float64{"cycles per field": 1, "−0.5 to 0.5": 0.5 / 8, "−π to π": math.Pi / 8, "of its own": 60} {
		file, err := readWith(t, k, star(6, scale).npy(), imageio.Options{})
		must(t, err)
		assertNote(t, file, units)
		assertStar(t, file, 6, 1)
		file, err = readWith(t, k, star(6, scale).npy(), imageio.Options{Matrix: [2]int{32, 32}})
		must(t, err)
		if assertClose(t, file.Arrays["matrix"], row(32, 32), 0); scale == 1 {
			assertStar(t, file, 6, 1)
		} else {
			assertStar(t, file, 6, 2)
		}
	}
}

func TestSpiralsGiveTheMatrixByTheirTurns(t *testing.T) {
	points := build("yx", []int{200, 8}, func(i []int) complex64 { // 32 turns in all, with long steps
		return complex64(cmplx.Rect(float64(i[0])/398, 2*math.Pi*(4*float64(i[0])/199+float64(i[1])/8)))
	})
	file, err := readWith(t, points.npy(), points.npy(), imageio.Options{})
	must(t, err)
	assertClose(t, file.Arrays["matrix"], row(64, 64), 2)
}

func TestATrajectoryBesideItsData(t *testing.T) {
	k, points := samplesOf(1, 4, 6), star(6, 1)
	across := build("yx", points.shape, func(i []int) complex64 { return complex(imag(points.at(i...)), 0) })
	for _, arrays := range []map[string][]byte{
		{"d": k.as("yxc").npy(), "k": points.npy(), "w": across.realNpy()},
		{"raw": k.as("cyx").npy(), "kx": points.realNpy(), "ky": across.realNpy()},
	} {
		content := npz(t, arrays)
		file := understand(t, content)
		assertClose(t, file.Grid, k.grid(), 0)
		if assertStar(t, file, 6, 1); imageio.IsTrajectory(put(t, "traj.npz", content)) {
			t.Error("a file with data is not just a trajectory")
		}
	}
	cartesian := phantom(1, 1, 32, 32).as("yx")
	mesh := build("yx", cartesian.shape, func(i []int) complex64 { return complex(float32(i[0]-16), float32(i[1]-16)) })
	if file := understand(t, npz(t, map[string][]byte{"kspace": cartesian.npy(), "traj": mesh.npy()})); file.Arrays["traj"] != nil {
		t.Error("a regular grid was taken for a trajectory")
	}
}

func TestAStackOfStarsBecomesSlices(t *testing.T) {
	const depth, spokes = 6, 5
	want, points := samplesOf(depth, 4, spokes), coordinates(star(spokes, 1), 3)
	k := want.along("s", centredFFT)
	// The partitions run fastest, and downwards.
	joined := build("cyx", []int{4, 16, spokes * depth}, func(i []int) complex64 { return k.at(depth-1-i[2]%depth, i[0], i[1], i[2]/depth) })
	stack := func(turn int) tensor {
		return build("dyx", []int{3, 16, spokes * depth}, func(i []int) complex64 {
			if i[0] == 2 {
				return complex(float32(depth/2-1-i[2]%depth), 0)
			}
			return points.at(i[0], i[1], (i[2]/depth+turn*i[2])%spokes)
		})
	}
	for name, c := range map[string]struct {
		k, points tensor
		axes      string
	}{"third coordinate": {joined, stack(0), ""}, "named": {k, points, "read,coil,row,col"}} {
		file, err := readWith(t, c.k.npy(), c.points.npy(), imageio.Options{Axes: c.axes})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		assertClose(t, file.Grid, want.grid(), 1e-3)
		assertStar(t, file, spokes, 1)
		file, err = readWith(t, c.k.npy(), c.points.npy(), imageio.Options{Axes: c.axes, Slice: new(4)})
		must(t, err)
		assertClose(t, file.Grid, want.grid().Frame(4), 1e-3)
	}
	if _, err := readWith(t, joined.npy(), stack(1).npy(), imageio.Options{}); err == nil {
		t.Error("partitions with other spokes were cut into slices")
	}

	trajectory := filepath.Join(t.TempDir(), "t.cfl")
	first, err := readWith(t, k.as("cyx").npy(), points.npy(), imageio.Options{})
	must(t, err)
	_, err = imageio.WriteTrajectory(trajectory, first.Arrays["traj"])
	must(t, err)
	for _, stored := range []tensor{k, want} { // told apart by their energy
		file, err := imageio.Read(save(t, "k.cfl", &imageio.File{Grid: stored.grid(), Arrays: first.Arrays}), imageio.Options{Trajectory: trajectory})
		must(t, err)
		assertClose(t, file.Grid, want.grid(), 1e-3)
	}
}

func TestWrongTrajectoriesAreRefused(t *testing.T) {
	k, broken := samplesOf(1, 4, 6).as("yxc"), star(6, 1)
	broken.values = slices.Clone(broken.values)
	broken.values[3] = complex64(cmplx.NaN())
	for cause, points := range map[string][]byte{
		"it is 3 × 16 × 7, and the k-space 16 × 6 × 4": coordinates(star(7, 1), 3).npy(),
		"NaN": broken.npy(), "no trajectory": star(6, 1).realNpy(), "one sign": k.npy(),
		"jump about":        build("yx", []int{16, 6}, func(i []int) complex64 { return complex(float32((i[0]+i[1])%2*4-2), float32(i[1]-2)) }).npy(),
		"leave their plane": build("dyx", []int{3, 16, 6}, func(i []int) complex64 { return complex(float32(i[1]-8), 0) }).npy(),
	} {
		path := put(t, "k.npy", k.npy())
		_, err := imageio.Read(path, imageio.Options{Trajectory: put(t, "t.npy", points)})
		assertError(t, err, path, cause)
	}
}

func TestISMRMRDOffTheGrid(t *testing.T) {
	want := samplesOf(4, 2, 5).grid()
	for _, group := range []string{"slices", "stack"} {
		file, err := imageio.Read("testdata/radial.h5", imageio.Options{Domain: "auto", Var: group + ".data"})
		must(t, err)
		assertClose(t, file.Grid, want, 1e-3)
		assertStar(t, file, 5, 1)
		if assertClose(t, file.Arrays["matrix"], row(16, 16), 0); file.Spacing != [3]float64{10, 10, 5} {
			t.Errorf("%s: the voxels are %v", group, file.Spacing)
		}
	}
}

func TestATrajectoryWithAWrongChecksumIsRefused(t *testing.T) {
	content := npz(t, map[string][]byte{"traj": star(6, 1).npy()})
	for _, at := range []int{bytes.Index(content, []byte("PK\x07\x08")) + 4, bytes.Index(content, []byte("PK\x01\x02")) + 16} {
		content[at]++ // the archive has the checksum twice
	}
	if _, err := readWith(t, samplesOf(1, 4, 6).npy(), content, imageio.Options{}); err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("got %v", err)
	}
}
