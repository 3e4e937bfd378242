package dataterm

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

var noises = []Noise{Gaussian{}, Photons{}}

func TestSlopeProxAndCurvatureFollowTheValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		noise, b := rapid.SampledFrom(noises).Draw(t, "noise"), rapid.Float64Range(0.05, 3).Draw(t, "b")
		v, step := rapid.Float64Range(-2, 5).Draw(t, "v"), rapid.Float64Range(0, 30).Draw(t, "step")
		const h = 1e-4
		got, one := []float32{0}, func(x float64) []float32 { return []float32{float32(x)} }
		noise.Slope(got, one(v), one(b), &Room{})
		if want := (noise.Value(v+h, b) - noise.Value(v-h, b)) / (2 * h); math.Abs(float64(got[0])-want) > 1e-4 {
			t.Fatalf("slope %g, want %g", got[0], want)
		}
		if second := (noise.Value(v+h, b) - 2*noise.Value(v, b) + noise.Value(v-h, b)) / (h * h); second < 0 || second > 1.001*float64(noise.Curvature()) {
			t.Fatalf("curvature %g", second)
		}
		best, least := 0.0, math.Inf(1)
		for z := -2.0; z < 5; z += 1e-3 {
			if cost := step*noise.Value(z, b) + (z-v)*(z-v)/2; cost < least {
				best, least = z, cost
			}
		}
		if noise.Prox(got, one(v), one(b), one(step), &Room{}); math.Abs(float64(got[0])-best) > 2e-3 {
			t.Fatalf("prox %g, want %g", got[0], best)
		}
	})
}

func TestPhotonsArePoissonsLikelihood(t *testing.T) {
	const count = 7
	logLikelihood := func(mean float64) float64 { return count*math.Log(mean) - mean }
	for _, mean := range []float64{2.5, 7, 40} {
		want := (logLikelihood(count) - logLikelihood(mean)) / 4
		if got := (Photons{}).Value(math.Sqrt(mean), math.Sqrt(count)); math.Abs(got-want) > 1e-12 {
			t.Errorf("at %g: %g, want %g", mean, got, want)
		}
	}
}

func prox(t *Term, v []float32) []float32 {
	z := make([]float32, len(v))
	third := make([]float32, len(v))
	vec.Scale(third, 1.0/3, v)
	t.Prox(third, 2, third, len(v), 0.5, func(at int, _, chunk []float32) { copy(z[at:], chunk) })
	return z
}

func TestAClippedChannelIsALowerBoundAndAMissingOneNothing(t *testing.T) {
	term := New(Gaussian{}, []float32{1, 1, 1, 0.4, 1, 0.4}, []float32{0.5, 0.5, 0})
	term.Clip(1)
	v := []float32{3, 0, 0, 3, 2, 0}
	if got, want := prox(term, v), []float32{3, 0.5, 0, 1.7, 2, 0}; check.Distance(got, want) > 1e-6 {
		t.Errorf("got %v, want %v", got, want)
	}
	if got, want := term.Value(v), 0.25*(1+2.6*2.6); math.Abs(got-want) > 1e-6 {
		t.Errorf("value %g, want %g", got, want)
	}
}

func TestAnAbsorbedRotationIsThePlainProduct(t *testing.T) {
	const n = 700
	newTerm := func() *Term {
		weights := check.Random(n, 1)
		vec.AtLeast(weights, weights, 0)
		term := New(Gaussian{}, check.Random(3*n, 2), weights)
		term.Clip(0.5)
		return term
	}
	plain, fused, x, channels := newTerm(), newTerm(), check.Random(3*n, 3), make([]float32, 3*n)
	if !fused.Absorb(linop.Opponent) || New(Photons{}, x, x[:n]).Absorb(linop.Opponent) {
		t.Fatal("only Gaussian noise absorbs a rotation")
	}
	linop.Colour{}.Forward(channels, x)
	if got, want := fused.Value(x), plain.Value(channels); math.Abs(got/want-1) > 1e-5 {
		t.Errorf("value %g, want %g", got, want)
	}
	descent := func(t *Term, z []float32) []float32 {
		z = slices.Clone(z)
		t.Descent(z, z)
		return z
	}
	for name, apply := range map[string]func(*Term, []float32) []float32{"prox": prox, "descent": descent} {
		want := apply(plain, channels)
		linop.Colour{}.Adjoint(want, want)
		if d := check.Distance(apply(fused, x), want); d > 1e-5 {
			t.Errorf("%s is off by %g", name, d)
		}
	}
}

func TestAnOutlierLosesItsWeight(t *testing.T) {
	term := New(Gaussian{}, make([]float32, 6), []float32{1, 0.5, 1})
	reweigh := term.Robust(5, &vec.Arena{})
	reweigh([]float32{9, 9, 9, 9, 9, 9})
	reweigh([]float32{0, 3, 15, 0, 4, 0})
	if want := []float32{1, 0.25, 0.1}; check.Distance(term.Weights, want) > 1e-6 {
		t.Errorf("got %v, want %v", term.Weights, want)
	}
}
