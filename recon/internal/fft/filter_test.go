package fft

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"resolvent/recon/internal/vec"
)

func TestAFilterIsTheSumThatDefinesAConvolution(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range [][3]int{{1, 6, 10}, {5, 4, 7}, {8, 17, 19}} {
		depth, rows, cols := size[0], size[1], size[2]
		kernel, x := make([]float32, depth*rows*cols), make([]float32, depth*rows*cols)
		for i := range x {
			x[i] = random.Float32()
		}
		taps := random.Perm(len(x))[:9]
		for _, at := range taps {
			kernel[at] = random.Float32()
		}
		f := NewFilter(NewVolume(depth, rows, cols), kernel).Clone(&vec.Arena{})
		for sign, apply := range map[int]func([]float32){-1: f.Convolve, 1: f.Correlate} {
			got := slices.Clone(x)
			apply(got)
			for i := range x {
				var want float32
				for _, at := range taps {
					moved := func(stride, n int) int { return (i/stride%n + sign*(at/stride%n) + n) % n * stride }
					want += kernel[at] * x[moved(rows*cols, depth)+moved(cols, rows)+moved(1, cols)]
				}
				if math.Abs(float64(got[i]-want)) > 1e-4 {
					t.Fatalf("%v, sign %d: value %d is %g, want %g", size, sign, i, got[i], want)
				}
			}
		}
	}
}
