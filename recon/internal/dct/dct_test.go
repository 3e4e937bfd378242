package dct

import (
	"math"
	"slices"
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/vec"
)

// transform is the orthonormal cosine transform of a patch by its definition, or its inverse.
func transform(x [Side * Side]float64, inverse bool) (y [Side * Side]float64) {
	var basis [Side][Side]float64
	for k := range Side {
		for i := range Side {
			entry := &basis[k][i]
			if inverse {
				entry = &basis[i][k]
			}
			*entry = math.Sqrt(float64(min(k+1, 2))/Side) * math.Cos(math.Pi*float64(k)*(float64(i)+0.5)/Side)
		}
	}
	for k := range y {
		for i, value := range x {
			y[k] += value * basis[k/Side][i/Side] * basis[k%Side][i%Side]
		}
	}
	return y
}

// reference is Apply, one whole patch at a time.
func reference(noisy, pilot []float32, cols int, variance float64, spacing, phase int) []float32 {
	rows, sum, coverage := len(noisy)/cols, make([]float32, len(noisy)), make([]float32, len(noisy))
	for row := range rows {
		for col := (3*row + phase) % min(spacing, cols); col < cols; col += spacing {
			pixel := func(i int) int { return (row+i/Side)%rows*cols + (col+i%Side)%cols }
			var patch, guide [Side * Side]float64
			for i := range patch {
				patch[i], guide[i] = float64(noisy[pixel(i)]), float64(pilot[pixel(i)])
			}
			patch, guide = transform(patch, false), transform(guide, false)
			energy := 1.0
			for k := 1; k < len(patch); k++ {
				gain := guide[k] * guide[k] / (guide[k]*guide[k] + variance)
				patch[k] *= gain
				energy += gain * gain
			}
			for i, value := range transform(patch, true) {
				sum[pixel(i)] += float32(value / energy)
				coverage[pixel(i)] += float32(1 / energy)
			}
		}
	}
	vec.Div(sum, sum, coverage)
	return sum
}

func TestBothTwinsMatchTheDefinition(t *testing.T) {
	twins := slices.Compact([]bool{false, vec.Assembly})
	for cols := 1; cols <= 26; cols++ {
		rows := 1 + cols*5%13
		noisy, pilot, got := check.Random(rows*cols, 1), check.Random(rows*cols, 2), make([]float32, rows*cols)
		filter := NewFilter(rows, cols, &vec.Arena{})
		for _, spacing := range []int{1, 2, 3, 4} {
			want := reference(noisy, pilot, cols, 0.5, spacing, cols/2)
			for _, vec.Assembly = range twins {
				filter.Apply(got, noisy, pilot, 0.5, spacing, cols/2)
				if d := check.Distance(got, want); d > 1e-5 {
					t.Errorf("%d×%d, spacing %d, assembly %t: off by %g", rows, cols, spacing, vec.Assembly, d)
				}
			}
		}
	}
}

func TestNaNPropagatesFromEitherSource(t *testing.T) {
	for source := range 2 {
		planes := [2][]float32{check.Random(400, 1), check.Random(400, 2)}
		planes[source][77] = float32(math.NaN())
		NewFilter(20, 20, &vec.Arena{}).Apply(planes[0], planes[0], planes[1], 1, 4, 0)
		if got := planes[0][78]; !math.IsNaN(float64(got)) {
			t.Errorf("source %d: the next pixel is %g", source, got)
		}
	}
}

func TestApplyDoesNotAllocate(t *testing.T) {
	filter, x := NewFilter(20, 20, &vec.Arena{}), check.Random(400, 1)
	if n := testing.AllocsPerRun(3, func() { filter.Apply(x, x, x, 1, 4, 0) }); n != 0 {
		t.Errorf("%g allocations", n)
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

func BenchmarkApply(b *testing.B) {
	const side = 512
	filter, dst := NewFilter(side, side, &vec.Arena{}), make([]float32, side*side)
	noisy, pilot := check.Random(side*side, 1), check.Random(side*side, 2)
	for b.Loop() {
		filter.Apply(dst, noisy, pilot, 1, 4, 0)
	}
}
