package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
)

func TestParallelDoesEveryPartOnceEvenWhenNested(t *testing.T) {
	var counts [7][50]atomic.Int32
	Parallel(len(counts), Func(func(_, i int) {
		Parallel(len(counts[i]), Func(func(_, j int) { counts[i][j].Add(1) }))
	}))
	for i := range counts {
		for j := range counts[i] {
			if n := counts[i][j].Load(); n != 1 {
				t.Fatalf("part %d, %d ran %d times", i, j, n)
			}
		}
	}
}

func TestArenaReusesAndClears(t *testing.T) {
	var a Arena
	kept := a.Floats(10)
	release := a.Scope()
	first := a.Floats(10)
	first[3] = 1
	release()
	second := a.Floats(9)
	if &second[0] != &first[0] || &second[0] == &kept[0] || second[3] != 0 {
		t.Errorf("want the released buffer again, cleared; got %v", second)
	}
}

func TestQuantileOfALongRamp(t *testing.T) {
	ramp := make([]float32, 100000)
	for i := range ramp {
		ramp[i] = 1 - float32(i)/float32(len(ramp))
	}
	for _, fraction := range []float64{0, 0.1, 0.5, 1} {
		if got := Quantile(ramp, fraction); math.Abs(float64(got)-fraction) > 1e-3 {
			t.Errorf("quantile %g is %g", fraction, got)
		}
	}
}

func TestQuantileAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		x, fraction := make([]float32, 1+random.IntN(60)), random.Float64()
		for i := range x {
			x[i] = float32(random.IntN(20))
		}
		if got, want := Quantile(x, fraction), slices.Sorted(slices.Values(x))[int(fraction*float64(len(x)-1)+0.5)]; got != want {
			t.Fatalf("at %g of %v: %g, want %g", fraction, x, got, want)
		}
	}
}
