package dct

import (
	"math"
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/vec"
)

func TestAnalyseIsTheOrthonormalCosineTransform(t *testing.T) {
	patch := check.Random(Side*Side, 1)
	basis := func(k, x int) float64 {
		return math.Sqrt(float64(min(k+1, 2))/Side) * math.Cos(math.Pi*float64(k)*(float64(x)+0.5)/Side)
	}
	var got block
	analyse(&got, patch, Side)
	for k := range Side * Side {
		var want float64
		for i, value := range patch {
			want += float64(value) * basis(k/Side, i/Side) * basis(k%Side, i%Side)
		}
		if math.Abs(float64(got[k/Side][k%Side])-want) > 1e-5 {
			t.Fatalf("coefficient %d is %g, want %g", k, got[k/Side][k%Side], want)
		}
	}
}

func TestFilterKeepsWhatThePilotHasAndRemovesTheRest(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {3, 40}, {17, 5}, {48, 56}} {
		n, filter := size[0]*size[1], NewFilter(size[0], size[1], &vec.Arena{})
		x, got := check.Random(n, 2), make([]float32, n)
		filter.Apply(got, x, x, 1e-12, 4, 1)
		if d := check.Distance(got, x); d > 1e-4 {
			t.Errorf("%v without noise: off by %g", size, d)
		}
		filter.Apply(got, x, make([]float32, n), 1, 4, 1)
		if left := vec.Dot(got, got) / vec.Dot(x, x); n > 1000 && left > 0.05 {
			t.Errorf("%v: %g of the noise is left", size, left)
		}
	}
}
