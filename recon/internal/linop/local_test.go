package linop

import (
	"image"
	"math"
	"math/cmplx"
	"testing"

	"pgregory.net/rapid"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/vec"
)

var someAngles = []float64{0, 0.3, math.Pi / 4, 1.2, math.Pi / 2, 2, 2.9, -2.5}

func locals(rows, cols int) map[string]Local {
	masks := unitMaps(1, rows, cols)
	masks.Frames, masks.Channels = 4, 1
	return map[string]Local{
		"radon":       NewRadon(rows, cols, rows+2, someAngles),
		"diffraction": NewDiffraction(masks, 2*rows, cols+3),
	}
}

func TestAnAreaMatchesItsPartOfTheWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(1, 12).Draw(t, "rows"), rapid.IntRange(1, 12).Draw(t, "cols")
		left, top := rapid.IntRange(-1, cols-1).Draw(t, "left"), rapid.IntRange(-1, rows-1).Draw(t, "top")
		area := image.Rect(left, top, rapid.IntRange(max(left, 0)+1, cols+1).Draw(t, "right"), rapid.IntRange(max(top, 0)+1, rows+1).Draw(t, "bottom"))
		for name, op := range locals(rows, cols) {
			x, patch, back := make([]float32, rows*cols), make([]float32, area.Dx()*area.Dy()), make([]float32, rows*cols)
			each := func(visit func(inPlane, inPatch int)) {
				for i := range x {
					if p := image.Pt(i%cols, i/cols); p.In(area) {
						visit(i, (p.Y-top)*area.Dx()+p.X-left)
					}
				}
			}
			each(func(i, j int) { x[i], patch[j] = float32(1+j%3), float32(1+j%3) })
			y, want := check.Random(op.Len(), 1), apply(op, x)
			if radon, ok := op.(*Radon); ok {
				for i, value := range want {
					if from, to := radon.Shadow(i/radon.lines, area); value != 0 && (i%radon.lines < from || i%radon.lines >= to) {
						t.Fatalf("sample %d lies outside the shadow", i)
					}
				}
			}
			vec.Add(want, 1, y)
			if op.AddFrom(y, patch, area); check.Distance(y, want) > 1e-4 {
				t.Fatalf("%s: AddFrom is off by %g", name, check.Distance(y, want))
			}
			op.AdjointOn(patch, y, area)
			op.Adjoint(back, y)
			each(func(i, j int) {
				if math.Abs(float64(back[i]-patch[j])) > 1e-3 {
					t.Fatalf("%s: AdjointOn gives %g, want %g", name, patch[j], back[i])
				}
			})
		}
	})
}

// The plane is large enough to be shared among threads.
func TestRadonOfAGaussianIsAGaussian(t *testing.T) {
	const rows, cols, lines, sigma, right, up = 150, 130, 101, 6.0, 11, 17
	x := make([]float32, rows*cols)
	for i := range x {
		dx, dy := float64(i%cols)-(cols-1)/2.0-right, (rows-1)/2.0-float64(i/cols)-up
		x[i] = float32(math.Exp(-(dx*dx + dy*dy) / (2 * sigma * sigma)))
	}
	for i, got := range apply(NewRadon(rows, cols, lines, someAngles), x) {
		sin, cos := math.Sincos(someAngles[i/lines])
		d := float64(i%lines) - (lines-1)/2 - right*cos - up*sin
		if want := sigma * math.Sqrt(2*math.Pi) * math.Exp(-d*d/(2*sigma*sigma)); math.Abs(float64(got)-want) > 0.06 {
			t.Fatalf("line %d at %g: %g, want %g", i%lines, someAngles[i/lines], got, want)
		}
	}
}

func TestDiffractionIsTheCentredTransform(t *testing.T) {
	d, x := locals(3, 4)["diffraction"].(*Diffraction), check.Random(12, 1)
	y := apply(d, x)
	for i := range len(y) / 2 {
		k, ky, kx := i/42, i%42/7-3, i%7-3
		var want complex128
		for j, value := range x {
			mask := complex(float64(d.masks.Plane(k, 0)[j]), float64(d.masks.ImagPlane(k, 0)[j]))
			want += mask * cmplx.Rect(float64(value)/math.Sqrt(42), -2*math.Pi*(float64(ky*(j/4))/6+float64(kx*(j%4))/7))
		}
		if got := complex(float64(y[i]), float64(y[len(y)/2+i])); cmplx.Abs(got-want) > 1e-5 {
			t.Fatalf("sample %d: %g, want %g", i, got, want)
		}
	}
}

func BenchmarkRadon(b *testing.B) {
	angles := make([]float64, 360)
	for i := range angles {
		angles[i] = float64(i) * math.Pi / 360
	}
	r := NewRadon(256, 256, 256, angles)
	x, y := check.Random(256*256, 1), check.Random(r.Len(), 1)
	b.Run("forward", func(b *testing.B) {
		for b.Loop() {
			r.Forward(y, x)
		}
	})
	b.Run("adjoint", func(b *testing.B) {
		for b.Loop() {
			r.Adjoint(x, y)
		}
	})
}
