package linop

import (
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/nufft"
	"resolvent/recon/internal/vec"
)

func scatteredSense(rows, cols int) NonUniformSense {
	random, points := check.Random(120, 5), make([]nufft.Point, 60)
	for i := range points {
		points[i] = nufft.Point{Down: float64(random[2*i]) * float64(rows) / 5, Across: float64(random[2*i+1]) * float64(cols) / 5}
	}
	return NewNonUniformSense(unitMaps(2, rows, cols), nufft.NewWeighted(points, rows, cols), &vec.Arena{})
}

func TestNormalOfNonUniformSenseIsThePlainProduct(t *testing.T) {
	sense := scatteredSense(11, 14)
	x := check.Random(sense.Domain().Len(), 1)
	want := make([]float32, len(x))
	sense.Adjoint(want, apply(sense, x))
	if sense.Normal([]float32{1})(x, x); check.Distance(x, want) > 2e-4 {
		t.Errorf("they differ by %g", check.Distance(x, want))
	}
}
