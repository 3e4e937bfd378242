package fft

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"pgregory.net/rapid"
)

// tolerance bounds the error of any one value, for samples drawn from [-1, 1).
const tolerance = 3e-6

var nan = float32(math.NaN())

// A subject is a Real or a Complex with random planes, so that one test serves both.
type subject struct {
	name               string
	rows, cols, height int
	re, im             []float32
	len                int
	each               func(visit func(re, im, ky, kx int))
	forward            func(spectrum, re, im []float32)
	inverse            func(re, im, spectrum []float32)
}

func subjects(rows, cols int, seed uint64) []subject {
	r, c, n := NewReal(rows, cols), NewComplex(rows, cols), rows*cols
	return []subject{
		{
			"real", rows, cols, rows/2 + 1, noise(n, seed), make([]float32, n), r.Len(), r.Each,
			func(spectrum, re, _ []float32) { r.Forward(spectrum, re) },
			func(re, _, spectrum []float32) { r.Inverse(re, spectrum) },
		},
		{"complex", rows, cols, rows, noise(n, seed), noise(n, seed+1), c.Len(), c.Each, c.Forward, c.Inverse},
	}
}

func noise(n int, seed uint64) []float32 {
	random, x := rand.New(rand.NewPCG(seed, 0)), make([]float32, n)
	for i := range x {
		x[i] = 2*random.Float32() - 1
	}
	return x
}

func complexOf(re, im float32) complex128 { return complex(float64(re), float64(im)) }

func near(got, want complex128) bool { return cmplx.Abs(got-want) <= tolerance }

// reference returns the row-major unitary transform by gonum.
func (s subject) reference() []complex128 {
	z := make([]complex128, len(s.re))
	for i := range z {
		z[i] = complexOf(s.re[i], s.im[i]) / complex(math.Sqrt(float64(len(z))), 0)
	}
	bothWays(z, s.cols, fourier.NewCmplxFFT(s.rows).Coefficients, fourier.NewCmplxFFT(s.cols).Coefficients)
	return z
}

// bothWays applies one-dimensional transforms to the rows and the columns of z.
func bothWays(z []complex128, cols int, down, across func(dst, src []complex128) []complex128) {
	for row := range slices.Chunk(z, cols) {
		across(row, row)
	}
	column := make([]complex128, len(z)/cols)
	for x := range cols {
		for y := range column {
			column[y] = z[y*cols+x]
		}
		for y, value := range down(column, column) {
			z[y*cols+x] = value
		}
	}
}

// check holds a subject to the whole contract of Forward, Each and Inverse.
func (s subject) check(t rapid.TB) {
	t.Helper()
	fail := func(format string, args ...any) {
		t.Helper()
		t.Fatalf("%s %d×%d: "+format, append([]any{s.name, s.rows, s.cols}, args...)...)
	}
	re, im, spectrum := slices.Clone(s.re), slices.Clone(s.im), slices.Repeat([]float32{nan}, s.len)
	s.forward(spectrum, re, im)
	if !slices.Equal(re, s.re) || !slices.Equal(im, s.im) {
		fail("Forward changed its input")
	}

	want, stored := s.reference(), slices.Repeat([]float32{nan}, s.len)
	visits := make([]int, s.height*s.cols)
	s.each(func(re, im, ky, kx int) {
		visits[ky*s.cols+kx]++
		if got := complexOf(spectrum[re], spectrum[im]); !near(got, want[ky*s.cols+kx]) {
			fail("frequency (%d, %d) is %v, want %v", ky, kx, got, want[ky*s.cols+kx])
		}
		stored[re], stored[im], spectrum[re], spectrum[im] = spectrum[re], spectrum[im], 0, 0
	})
	if slices.Min(visits) != 1 || slices.Max(visits) != 1 {
		fail("Each does not visit every frequency once")
	}
	if slices.ContainsFunc(spectrum, func(v float32) bool { return v != 0 }) {
		fail("padding is not zero")
	}

	clear(re)
	clear(im)
	s.inverse(re, im, stored) // whose padding is NaN
	for i := range re {
		if got, want := complexOf(re[i], im[i]), complexOf(s.re[i], s.im[i]); !near(got, want) {
			fail("sample %d came back as %v, want %v", i, got, want)
		}
	}
}
