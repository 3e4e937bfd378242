package fft

import (
	"math/cmplx"
	"slices"
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/vec"
)

func eachTwin(test func()) {
	defer func(was bool) { vec.Assembly = was }(vec.Assembly)
	for _, vec.Assembly = range slices.Compact([]bool{false, vec.Assembly}) {
		test()
	}
}

func TestToeplitzUndoesTheDirectSum(t *testing.T) {
	const reach = 2
	root := check.Random((reach+1)*(reach+1), 1)
	// The autocorrelation of a lopsided filter, and a little more at the origin, is symmetric and positive definite.
	lag := func(dy, dx int) (sum float32) {
		for i, value := range root {
			if y, x := i/(reach+1)+dy, i%(reach+1)+dx; min(y, x) >= 0 && max(y, x) <= reach {
				sum += value * root[y*(reach+1)+x]
			}
		}
		if dy == 0 && dx == 0 {
			sum += 0.1
		}
		return sum
	}
	for _, size := range [][2]int{{1, 1}, {5, 1}, {1, 4}, {16, 2}, {23, 9}, {40, 26}} {
		rows, cols := size[0], size[1]
		want, kernel, blurred := check.Random(rows*cols, 2), make([]float32, rows*cols), make([]float32, rows*cols)
		for dy := -reach; dy <= reach; dy++ {
			for i := range blurred {
				row, col := i/cols, i%cols
				if (row-dy+reach*rows)%rows == 0 {
					kernel[i] += lag(dy, col)
				}
				for from := range cols {
					blurred[i] += lag(dy, col-from) * want[(row-dy+reach*rows)%rows*cols+from]
				}
			}
		}
		eachTwin(func() {
			system, got := NewToeplitz(kernel, rows, cols), slices.Clone(blurred)
			system.Solve(got, check.Random(system.WorkLen(), 3))
			if d := check.Distance(got, want); d > 1e-3 {
				t.Errorf("%v, assembly %t: off by %g", size, vec.Assembly, d)
			}
		})
	}
}

func TestDeconvolveFollowsItsFormula(t *testing.T) {
	const n, weight, floor, a, b = 5 * elementLen, 0.3, 0.8, 0.5, -2
	r, v, h, penalty := check.Random(n, 1), check.Random(n, 2), check.Random(n, 3), check.Random(n, 4)
	eachTwin(func() {
		x, y := slices.Clone(r), slices.Clone(v)
		Deconvolve(x, y, x, y, h, penalty, weight, floor, a, b)
		for i := range n / 2 {
			re := i/lanes*elementLen + i%lanes
			at := func(s []float32) complex128 { return complex(float64(s[re]), float64(s[re+lanes])) }
			power := max(real(at(h)*cmplx.Conj(at(h)))+weight*real(at(penalty)), floor)
			want := (at(r) + cmplx.Conj(at(h))*at(v)) / complex(power, 0)
			if d := cmplx.Abs(at(x)-want) + cmplx.Abs(at(y)-a*at(v)-b*at(h)*want); !(d < 1e-5) {
				t.Fatalf("assembly %t: off by %g at %d", vec.Assembly, d, i)
			}
		}
	})
}

func TestAddInverseAdds(t *testing.T) {
	eachTwin(func() {
		plan, x := NewVolume(3, 10, 37), check.Random(3*10*37, 1)
		spectrum, sum, want := make([]float32, plan.Len()), check.Random(len(x), 2), check.Random(len(x), 2)
		plan.Forward(spectrum, x)
		plan.AddInverse(sum, spectrum)
		if vec.Add(want, 1, x); check.Distance(sum, want) > 1e-5 {
			t.Errorf("assembly %t: off by %g", vec.Assembly, check.Distance(sum, want))
		}
	})
}
