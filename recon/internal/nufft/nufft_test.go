package nufft

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"resolvent/recon/internal/vec"
)

var sizes = [][2]int{{16, 16}, {15, 22}, {33, 9}, {2, 3}}

func noise(n int, random *rand.Rand) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(random.NormFloat64())
	}
	return x
}

// scattered includes the centre, the corners and points beyond them.
func scattered(rows, cols int, random *rand.Rand) []Point {
	points := []Point{{}, {float64(rows) / 2, float64(cols) / 2}, {-float64(rows) / 2, -float64(cols) / 2}}
	for range 300 {
		points = append(points, Point{1.2 * (random.Float64() - 0.5) * float64(rows), 1.2 * (random.Float64() - 0.5) * float64(cols)})
	}
	return points
}

func relativeError(got, want []float32) float64 {
	difference := slices.Clone(got)
	vec.Add(difference, -1, want)
	return math.Sqrt(vec.Dot(difference, difference) / vec.Dot(want, want))
}

func TestBothDirectionsMatchTheDirectSum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range sizes {
		rows, cols := size[0], size[1]
		points := scattered(rows, cols, random)
		n, m := rows*cols, len(points)
		x, y := noise(2*n, random), noise(2*m, random)
		wantY, wantX := make([]float32, 2*m), make([]float32, 2*n)
		for j, k := range points {
			for i := range n {
				turns := k.Down*float64(i/cols-rows/2)/float64(rows) + k.Across*float64(i%cols-cols/2)/float64(cols)
				wave := complex64(cmplx.Rect(1/math.Sqrt(float64(n)), -2*math.Pi*turns))
				forth, back := wave*complex(x[i], x[n+i]), complex(real(wave), -imag(wave))*complex(y[j], y[m+j])
				wantY[j], wantY[m+j] = wantY[j]+real(forth), wantY[m+j]+imag(forth)
				wantX[i], wantX[n+i] = wantX[i]+real(back), wantX[n+i]+imag(back)
			}
		}
		p, gotY, gotX := New(points, rows, cols), make([]float32, 2*m), make([]float32, 2*n)
		p.Forward(gotY[:m], gotY[m:], x[:n], x[n:])
		p.Adjoint(gotX[:n], gotX[n:], y[:m], y[m:])
		if forward, adjoint := relativeError(gotY, wantY), relativeError(gotX, wantX); !(max(forward, adjoint) < 3e-5) {
			t.Errorf("%v: errors of %.1e forward and %.1e back", size, forward, adjoint)
		}
	}
}

func TestNormalIsForwardThenAdjointWithinItsBound(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, size := range sizes {
		w := NewWeighted(scattered(size[0], size[1], random), size[0], size[1])
		n, m := size[0]*size[1], w.Plan.Len()
		x, y, want := noise(2*n, random), make([]float32, 2*m), make([]float32, 2*n)
		w.Plan.Forward(y[:m], y[m:], x[:n], x[n:])
		for i := range y {
			y[i] *= w.Roots[i%m] * w.Roots[i%m]
		}
		w.Plan.Adjoint(want[:n], want[n:], y[:m], y[m:])
		if w.Normal(x[:n], x[n:]); !(relativeError(x, want) < 1e-4) {
			t.Errorf("%v: error %.1e", size, relativeError(x, want))
		}
		for range 50 {
			vec.Scale(x, float32(1/math.Sqrt(vec.Dot(x, x))), x)
			w.Normal(x[:n], x[n:])
		}
		if largest := math.Sqrt(vec.Dot(x, x)); !(largest <= 1.001*float64(w.Bound)) {
			t.Errorf("%v: an eigenvalue of %g exceeds the bound %g", size, largest, w.Bound)
		}
	}
}

func TestWeightsAreAreas(t *testing.T) {
	const side, spokes = 32, 100
	var points []Point
	for i := range spokes * 2 * side {
		sin, cos := math.Sincos(math.Pi * float64(i/(2*side)) / spokes)
		r := (float64(i%(2*side)-side) + 0.5) / 2
		points = append(points, Point{r * sin, r * cos})
	}
	for i, root := range NewWeighted(points, side, side).Roots {
		r := points[i].Radius()
		if area := math.Pi * r / spokes / 2; r > 2 && r < side/2-3 && math.Abs(float64(root*root)/area-1) > 0.05 {
			t.Fatalf("at a radius of %g the weight is %g, and the area %g", r, root*root, area)
		}
	}
	if lone := NewWeighted([]Point{{3.3, -7.1}}, side, side).Roots[0]; math.Abs(float64(lone)-1) > 1e-3 {
		t.Errorf("a lone sample has the weight %g", lone*lone)
	}
}
