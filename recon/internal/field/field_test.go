package field

import (
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

func lopsided() *grid.Grid {
	return psf.Tidy(&grid.Grid{Frames: 1, Channels: 1, Rows: 3, Cols: 5, Re: []float32{0, 0, 1, 0, 0, 0, -1, 9, 2, 4, 0, 0, 0, 0, 3}})
}

func samples() map[string]*Field {
	size, bank := image.Pt(150, 97), []*grid.Grid{Sharp(), psf.Disc.New(2), psf.Motion.New(9, 30), lopsided()}
	fine := &Field{Size: size, Cells: image.Pt(18, 12), Kernels: bank}
	for i := range 18 * 12 {
		fine.Labels = append(fine.Labels, uint8((i%18/5+i/18/4)%4))
	}
	return map[string]*Field{"map": fine, "lattice": Lattice(size, image.Pt(2, 2), bank)}
}

// direct returns one pixel of the blur of a periodic plane over an area, from the definition.
func direct(f *Field, x []float32, area image.Rectangle, p image.Point) (sum float32) {
	tent := func(pixel, n, cell, cells int) float32 {
		at := min(max((float64(pixel)+0.5)/float64(n)*float64(cells), 0.5), float64(cells)-0.5)
		return float32(max(0, 1-math.Abs(at-float64(cell)-0.5)))
	}
	for cell, label := range f.Labels {
		share, k := tent(p.X, f.Size.X, cell%f.Cells.X, f.Cells.X)*tent(p.Y, f.Size.Y, cell/f.Cells.X, f.Cells.Y), f.Kernels[label]
		for i := 0; i < len(k.Re) && share > 0; i++ {
			from := p.Sub(image.Pt(i%k.Cols-k.Cols/2, i/k.Cols-k.Rows/2)).Mod(area).Sub(area.Min)
			sum += share * k.Re[i] * x[from.Y*area.Dx()+from.X]
		}
	}
	return sum
}

var areas = []image.Rectangle{image.Rect(-7, -5, 153, 103), image.Rect(60, 30, 80, 46)}

func TestTheOperatorIsItsDefinitionWithItsAdjointAndBound(t *testing.T) {
	for name, f := range samples() {
		for _, area := range areas {
			a := f.Operator(area, 1, &vec.Arena{})
			x, y, ax, back := check.Random(a.Len(), 1), check.Random(a.Len(), 2), make([]float32, a.Len()), make([]float32, a.Len())
			a.Forward(ax, x)
			for i := 0; i < len(ax); i += 3 {
				p := image.Pt(i%area.Dx(), i/area.Dx()).Add(area.Min)
				if want := direct(f, x, area, p); math.Abs(float64(ax[i]-want)) > 1e-4 {
					t.Fatalf("%s at %v: %g, want %g", name, p, ax[i], want)
				}
			}
			a.Adjoint(back, slices.Clone(y))
			if left, right := vec.Dot(ax, y), vec.Dot(x, back); math.Abs(left-right) > 1e-5*float64(a.Len()) {
				t.Errorf("%s: ⟨Ax, y⟩ = %g, but ⟨x, Aᵀy⟩ = %g", name, left, right)
			}
			for range 20 {
				vec.Scale(x, float32(1/math.Sqrt(vec.Dot(x, x))), x)
				a.Forward(ax, x)
				a.Adjoint(x, ax)
			}
			if largest := math.Sqrt(vec.Dot(x, x)); largest > float64(a.Bound()) {
				t.Errorf("%s: an eigenvalue of %g is above the bound %g", name, largest, a.Bound())
			}
		}
	}
}

func TestTheMetricSolvesTheNormalEquations(t *testing.T) {
	const c = 0.05
	for name, f := range samples() {
		arena := &vec.Arena{}
		a := f.Operator(areas[0], 2, arena)
		l := linop.NewTransform(linop.Gradient, a.Domain(), []float32{1, 2}, arena)
		metric, b := a.Metric(t.Context(), l, arena), check.Random(a.Len(), 3)
		x, ax, v, r, lx := arena.Floats(a.Len()), arena.Floats(a.Len()), arena.Floats(a.Len()), arena.Floats(a.Len()), arena.Floats(l.Len())
		var slopes []float64 // of ½‖Ax − b‖² + c/2·‖Lx‖²
		for range 30 {
			vec.Combine(v, 1, b, -1, ax)
			l.Forward(lx, x)
			l.Adjoint(r, lx)
			vec.Scale(r, -c, r)
			slope := make([]float32, len(x))
			a.Forward(slope, x)
			if gap := check.Distance(slope, ax); gap > 1e-3 {
				t.Fatalf("%s: Ax is %g off", name, gap)
			}
			a.Adjoint(slope, slices.Clone(v))
			vec.Add(slope, 1, r)
			slopes = append(slopes, math.Sqrt(vec.Dot(slope, slope)))
			metric.Descend(x, ax, v, r, c)
		}
		if left := slopes[29] / slopes[0]; left > 0.01 {
			t.Errorf("%s: %.3f of the slope is left", name, left)
		}
	}
}

func TestASheetOfEightBitsGivesTheFieldBack(t *testing.T) {
	for name, f := range samples() {
		sheet := f.Sheet()
		for i, value := range sheet.Re {
			sheet.Re[i] = float32(math.Round(255*float64(value))) / 255
		}
		back, err := FromSheet(sheet)
		if err != nil || !IsSheet(sheet) || back.Size != f.Size || back.Cells != f.Cells || !slices.Equal(back.Labels, f.Labels) {
			t.Fatalf("%s: %+v, %v", name, back, err)
		}
		if gap := check.Distance(back.Overview().Re, f.Overview().Re); gap > 0.005 || !IsSharp(back.Kernels[0]) {
			t.Errorf("%s: the kernels are %g off", name, gap)
		}
	}
}

func TestAChangedSheetIsRefused(t *testing.T) {
	for hint, change := range map[string]func(*grid.Grid){
		"version 2":             func(g *grid.Grid) { g.Re[g.Cols] = 2.0 / 255 },
		"changed or compressed": func(g *grid.Grid) { g.Re[firstRows*g.Cols] += 1.0 / 255 },
		"changed":               func(g *grid.Grid) { g.Rows, g.Re = g.Rows-1, g.Re[:len(g.Re)-g.Cols] },
		"compressed":            func(g *grid.Grid) { g.Re[0] = 0.97 },
	} {
		sheet := samples()["map"].Sheet()
		change(sheet)
		if _, err := FromSheet(sheet); !IsSheet(sheet) || err == nil || !strings.Contains(err.Error(), hint) {
			t.Errorf("%s: %v", hint, err)
		}
	}
	if IsSheet(psf.Disc.New(40)) {
		t.Error("a PSF passes for a sheet")
	}
}

func TestLargestFindsTheRectangle(t *testing.T) {
	want := image.Rect(2, 3, 9, 8)
	if got := Largest(image.Pt(40, 10), func(cell int) bool { return cell < 40 || image.Pt(cell%40, cell/40).In(want) }); got != want {
		t.Errorf("%v, want %v", got, want)
	}
}
