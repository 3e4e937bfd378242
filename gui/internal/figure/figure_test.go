package figure

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
	"resolvent/recon/grid"
)

func curve(i int, objectives ...float64) Curve {
	c := Curve{Colour: Colour(i)}
	for k, objective := range objectives {
		c.Trace = append(c.Trace, recon.TracePoint{Iteration: k + 1, Seconds: float64(k + 1), Objective: objective})
	}
	return c
}

// find returns the pixels of a colour, from left to right.
func find(m *image.RGBA, colour color.Color) (points []image.Point) {
	for x := range m.Rect.Dx() {
		for y := range m.Rect.Dy() {
			if m.RGBAAt(x, y) == colour {
				points = append(points, image.Pt(x, y))
			}
		}
	}
	return points
}

func TestAFallingObjectiveIsDrawnFalling(t *testing.T) {
	for _, objectives := range [][]float64{{9, 5, 4}, {1e9, 10, 1e-9}, {1, -5, -6}, {math.Inf(1), 3, math.NaN(), 2}} {
		dst := image.NewRGBA(image.Rect(0, 0, 300, 200))
		Plot(dst, []Curve{curve(0, objectives...), curve(1), curve(2, objectives[1])}, 18, color.White)
		if line := find(dst, Colour(0)); len(line) == 0 || line[len(line)-1].Y < line[0].Y+100 {
			t.Errorf("%v: the curve does not cross the plot", objectives)
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for a, want := range map[axis][]float64{{low: 3, high: 17}: {5, 10, 15}, {low: 0.5, high: 200}: {1, 10, 100}, {low: 2, high: 2}: {2}} {
		if got := a.ticks(4); !slices.Equal(got, want) {
			t.Errorf("%v has the ticks %v, want %v", a, got, want)
		}
	}
}

func TestSheetHoldsEveryPixelAndCurve(t *testing.T) {
	g := grid.New(1, 3, 300, 500)
	g.Re[0] = 1
	p := picture.New(g)
	panel := Panel{Title: "Run", Viewport: picture.Viewport{Bounds: p.Area.Rectangle}, Stack: picture.Stack{p}, Tone: picture.Tone{White: 1}}
	traced := panel
	traced.Curve = curve(1, 3, 2, 1)
	sheet := Sheet([]Panel{panel, traced})
	dots, marks := find(sheet, color.RGBA{R: 255, A: 255}), find(sheet, Colour(1))
	if len(dots) != 2 || len(marks) == 0 || marks[len(marks)-1].X < dots[1].X+g.Cols {
		t.Errorf("want the red pixel twice, and the curve beside them; it is at %v", dots)
	}
}
