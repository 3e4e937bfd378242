package linop

import (
	"image"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

var allFilters = []*Filters{Pixels, Gradient, Curvature, Haar, Frame}

func lopsided(rows, cols int) *grid.Grid {
	psf := grid.New(1, 1, rows, cols)
	for i, value := range check.Random(rows*cols, 9) {
		psf.Re[i] = value * value / float32(rows*cols)
	}
	return psf
}

func unitMaps(coils, rows, cols int) *grid.Grid {
	maps := grid.NewComplex(2, 2*coils, rows, cols)
	for i, angle := range check.Random(len(maps.Re), 3) {
		if plane := i / (rows * cols); plane/(2*coils) == plane%2 { // the sets use different coils
			sin, cos := math.Sincos(float64(angle))
			maps.Re[i], maps.Im[i] = float32(cos/math.Sqrt(float64(coils))), float32(sin/math.Sqrt(float64(coils)))
		}
	}
	return maps
}

func measurements(rows, cols int) map[string]Operator {
	arena := &vec.Arena{}
	blur := NewConvolution(NewKernel(lopsided(3, 4), Shape{Rows: rows, Cols: cols}), 4, arena)
	return map[string]Operator{
		"convolution": blur,
		"reflected":   NewReflected(blur, image.Rect(cols/4, rows/3, cols, rows), arena),
		"sense":       NewSense(unitMaps(2, rows, cols), fft.NewComplex(rows, cols), arena),
	}
}

func operators(rows, cols int) map[string]Operator {
	all := map[string]Operator{}
	for name, b := range measurements(rows, cols) {
		all[name] = b
	}
	for name, l := range locals(rows, cols) {
		all[name] = l
	}
	arena, shape := &vec.Arena{}, Shape{Planes: 3, Rows: rows, Cols: cols}
	factors, volume := lopsided(rows, cols).Re, Shape{Planes: 2, Rows: rows, Cols: cols, Depth: 3}
	vec.Scale(factors, float32(rows*cols), factors)
	vec.AtMost(factors, factors, 1)
	blur := NewConvolution(NewKernel(lopsided(3, 4), shape), 3, arena)
	deep := lopsided(4, 3)
	deep.Frames, deep.Rows = 2, 2
	all["weighted blur"] = Compose(Diagonal{factors, 3}, blur, arena)
	all["colour"] = Colour{shape}
	all["amplitudes in colour"] = Compose(NewAmplitude(blur, 0, arena), Colour{shape}, arena)
	all["sense off the grid"] = scatteredSense(rows, cols)
	all["coils"] = NewCoils(unitMaps(2, rows, cols))
	all["fourier"] = NewFourier(Shape{Planes: 4, Rows: rows, Cols: cols}, fft.NewComplex(rows, cols))
	all["blur of a volume"] = NewConvolution(NewKernel(deep, volume), 2, arena)
	for _, f := range allFilters {
		all[f.Name] = NewTransform(f, Shape{Planes: 2, Rows: rows, Cols: cols}, []float32{1, 2}, arena)
		all[f.Name+" of a volume"] = NewTransform(f, volume, []float32{1, 2}, arena)
	}
	return all
}

func apply(op Operator, x []float32) []float32 {
	y := make([]float32, op.Len())
	op.Forward(y, x)
	return y
}

func TestEveryOperatorMatchesItsAdjointAndBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		for name, op := range operators(rapid.IntRange(1, 20).Draw(t, "rows"), rapid.IntRange(1, 20).Draw(t, "cols")) {
			x, y, back := check.Random(op.Domain().Len(), seed), check.Random(op.Len(), seed+1), make([]float32, op.Domain().Len())
			derivative, tolerance := apply, 1e-5
			if !IsLinear(op) {
				derivative, tolerance = differences(op.Domain(), seed+2), 5e-3
			}
			ax := derivative(op, x)
			op.Adjoint(back, slices.Clone(y))
			if left, right := vec.Dot(ax, y), vec.Dot(x, back); math.Abs(left-right) > tolerance*math.Sqrt((1+vec.Dot(ax, ax))*vec.Dot(y, y)) {
				t.Fatalf("%s: ⟨Ax, y⟩ = %g, ⟨x, Aᵀy⟩ = %g", name, left, right)
			}
			for range 5 {
				op.Adjoint(x, ax)
				vec.Scale(x, float32(math.Sqrt(float64(len(x))/(vec.Dot(x, x)+1e-30))), x)
				ax = derivative(op, x)
			}
			if got, bound := vec.Dot(ax, ax), float64(op.Bound())*vec.Dot(x, x); got > (1.001+2*tolerance)*bound+1e-12 {
				t.Fatalf("%s: ‖Ax‖² = %g exceeds the bound %g", name, got, bound)
			}
		}
	})
}

// differences returns the derivative at a bright colour image, by central differences. It leaves the operator at that image.
func differences(shape Shape, seed uint64) func(Operator, []float32) []float32 {
	at := check.Random(shape.Len(), seed)
	vec.Mul(at, at, at)
	vec.Affine(at, 1, at, 0.5)
	Colour{}.Adjoint(at, at)
	return func(op Operator, x []float32) []float32 {
		const h = 5e-3
		ahead, behind := slices.Clone(at), slices.Clone(at)
		vec.Add(ahead, h, x)
		vec.Add(behind, -h, x)
		slope := apply(op, ahead)
		vec.Combine(slope, 0.5/h, slope, -0.5/h, apply(op, behind))
		apply(op, at)
		return slope
	}
}

func TestFusedSenseIsThePlainProduct(t *testing.T) {
	const coils, rows, cols = 3, 9, 14
	maps, plan := unitMaps(coils, rows, cols), fft.NewComplex(rows, cols)
	sense := NewSense(maps, plan, &vec.Arena{})
	plain := Compose(NewFourier(Shape{Planes: 2 * maps.Channels, Rows: rows, Cols: cols}, plan), NewCoils(maps), &vec.Arena{})
	x, weights := check.Random(sense.Domain().Len(), 1), check.Random(plan.Len(), 2)
	spectra, want := apply(plain, x), make([]float32, len(x))
	if d := check.Distance(apply(sense, x), spectra); d != 0 {
		t.Errorf("off by %g", d)
	}
	Diagonal{Factors: weights, Planes: maps.Channels}.Forward(spectra, spectra)
	plain.Adjoint(want, spectra)
	if sense.Normal(weights)(x, x); check.Distance(x, want) > 1e-5 {
		t.Errorf("its normal operator is off by %g", check.Distance(x, want))
	}
}

func TestBlurOfAVolumeIsTheDirectSum(t *testing.T) {
	shape, psf := Shape{Planes: 1, Rows: 6, Cols: 7, Depth: 5}, lopsided(6, 4)
	psf.Frames, psf.Rows = 3, 2
	x, want := check.Random(shape.Len(), 1), make([]float32, shape.Len())
	for i := range want {
		for j, weight := range psf.Re {
			want[i] += weight * x[(wrap(i/42-j/8+1, 5)*6+wrap(i/7%6-j/4%2+1, 6))*7+wrap(i%7-j%4+2, 7)]
		}
	}
	if d := check.Distance(apply(NewConvolution(NewKernel(psf, shape), 1, &vec.Arena{}), x), want); d > 1e-5 {
		t.Errorf("off by %g", d)
	}
}

func TestConjugateGradientsSolveInAsManyStepsAsUnknowns(t *testing.T) {
	multiply := func(dst, x []float32) { dst[0], dst[1], dst[2] = 4*x[0]+x[1], x[0]+3*x[1]-x[2], 2*x[2]-x[1] }
	want, r, x := []float32{1, -2, 3}, make([]float32, 3), make([]float32, 3)
	multiply(r, want)
	NewConjugateGradient(3, multiply, nil, &vec.Arena{}).Solve(t.Context(), x, r, 3)
	if check.Distance(x, want) > 1e-5 {
		t.Errorf("got %v", x)
	}
}

func TestStripsMatchTheWholeTransform(t *testing.T) {
	for _, shape := range []Shape{{2, 1, 3, 0}, {1, 5, 4, 1}, {3, 67, 700, 0}, {2, 30, 90, 19}} {
		for _, f := range allFilters {
			l := NewTransform(f, shape, []float32{1, 2, 3}[:shape.Planes], &vec.Arena{})
			x, got, want := check.Random(shape.Len(), 1), make([]float32, shape.Len()), make([]float32, shape.Len())
			lx := apply(l, x)
			vec.AtLeast(lx, lx, 0.1)
			l.Adjoint(want, lx)
			vec.Scale(want, 0.5, want)
			var strips *Strips
			strips = l.InStrips(func(_, _ int, lx []float32, from, to int) {
				for at := 0; at < len(lx); at += strips.Pixels {
					vec.AtLeast(lx[at+from:at+to], lx[at+from:], 0.1)
				}
			}, &vec.Arena{})
			strips.Run(got, x, 0.5)
			if d := check.Distance(got, want); d > 1e-3 {
				t.Errorf("%s on %v in %d strips: off by %g", f.Name, shape, strips.Count, d)
			}
		}
	}
}

func TestSymbolsAreEigenvalues(t *testing.T) {
	const rows, cols = 12, 10
	for _, depth := range []int{1, 4} {
		for _, f := range allFilters {
			l, n := NewTransform(f, Shape{1, rows, cols, depth}, nil, &vec.Arena{}), depth*rows*cols
			for k := range n {
				x, got := make([]float32, n), make([]float32, n)
				for i := range x {
					turns := float64(k/(rows*cols)*(i/(rows*cols)))/float64(depth) + float64(k/cols*(i/cols))/rows + float64(k%cols*(i%cols))/cols
					x[i] = float32(math.Cos(2 * math.Pi * turns))
				}
				l.Adjoint(got, apply(l, x))
				vec.Scale(x, l.Symbol(secondDifference(depth)[k/(rows*cols)], secondDifference(rows)[k/cols%rows], secondDifference(cols)[k%cols]), x)
				if d := check.Distance(got, x); d > 1e-4 {
					t.Fatalf("%s of %d slices at frequency %d: off by %g", f.Name, depth, k, d)
				}
			}
		}
	}
}

func TestBlurOfAPointIsThePSF(t *testing.T) {
	psf, point := lopsided(3, 4), make([]float32, 9*11)
	point[4*11+5] = 1
	got := apply(NewConvolution(NewKernel(psf, Shape{Rows: 9, Cols: 11}), 1, &vec.Arena{}), point)
	for row := range 3 {
		if d := check.Distance(got[(3+row)*11+3:][:4], vec.Part(psf.Re, row, 4)); d > 1e-6 {
			t.Errorf("row %d is off by %g", row, d)
		}
	}
}

func TestMetricsDescendAndKeepAxCurrent(t *testing.T) {
	const c = 0.3
	for name, b := range measurements(10, 13) {
		for _, f := range allFilters {
			l := NewTransform(f, b.Domain(), []float32{1, 2, 2, 1}, &vec.Arena{})
			x := check.Random(b.Domain().Len(), 1)
			bx, metric, last := apply(b, x), NewMetric(t.Context(), b, l, &vec.Arena{}), math.Inf(1)
			for range 4 { // on ‖Ax‖² + c‖Lx‖²
				lx, v, r := apply(l, x), slices.Clone(bx), make([]float32, len(x))
				value := vec.Dot(bx, bx) + c*vec.Dot(lx, lx)
				if value > 0.9*last && value > 1e-6 {
					t.Fatalf("%s with %s: %g after %g", name, f.Name, value, last)
				}
				last = value
				vec.Scale(v, -1, v)
				vec.Scale(lx, -c, lx)
				l.Adjoint(r, lx)
				metric.Descend(x, bx, v, r, c)
				if d := check.Distance(bx, apply(b, x)); d > 1e-4 {
					t.Fatalf("%s with %s: Ax is off by %g", name, f.Name, d)
				}
			}
		}
	}
}
