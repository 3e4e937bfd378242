package solve

import (
	"testing"

	"resolvent/recon/internal/vec"
)

func TestASpanTellsJitterFromDrift(t *testing.T) {
	for want, step := range map[Stop]func(k int) float32{
		Converged: func(k int) float32 { return 0.02 * float32(1-k%2*2) },
		Exhausted: func(int) float32 { return 0.02 },
	} {
		x := []float32{1}
		method := &Method{X: x, Step: func(k int) { x[0] += step(k) }}
		if got, err := (Loop{Iterations: 12, Tolerance: 0.01, Span: 3}).Run(t.Context(), method, &vec.Arena{}); err != nil || got.Stop != want {
			t.Errorf("want %s, got %s and %v", want, got.Stop, err)
		}
	}
}
