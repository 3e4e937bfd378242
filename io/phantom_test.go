package imageio_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// tensor is an array in C order with a letter for each axis: s for slices, c for coils, y and x for rows and columns.
type tensor struct {
	axes   string
	shape  []int
	values []complex64
}

func build(axes string, shape []int, at func(index []int) complex64) tensor {
	a, index := tensor{axes: axes, shape: shape}, make([]int, len(shape))
	for axis := 0; axis >= 0; {
		a.values = append(a.values, at(index))
		for axis = len(shape) - 1; axis >= 0; axis-- {
			if index[axis] = (index[axis] + 1) % shape[axis]; index[axis] > 0 {
				break
			}
		}
	}
	return a
}

func (a tensor) at(index ...int) complex64 {
	at := 0
	for axis, i := range index {
		at = at*a.shape[axis] + i
	}
	return a.values[at]
}

// phantom is the coil images of a ball full of smaller balls. It is the same each time.
func phantom(slices, coils, rows, cols int) tensor {
	random := rand.New(rand.NewPCG(1, 2))
	balls := [][4]float64{{0, 0, 0, 0.8}}
	for range 40 {
		balls = append(balls, [4]float64{random.Float64() - 0.5, random.Float64() - 0.5, random.Float64() - 0.5, 0.08 + 0.1*random.Float64()})
	}
	return build("scyx", []int{slices, coils, rows, cols}, func(i []int) complex64 {
		z, y, x := float64(i[0]-slices/2)/float64(slices), 2*float64(i[2])/float64(rows)-1, 2*float64(i[3])/float64(cols)-1
		density := 0.0
		for _, b := range balls {
			if (z-b[0])*(z-b[0])+(y-b[1])*(y-b[1])+(x-b[2])*(x-b[2]) < b[3]*b[3] {
				density++
			}
		}
		wire := complex(x, y) - cmplx.Rect(1.2, 2*math.Pi*float64(i[1])/float64(coils))
		return complex64(complex(density+0.01*random.NormFloat64(), 0.01*random.NormFloat64()) / wire)
	})
}

// along replaces every line along each of the named axes.
func (a tensor) along(axes string, change func(line []complex128) []complex128) tensor {
	for _, name := range axes {
		axis, old := strings.IndexRune(a.axes, name), a
		lines, shape := map[string][]complex128{}, slices.Clone(a.shape)
		shape[axis] = len(change(make([]complex128, shape[axis])))
		a = build(a.axes, shape, func(index []int) complex64 {
			place, key := slices.Clone(index), make([]byte, len(index))
			for i, n := range index {
				key[i] = byte(n)
			}
			if key[axis] = 0; lines[string(key)] == nil {
				line := make([]complex128, old.shape[axis])
				for place[axis] = range line {
					line[place[axis]] = complex128(old.at(place...))
				}
				lines[string(key)] = change(line)
			}
			return complex64(lines[string(key)][index[axis]])
		})
	}
	return a
}

func toCorner(line []complex128) []complex128 {
	return slices.Concat(line[len(line)/2:], line[:len(line)/2])
}

func toMiddle(line []complex128) []complex128 {
	return slices.Concat(line[(len(line)+1)/2:], line[:(len(line)+1)/2])
}

// plainFFT is unitary, and shifts nothing.
func plainFFT(line []complex128) []complex128 {
	out := fourier.NewCmplxFFT(len(line)).Coefficients(nil, line)
	for i := range out {
		out[i] /= complex(math.Sqrt(float64(len(out))), 0)
	}
	return out
}

func centredFFT(line []complex128) []complex128 { return toMiddle(plainFFT(toCorner(line))) }

// as returns the array with its axes in another order. Of an axis that is left out it keeps the first index.
func (a tensor) as(axes string) tensor {
	var shape []int
	for _, name := range axes {
		shape = append(shape, a.shape[strings.IndexRune(a.axes, name)])
	}
	place := make([]int, len(a.shape))
	return build(axes, shape, func(index []int) complex64 {
		for i, name := range axes {
			place[strings.IndexRune(a.axes, name)] = index[i]
		}
		return a.at(place...)
	})
}

func (a tensor) grid() *grid.Grid {
	g := &grid.Grid{Frames: a.shape[0], Channels: a.shape[1], Rows: a.shape[2], Cols: a.shape[3]}
	for _, z := range a.values {
		g.Re, g.Im = append(g.Re, real(z)), append(g.Im, imag(z))
	}
	return g
}

func tuple(shape ...int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ", ")
}

func (a tensor) npy() []byte { return npy("<c8", "False", tuple(a.shape...), a.values) }

// mask returns a real array of rows × columns.
func mask(rows, cols int, set func(row, col int) bool) []byte {
	var values []bool
	for i := range rows * cols {
		values = append(values, set(i/cols, i%cols))
	}
	return npy("|b1", "False", tuple(rows, cols), values)
}

func npz(t testing.TB, arrays map[string][]byte) []byte {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, name := range slices.Sorted(maps.Keys(arrays)) {
		w, err := archive.Create(name + ".npy")
		must(t, err)
		_, err = w.Write(arrays[name])
		must(t, err)
	}
	must(t, archive.Close())
	return content.Bytes()
}

// understand reads content as the task MRI does.
func understand(t *testing.T, content []byte) *imageio.File {
	t.Helper()
	file, err := imageio.Read(put(t, "scan", content), imageio.Options{Domain: "auto"})
	must(t, err)
	return file
}

func assertNote(t *testing.T, file *imageio.File, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(file.Notes, " "), part) {
		t.Errorf("no note says %q: %q", part, file.Notes)
	}
}
