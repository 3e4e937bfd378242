package blind

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

func TestProjectAgreesWithBisection(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, limit := rapid.SliceOfN(rapid.Float32Range(-1, 1), 1, 40).Draw(t, "x"), rapid.Float32Range(1, 2).Draw(t, "limit")
		want, low, high := make([]float32, len(x)), float32(0), float32(1)
		for range 30 {
			for i := range x {
				want[i] = max(0, x[i]-(low+high)/2)
			}
			if total(want) > limit {
				low = (low + high) / 2
			} else {
				high = (low + high) / 2
			}
		}
		if project(x, limit); check.Distance(x, want) > 3e-3 {
			t.Fatalf("got %v, want %v", x, want)
		}
	})
}

func TestTheKernelStepRecoversTheBlurOfKnownEdges(t *testing.T) {
	truth := hook(7)
	l := newLevel(photograph(harbour(), truth, 0), reframe(psf.Gaussian.New(1), 6, 6, 0, 0), &vec.Arena{})
	for i, value := range harbour().Re {
		row, col := i/harbour().Cols-truth.Rows/2, i%harbour().Cols-truth.Cols/2
		l.latent[(row+l.rows)%l.rows*l.cols+(col+l.cols)%l.cols] = value
	}
	l.keepEdges(1e-12)
	for range 10 {
		l.fitKernel(2, 0)
	}
	if d := check.Distance(l.kernel.Re, reframe(truth, 6, 6, 0, 0).Re); d > 0.06*float64(slices.Max(truth.Re)) {
		t.Errorf("off by %g", d)
	}
}

func TestPruneDropsHazeAndSpecks(t *testing.T) {
	k, want := grid.New(1, 1, 5, 15), make([]float32, 75)
	vec.Fill(k.Re, 0.001)
	k.Re[31], k.Re[32], k.Re[37], k.Re[43] = 4, 4, 2, 0.6
	want[31], want[32], want[37] = 0.4, 0.4, 0.2
	if scatter := prune(k, 0.03, 0.1); check.Distance(k.Re, want) > 2e-3 || math.Abs(scatter-0.06) > 0.005 {
		t.Errorf("scatter %g, kernel %v", scatter, k.Re)
	}
}

func TestResamplingScalesAGaussian(t *testing.T) {
	for want, k := range map[float64]*grid.Grid{3: enlarge(psf.Gaussian.New(2), 1.5), 2: shrink(psf.Gaussian.New(4), 0.5)} {
		if got := spread(psf.Tidy(k)); math.Abs(got/want-1) > 0.03 {
			t.Errorf("σ is %g, want %g", got, want)
		}
	}
}

func TestSoftenSpreadsAPointByItsWidth(t *testing.T) {
	if got := spread(soften(reframe(field.Sharp(), 40, 50, 0, 0), 4)); math.Abs(got/4-1) > 0.01 {
		t.Errorf("σ is %g, want 4", got)
	}
}
