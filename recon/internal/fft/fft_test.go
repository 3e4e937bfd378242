package fft

import (
	"flag"
	"math"
	"math/cmplx"
	"runtime"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/vec"
)

// testSizes meets every radix, Bluestein's algorithm and every width of edge, both down and across.
func testSizes() [][2]int {
	sizes := [][2]int{
		{230, 218}, {368, 77}, {256, 256}, {1024, 24}, {9, 1000}, {4001, 2}, {3, 4001}, {67, 67}, {61 * 7, 17},
	}
	for n := 1; n <= 130; n++ {
		sizes = append(sizes, [2]int{1, n}, [2]int{n, 1}, [2]int{n, 131 - n})
	}
	return sizes
}

func TestAgainstGonum(t *testing.T) {
	for _, size := range testSizes() {
		for _, s := range subjects(size[0], size[1], 1) {
			s.check(t)
		}
	}
}

func TestAssemblyMatchesGo(t *testing.T) {
	if !vec.Assembly {
		t.Skip("no assembly")
	}
	defer func() { vec.Assembly = true }()
	for _, size := range testSizes() {
		for _, s := range subjects(size[0], size[1], 1) {
			results := func(assembly bool) []float32 {
				vec.Assembly = assembly
				spectrum, re, im := make([]float32, s.len), make([]float32, len(s.re)), make([]float32, len(s.im))
				s.forward(spectrum, s.re, s.im)
				filtered, filter := make([]float32, s.len), noise(s.len, 2)
				Mul(filtered, spectrum, filter)
				MulConj(filtered, filtered, filter)
				s.inverse(re, im, filtered)
				return slices.Concat(spectrum, re, im)
			}
			if d := check.Distance(results(true), results(false)); d > tolerance {
				t.Fatalf("%s %v: off by %g", s.name, size, d)
			}
		}
	}
}

func TestNaNReachesEverySample(t *testing.T) {
	for _, s := range subjects(40, 42, 1) {
		spectrum := make([]float32, s.len)
		s.re[77] = nan
		s.forward(spectrum, s.re, s.im)
		if s.inverse(s.re, s.im, spectrum); slices.ContainsFunc(s.re, func(v float32) bool { return v == v }) {
			t.Errorf("%s: a sample is still a number", s.name)
		}
	}
}

func TestAnySize(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		side := rapid.IntRange(1, 150)
		for _, s := range subjects(side.Draw(t, "rows"), side.Draw(t, "cols"), rapid.Uint64().Draw(t, "seed")) {
			s.check(t)
		}
	})
}

func TestParseval(t *testing.T) {
	square := func(re, im float32) float64 { return float64(re*re + im*im) }
	for _, s := range slices.Concat(subjects(48, 35, 2), subjects(109, 46, 2)) {
		var before, after float64
		for i := range s.re {
			before += square(s.re[i], s.im[i])
		}
		spectrum := make([]float32, s.len)
		s.forward(spectrum, s.re, s.im)
		s.each(func(re, im, ky, _ int) {
			after += square(spectrum[re], spectrum[im])
			if mirror := (s.rows - ky) % s.rows; mirror >= s.height {
				after += square(spectrum[re], spectrum[im])
			}
		})
		if !(math.Abs(after/before-1) < 1e-6) {
			t.Errorf("%s %d×%d: energy %g became %g", s.name, s.rows, s.cols, before, after)
		}
	}
}

func TestSameBytesOnAnyThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, s := range subjects(300, 268, 3) {
		if s.len < parallelLen {
			t.Fatal("the plane is too small to be shared out")
		}
		results := func() []float32 {
			spectrum, re, im := make([]float32, s.len), make([]float32, len(s.re)), make([]float32, len(s.im))
			s.forward(spectrum, s.re, s.im)
			s.inverse(re, im, slices.Clone(spectrum))
			return slices.Concat(spectrum, re, im)
		}
		runtime.GOMAXPROCS(1)
		want := results()
		runtime.GOMAXPROCS(4)
		check := func() {
			if !slices.EqualFunc(results(), want, func(a, b float32) bool { return math.Float32bits(a) == math.Float32bits(b) }) {
				t.Errorf("%s: the result depends on the threads", s.name)
			}
		}
		check()
		var callers sync.WaitGroup
		for range 3 {
			callers.Go(check)
		}
		callers.Wait()
	}
}

func TestNoAllocations(t *testing.T) {
	if race {
		t.Skip("the race detector makes sync.Pool drop its contents")
	}
	for _, s := range slices.Concat(subjects(23, 67, 4), subjects(256, 256, 4)) {
		spectrum := make([]float32, s.len)
		allocations := testing.AllocsPerRun(10, func() {
			s.forward(spectrum, s.re, s.im)
			s.inverse(s.re, s.im, spectrum)
		})
		if allocations != 0 {
			t.Errorf("%s %d×%d: %g allocations", s.name, s.rows, s.cols, allocations)
		}
	}
}

func TestProducts(t *testing.T) {
	p := NewComplex(11, 5)
	a, b := noise(p.Len(), 5), noise(p.Len(), 6)
	for name, c := range map[string]struct {
		product func(dst, a, b []float32)
		want    func(a, b complex128) complex128
	}{
		"Mul":     {Mul, func(a, b complex128) complex128 { return a * b }},
		"MulConj": {MulConj, func(a, b complex128) complex128 { return a * cmplx.Conj(b) }},
	} {
		apart, overA, overB := make([]float32, p.Len()), slices.Clone(a), slices.Clone(b)
		c.product(apart, a, b)
		c.product(overA, overA, b)
		c.product(overB, a, overB)
		if !slices.Equal(overA, apart) || !slices.Equal(overB, apart) {
			t.Errorf("%s differs in place", name)
		}
		p.Each(func(re, im, ky, kx int) {
			got, want := complexOf(apart[re], apart[im]), c.want(complexOf(a[re], a[im]), complexOf(b[re], b[im]))
			if !near(got, want) {
				t.Errorf("%s at (%d, %d) is %v, want %v", name, ky, kx, got, want)
			}
		})
	}
}

func TestGood(t *testing.T) {
	for n, want := range map[int]int{0: 8, 8: 8, 9: 16, 50: 64, 210: 216, 230: 240, 257: 288, 990: 1024, 4001: 4096} {
		if got := Good(n); got != want {
			t.Errorf("Good(%d) = %d, want %d", n, got, want)
		}
	}
	for n := 1; n < 5000; n++ {
		size := Good(n)
		slow := slices.ContainsFunc(radices(size), func(r int) bool { return r > 5 && r != 8 })
		if size < n || size%8 != 0 || slow || Good(size) != size || size < Good(n-1) {
			t.Fatalf("Good(%d) = %d", n, size)
		}
	}
}

func TestWrongSizesPanic(t *testing.T) {
	p := NewReal(4, 4)
	for name, misuse := range map[string]func(){
		"no rows":        func() { NewComplex(0, 4) },
		"short plane":    func() { p.Forward(make([]float32, p.Len()), make([]float32, 15)) },
		"short spectrum": func() { p.Inverse(make([]float32, 16), make([]float32, 16)) },
		"mixed spectra":  func() { Mul(make([]float32, 16), make([]float32, 16), make([]float32, 32)) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			misuse()
		})
	}
}
