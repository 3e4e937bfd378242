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

func measurements(rows, cols int) map[string]Measurement {
	arena := &vec.Arena{}
	blur := NewConvolution(NewKernel(lopsided(3, 4), rows, cols), 4, arena)
	return map[string]Measurement{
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
	all["weighted"] = Weighted{all["convolution"], lopsided(rows, cols).Re}
	for i, factor := range all["weighted"].(Weighted).Factors {
		all["weighted"].(Weighted).Factors[i] = min(factor*float32(rows*cols), 1)
	}
	for _, f := range allFilters {
		all[f.Name] = NewTransform(f, Shape{2, rows, cols}, []float32{1, 2}, &vec.Arena{})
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
			ax := apply(op, x)
			op.Adjoint(back, slices.Clone(y))
			if left, right := vec.Dot(ax, y), vec.Dot(x, back); math.Abs(left-right) > 1e-5*math.Sqrt((1+vec.Dot(ax, ax))*vec.Dot(y, y)) {
				t.Fatalf("%s: ⟨Ax, y⟩ = %g, ⟨x, Aᵀy⟩ = %g", name, left, right)
			}
			for range 5 {
				op.Adjoint(x, ax)
				vec.Scale(x, 1/op.Bound(), x)
				ax = apply(op, x)
			}
			if got, bound := vec.Dot(ax, ax), float64(op.Bound())*vec.Dot(x, x); got > 1.001*bound+1e-12 {
				t.Fatalf("%s: ‖Ax‖² = %g exceeds the bound %g", name, got, bound)
			}
		}
	})
}

func TestStripsMatchTheWholeTransform(t *testing.T) {
	for _, shape := range []Shape{{2, 1, 3}, {1, 5, 4}, {3, 67, 700}} {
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
	for _, f := range allFilters {
		l := NewTransform(f, Shape{1, rows, cols}, nil, &vec.Arena{})
		for k := range rows * cols {
			x, got := make([]float32, rows*cols), make([]float32, rows*cols)
			for i := range x {
				x[i] = float32(math.Cos(2 * math.Pi * (float64(k/cols*(i/cols))/rows + float64(k%cols*(i%cols))/cols)))
			}
			l.Adjoint(got, apply(l, x))
			vec.Scale(x, f.Symbol(secondDifference(rows)[k/cols], secondDifference(cols)[k%cols]), x)
			if d := check.Distance(got, x); d > 1e-4 {
				t.Fatalf("%s at frequency %d, %d: off by %g", f.Name, k/cols, k%cols, d)
			}
		}
	}
}

func TestBlurOfAPointIsThePSF(t *testing.T) {
	psf, point := lopsided(3, 4), make([]float32, 9*11)
	point[4*11+5] = 1
	got := apply(NewConvolution(NewKernel(psf, 9, 11), 1, &vec.Arena{}), point)
	for row := range 3 {
		if d := check.Distance(got[(3+row)*11+3:][:4], vec.Part(psf.Re, row, 4)); d > 1e-6 {
			t.Errorf("row %d is off by %g", row, d)
		}
	}
}

func TestMetricsDescendAndKeepBxCurrent(t *testing.T) {
	const c = 0.3
	for name, b := range measurements(10, 13) {
		for _, f := range allFilters {
			l := NewTransform(f, b.Domain(), []float32{1, 2, 2, 1}, &vec.Arena{})
			x := check.Random(b.Domain().Len(), 1)
			bx, metric, last := apply(b, x), b.Metric(l), math.Inf(1)
			for range 4 { // on ‖Bx‖² + c‖Lx‖²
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
					t.Fatalf("%s with %s: Bx is off by %g", name, f.Name, d)
				}
			}
		}
	}
}
