package phase

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

var l1 = penalty.L1.New(param.Values{}, 1)

// small returns a model at a random image, with no penalties. Its detector misses some of the object.
func small(t *testing.T, geometry string, blockSize int) *model {
	t.Helper()
	settings := []string{"geometry", geometry}
	if geometry == "radon" {
		settings = append(settings, "lines", "7")
	}
	in := setCurvatures(t, scene.Casting(9, 11), settings...).Input
	if masks := in.Arrays["masks"]; masks != nil {
		vec.Mul(masks.Re, masks.Re, check.Random(len(masks.Re), 3))
	}
	clear(in.Arrays["support"].Re[40:47])
	s, err := read(in, nil)
	if err != nil {
		t.Fatal(err)
	}
	return newModel(s, s.geometry(), &synthesis{weights: weights{bounds: bounds{-9, 9}, mean: 0.4, penalty: l1}}, 0.1, check.Random(s.Len(), 1), blockSize)
}

// columns writes out a block's part of T = HW.
func columns(m *model, b *block) *mat.Dense {
	t := mat.NewDense(m.h.Len(), len(b.x), nil)
	for n := range b.x {
		for _, other := range m.blocks {
			clear(other.x)
		}
		b.x[n] = 1
		m.compose()
		m.updateField()
		for s, value := range m.field {
			t.Set(s, n, float64(value))
		}
	}
	return t
}

// curvature returns the largest eigenvalue of a block's normal matrix, in units of its metric.
func curvature(m *model, b *block) float64 {
	t := columns(m, b)
	t.Apply(func(_, n int, value float64) float64 { return value / math.Sqrt(float64(b.steps[n])+1e-20) }, t)
	var svd mat.SVD
	svd.Factorize(t, mat.SVDNone)
	return math.Pow(svd.Values(nil)[0], 2)
}

func TestTheFrameIsTightInBlocksOfAnySize(t *testing.T) {
	for _, size := range []int{1, 3, 11, 30, maxBlock} {
		m := small(t, "radon", size)
		want := slices.Clone(m.v)
		vec.Mul(want, want, m.support)
		if m.compose(); check.Distance(m.v, want) > 1e-5 {
			t.Errorf("blocks of %d: off by %g", size, check.Distance(m.v, want))
		}
	}
}

func TestDescentMatchesFiniteDifferences(t *testing.T) {
	for _, geometry := range geometries {
		m := small(t, geometry, 5)
		for i, b := range m.blocks {
			m.compose()
			descent := slices.Clone(m.coordinates(b).Descent())
			size := math.Sqrt(vec.Dot(descent, descent))
			const h = 0.01
			step := float32(h / (size + 1e-9))
			vec.Add(b.x, -step, descent)
			uphill := m.objective()
			vec.Add(b.x, 2*step, descent)
			if want := (uphill - m.objective()) / (2 * h); math.Abs(size-want) > 0.01*want+1e-3 {
				t.Errorf("%s, block %d: slope %g, want %g", geometry, i, size, want)
			}
		}
	}
}

func TestBlockUpdatesKeepTheFieldCurrent(t *testing.T) {
	for _, geometry := range geometries {
		m := small(t, geometry, 4)
		for _, b := range m.blocks {
			vec.Fill(b.steps, 0.02)
			m.coordinates(b).ForwardBackward(1).Update()
		}
		m.updateField()
		running := slices.Clone(m.field)
		if m.objective(); check.Distance(running, m.field) > 1e-4 {
			t.Errorf("%s: off by %g", geometry, check.Distance(running, m.field))
		}
	}
}

func TestTheMetricOfProjectionsIsThePapersSum(t *testing.T) {
	for _, jointly := range []bool{false, true} {
		m := small(t, "radon", 5)
		if err := m.h.majorise(t.Context(), m.blocks, jointly); err != nil {
			t.Fatal(err)
		}
		sizes := make([]*mat.Dense, len(m.blocks))
		for i, b := range m.blocks {
			sizes[i] = columns(m, b)
			sizes[i].Apply(func(_, _ int, value float64) float64 { return math.Abs(value) }, sizes[i])
		}
		for i, b := range m.blocks {
			want := make([]float32, len(b.x))
			for s := range m.h.Len() {
				var sum float64
				for j, other := range sizes {
					if jointly || j == i {
						sum += mat.Sum(other.RowView(s))
					}
				}
				for n := range want {
					want[n] += float32(sizes[i].At(s, n) * sum)
				}
			}
			if d := check.Distance(b.steps, want); d > 1e-4*float64(slices.Max(want)) {
				t.Fatalf("jointly %v, block %d: off by %g", jointly, i, d)
			}
		}
	}
}

func TestEveryMetricMajorisesItsBlock(t *testing.T) {
	for _, geometry := range geometries {
		for _, scaling := range []solve.Scaling{solve.PerUnknown, solve.PerBlock, solve.Uniform} {
			m := small(t, geometry, 6)
			m.setCurvatures(t.Context(), scaling, false)
			for i, b := range m.blocks {
				// PALM's constants come from power iteration, and a step of 1.9 leaves them 5% of room.
				if got := curvature(m, b); got > 1.0001 && fmt.Sprint(scaling) != "palm" || got > 2/1.9 || fmt.Sprint(scaling) == "palm" && got > 0 && got < 0.9 {
					t.Errorf("%s, %s, block %d: curvature %g", geometry, fmt.Sprint(scaling), i, got)
				}
			}
		}
	}
}

func TestProxMatchesASearch(t *testing.T) {
	p := synthesis{weights: weights{bounds: bounds{-0.2, 1.1}, hold: 0.7, mean: 0.8, weight: 0.4, penalty: l1}}
	b := small(t, "radon", 11).blocks[3]
	start := check.Random(len(b.x), 5)
	copy(b.x, start)
	vec.Fill(b.steps, 0.5)
	p.prox(b, start, 1.9)
	for i, got := range b.x {
		low, high, penalty := float32(-0.65), float32(0.65), func(x float32) float32 { return p.weight * abs(x) }
		if i < b.positions() {
			low, high, penalty = p.low, p.high, func(x float32) float32 { return p.hold * (x - p.mean) * (x - p.mean) }
		}
		best, cost := low, func(x float32) float32 { return (x-start[i])*(x-start[i])/2 + 0.95*penalty(x) }
		for x := low; x <= high; x += 1e-3 {
			if cost(x) < cost(best) {
				best = x
			}
		}
		if abs(got-best) > 2e-3 {
			t.Errorf("coefficient %d: %g, want %g", i, got, best)
		}
	}
}
