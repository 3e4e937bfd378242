package vec

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var nan, inf = float32(math.NaN()), float32(math.Inf(1))

// kernels calls each kernel with the first of its slices as the destination.
var kernels = []struct {
	name   string
	slices int
	call   func(v [][]float32)
}{
	{"Fill", 1, func(v [][]float32) { Fill(v[0], 3) }},
	{"Affine", 2, func(v [][]float32) { Affine(v[0], 0.3, v[1], -2) }},
	{"Combine", 3, func(v [][]float32) { Combine(v[0], 0.3, v[1], -0.7, v[2]) }},
	{"Accumulate", 3, func(v [][]float32) { Accumulate(v[0], 0.3, v[1], -0.7, v[2]) }},
	{"Mul", 3, func(v [][]float32) { Mul(v[0], v[1], v[2]) }},
	{"MulAdd", 4, func(v [][]float32) { MulAdd(v[0], v[1], v[2], 0.3, v[3]) }},
	{"Div", 3, func(v [][]float32) { Div(v[0], v[1], v[2]) }},
	{"Reciprocal", 2, func(v [][]float32) { Reciprocal(v[0], 0.3, v[1], 2) }},
	{"Sqrt", 2, func(v [][]float32) { Sqrt(v[0], v[1]) }},
	{"AtLeast", 2, func(v [][]float32) { AtLeast(v[0], v[1], 1) }},
	{"AtMost", 2, func(v [][]float32) { AtMost(v[0], v[1], 1) }},
	{"Exp", 2, func(v [][]float32) { Exp(v[0], v[1]) }},
	{"Log", 2, func(v [][]float32) { Log(v[0], v[1]) }},
	{"Pow", 2, func(v [][]float32) { Pow(v[0], v[1], -0.3) }},
	{"ComplexMulAdd", 6, func(v [][]float32) { ComplexMulAdd(v[0], v[5], v[1], v[2], v[3], v[4], -1) }},
	{"AddSquared", 3, func(v [][]float32) { AddSquared(v[2], v[0], 0.3, v[1]) }},
	{"Reflect", 4, func(v [][]float32) {
		Reflect(v[0], v[3], v[1], v[2])
		Add(v[0], 1, v[3])
	}},
	{"KeepLong", 2, func(v [][]float32) {
		KeepLong(v[0], v[1], 2)
		Add(v[0], 1, v[1])
	}},
	{"ComplexDot", 4, func(v [][]float32) {
		if re, im := ComplexDot(v[0], v[1], v[2], v[3]); len(v[0]) > 0 {
			v[0][0] = (re + 3*im) / float32(len(v[0]))
		}
	}},
	{"Dot", 2, func(v [][]float32) {
		if sum := Dot(v[0], v[1]); len(v[0]) > 0 {
			v[0][0] = float32(sum)
		}
	}},
}

// twins runs test without the assembly and, where there is any, with it.
func twins(t *testing.T, test func(t *testing.T)) {
	t.Helper()
	defer func(was bool) { Assembly = was }(Assembly)
	for _, Assembly = range slices.Compact([]bool{false, Assembly}) {
		t.Run(fmt.Sprint("assembly=", Assembly), test)
	}
}

// operands returns slices of n numbers from 0.1 to 2.1, which lie unaligned in one buffer with gaps between.
func operands(count, n int) (v [][]float32, buffer []float32) {
	const gap = 9
	random := rand.New(rand.NewPCG(1, 2))
	for range count*(n+gap) + gap {
		buffer = append(buffer, 0.1+2*random.Float32())
	}
	for i := range count {
		v = append(v, buffer[gap+i*(n+gap):][:n:n])
	}
	return v, buffer
}

func near(got, want, absolute float32) bool {
	difference := math.Abs(float64(got) - float64(want))
	return got == want || got != got && want != want ||
		difference <= float64(absolute)+1e-6*math.Abs(float64(want)) && !math.IsInf(difference, 0)
}

func TestAssemblyMatchesGo(t *testing.T) {
	if !Assembly {
		t.Skip("no assembly")
	}
	defer func() { Assembly = true }()
	for _, k := range kernels {
		for n := range 100 {
			for _, inPlace := range []bool{false, k.slices > 1 && k.name != "ComplexMulAdd"} {
				result := func(assembly bool) []float32 {
					v, buffer := operands(k.slices, n)
					if inPlace {
						v[1] = v[0]
					}
					Assembly = assembly
					k.call(v)
					return buffer
				}
				got, want := result(true), result(false)
				for i := range want {
					if !near(got[i], want[i], 1e-6) {
						t.Fatalf("%s of %d, in place %t: %g at %d, want %g", k.name, n, inPlace, got[i], i, want[i])
					}
				}
			}
		}
	}
}

func TestNaNPropagatesFromEveryPlace(t *testing.T) {
	twins(t, func(t *testing.T) {
		const n = 43
		for _, k := range kernels {
			for source := 1; source < min(k.slices, 5); source++ {
				for i := range n {
					v, _ := operands(k.slices, n)
					v[source][i] = nan
					if k.call(v); !slices.ContainsFunc(v[0], func(x float32) bool { return x != x }) {
						t.Fatalf("%s lost the NaN at %d of source %d", k.name, i, source)
					}
				}
			}
		}
		for _, limit := range []func(_, _ []float32, _ float32){AtLeast, AtMost, Pow} {
			x := []float32{2}
			if limit(x, x, nan); x[0] == x[0] {
				t.Errorf("a NaN for the number gave %g", x[0])
			}
		}
	})
}

func TestShortSlicesPanic(t *testing.T) {
	twins(t, func(t *testing.T) {
		for _, k := range kernels {
			for short := 1; short < k.slices; short++ {
				v, _ := operands(k.slices, 16)
				v[short] = v[short][1:]
				func() {
					defer func() {
						if recover() == nil {
							t.Errorf("%s took a short slice %d", k.name, short)
						}
					}()
					k.call(v)
				}()
			}
		}
	})
}

func TestKernelsDoNotAllocate(t *testing.T) {
	twins(t, func(t *testing.T) {
		for _, k := range kernels {
			v, _ := operands(k.slices, 43)
			if n := testing.AllocsPerRun(3, func() { k.call(v) }); n != 0 {
				t.Errorf("%s: %g allocations", k.name, n)
			}
		}
	})
}

func TestDotHoldsSquaresBeyondFloat32(t *testing.T) {
	twins(t, func(t *testing.T) {
		for _, value := range []float32{1e-44, 1e-25, 0.1, 1e25, math.MaxFloat32} {
			x := slices.Repeat([]float32{value}, 100003)
			if ratio := Dot(x, x) / (float64(value) * float64(value) * float64(len(x))); !(math.Abs(ratio-1) < 1e-11) {
				t.Errorf("%g: %g times the true sum", value, ratio)
			}
		}
	})
}

func TestDifferencesOfAFlatPlaneAreZero(t *testing.T) {
	twins(t, func(t *testing.T) {
		v, _ := operands(2, 43)
		Combine(v[0], 0.3, v[1], -0.3, v[1])
		if Accumulate(v[0], 0.7, v[1], -0.7, v[1]); Dot(v[0], v[0]) != 0 {
			t.Errorf("got %v", v[0])
		}
	})
}

func TestPowersAgainstMath(t *testing.T) {
	x := []float32{0, 1, math.Nextafter32(1, 0), math.Nextafter32(1, 2), 88.7, 88.8, math.MaxFloat32, inf, nan}
	for bits := uint32(1); bits < math.Float32bits(inf); bits += 50021 {
		x = append(x, math.Float32frombits(bits))
	}
	for _, value := range x[1:] {
		x = append(x, -value)
	}
	twins(t, func(t *testing.T) {
		got := make([]float32, len(x))
		compare := func(name string, exact func(float64) float64) {
			for i, value := range x {
				want := float32(exact(float64(value)))
				flushed := got[i] == 0 && want >= 0 && want < 1.7e-38
				if !flushed && !near(got[i], want, 0) || got[i] > 0 && got[i] < 0x1p-126 {
					t.Fatalf("%s of %g is %g, want %g", name, value, got[i], want)
				}
			}
		}
		Exp(got, x)
		compare("Exp", math.Exp)
		Log(got, x)
		compare("Log", math.Log)
		for _, p := range []float32{-8, -0.95, -0.5, 0, 1e-3, 1 / 2.4, 1, 2.4, 8} {
			Pow(got, x, p)
			compare(fmt.Sprint("power ", p), func(x float64) float64 {
				if x < 0 {
					x = math.NaN()
				}
				return math.Pow(x, float64(p))
			})
		}
	})
}

func BenchmarkKernels(b *testing.B) {
	for _, k := range kernels {
		for _, n := range []int{1, Chunk - 1, Chunk} {
			b.Run(fmt.Sprintf("%s/%d", k.name, n), func(b *testing.B) {
				v, _ := operands(k.slices, n)
				for i := range v {
					v[i] = slices.Clone(v[i]) // aligned, as planes are
				}
				for b.Loop() {
					k.call(v)
				}
			})
		}
	}
}
