// Package check holds what the engine's tests share.
package check

import (
	"math"
	"math/rand/v2"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/score"
)

// Random returns n Gaussian numbers that depend on seed alone.
func Random(n int, seed uint64) []float32 {
	random, x := rand.New(rand.NewPCG(seed, 1)), make([]float32, n)
	for i := range x {
		x[i] = float32(random.NormFloat64())
	}
	return x
}

// Distance returns the largest difference between two vectors, or infinity if there is a NaN.
func Distance(a, b []float32) (most float64) {
	for i := range a {
		most = max(most, math.Abs(float64(a[i]-b[i])))
	}
	if math.IsNaN(most) || len(a) != len(b) {
		return math.Inf(1)
	}
	return most
}

// Values resolves settings, given as names and values in turn.
func Values(t testing.TB, params []param.Param, settings ...string) param.Values {
	t.Helper()
	text := map[string]string{}
	for i := 0; i < len(settings); i += 2 {
		text[settings[i]] = settings[i+1]
	}
	values, err := param.Resolve(params, text, nil)
	if err != nil {
		t.Fatal(err)
	}
	return values
}

// PSNR measures image against truth.
func PSNR(t testing.TB, image, truth *grid.Grid) float64 {
	t.Helper()
	psnr, _, err := score.Compare(image, truth)
	if err != nil || math.IsNaN(psnr) {
		t.Fatalf("PSNR %g: %v", psnr, err)
	}
	return psnr
}
