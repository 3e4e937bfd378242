package fft

import (
	"fmt"
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/dsp/fourier"
)

// benchmarkSizes are those of scripts/time_fftw.py: common sizes, the deblurrer's, and scanners'.
var benchmarkSizes = [][2]int{
	{256, 256}, {320, 320}, {512, 512}, {1024, 1024},
	{360, 360}, {480, 480}, {600, 600}, {640, 640},
	{230, 218}, {368, 368}, {180, 168}, {640, 368},
}

// measure also reports the quickest run, which other load on the machine hardly changes.
func measure(b *testing.B, kind string, size [2]int, run func()) {
	b.Run(fmt.Sprintf("%s/%dx%d", kind, size[0], size[1]), func(b *testing.B) {
		least := time.Duration(math.MaxInt64)
		for b.Loop() {
			start := time.Now()
			run()
			least = min(least, time.Since(start))
		}
		b.ReportMetric(least.Seconds()*1e6, "least-µs")
	})
}

// BenchmarkRoundTrip needs -cpu 1 to be compared with the others.
func BenchmarkRoundTrip(b *testing.B) {
	for _, size := range benchmarkSizes {
		for _, s := range subjects(size[0], size[1], 7) {
			spectrum := make([]float32, s.len)
			measure(b, s.name, size, func() {
				s.forward(spectrum, s.re, s.im)
				s.inverse(s.re, s.im, spectrum)
			})
		}
	}
}

// BenchmarkGonum is the complex round trip in gonum, which has only double precision.
func BenchmarkGonum(b *testing.B) {
	for _, size := range benchmarkSizes {
		down, across := fourier.NewCmplxFFT(size[0]), fourier.NewCmplxFFT(size[1])
		plane, z := subjects(size[0], size[1], 7)[1].reference(), make([]complex128, size[0]*size[1])
		measure(b, "complex", size, func() {
			copy(z, plane)
			bothWays(z, size[1], down.Coefficients, across.Coefficients)
			bothWays(z, size[1], down.Sequence, across.Sequence)
		})
	}
}

func BenchmarkPlan(b *testing.B) {
	for _, size := range benchmarkSizes {
		measure(b, "real", size, func() { NewReal(size[0], size[1]) })
	}
}
