package figure

import (
	"image"
	"image/color"
	"math"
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

func TestASheetHasEqualCropsAtFullSizeWithErrorsBeneathOnOneScale(t *testing.T) {
	dotted := func(red float32) *picture.Picture {
		g := grid.New(1, 3, 300, 500)
		g.Re[0], g.Re[len(g.Re)-1] = red, 1 // red at the top left, and blue at the bottom right
		return picture.New(g)
	}
	truth, look := dotted(0), picture.Look{Tone: picture.Tone{White: 1}}
	panel := func(p *picture.Picture, score string) Panel {
		return Panel{Title: "Run", Score: score, Viewport: picture.Viewport{Bounds: p.Area.Rectangle}, Stack: picture.Stack{p}, Look: look}
	}
	errors := look.Errors(truth, 2)
	sheet := Sheet{Panels: []Panel{panel(truth, ""), panel(dotted(1), "20 dB"), panel(dotted(0.5), "26 dB")}, Errors: &errors}
	sheet.Panels[1].Curve = curve(1, 3, 2, 1)
	m := sheet.Draw()
	red, blue, marks := find(m, color.RGBA{R: 255, A: 255}), find(m, color.RGBA{B: 255, A: 255}), find(m, Colour(1))
	if len(red) != 1 || len(blue) != 3 || blue[1].Sub(red[0]) != image.Pt(499, 299) || blue[2].Sub(blue[1]) != blue[1].Sub(blue[0]) {
		t.Fatalf("the corners are at %v and %v", red, blue)
	}
	if len(marks) == 0 || marks[len(marks)-1].X < blue[2].X {
		t.Error("the plot is not beside the pictures")
	}
	for i, distance := range []float32{1, 0.5} {
		x, y := blue[i+1].X-499, blue[i+1].Y+1
		for m.RGBAAt(x, y) == (color.RGBA{255, 255, 255, 255}) {
			y++
		}
		if got, want := m.RGBAAt(x, y), errors.Colour(distance/3); got != want {
			t.Errorf("an error of %g in red has the colour %v, want %v", distance, got, want)
		}
	}
}
