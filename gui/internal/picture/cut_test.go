package picture

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"resolvent/recon/grid"
)

func TestCutsAgreeWithTheVoxels(t *testing.T) {
	const depth = 4
	random := rand.New(rand.NewPCG(1, 0))
	g := grid.New(2*depth, 2, 5, 7)
	for i := range g.Re {
		g.Re[i] = random.Float32() - 0.5
	}
	corner := image.Pt(10, 20)
	p := NewAt(g, 0, corner)
	for _, c := range []Cut{{From: Top, Maximum: true}, {From: Front, At: 22}, {From: Front, Maximum: true}, {From: Side, At: 16}, {From: Side, Maximum: true}} {
		c.First, c.Depth = depth, depth
		want := map[image.Point]float32{}
		for i := range depth * g.Rows * g.Cols {
			x, y, z := corner.X+i%g.Cols, corner.Y+i/g.Cols%g.Rows, i/g.Cols/g.Rows
			at, behind := []image.Point{{x, y}, {x, z}, {y, z}}[c.From], []int{z, y, x}[c.From]
			value := g.Plane(depth+z, 1)[i%(g.Rows*g.Cols)]
			if old, seen := want[at]; c.Maximum && (!seen || value > old) || !c.Maximum && behind == c.At {
				want[at] = value
			}
		}
		flat := Stack{p}.Cut(c)
		if flat[0].Area.Pixels() != len(want) {
			t.Fatalf("%+v covers %v", c, flat[0].Area)
		}
		for at, value := range want {
			if got := flat.At(0, at)[1]; got != value {
				t.Errorf("%+v has %g at %v, want %g", c, got, at, value)
			}
		}
	}
	for _, c := range []Cut{{From: Front, At: 19, Depth: depth}, {Maximum: true, First: 6, Depth: depth}} {
		if flat := (Stack{p}).Cut(c); len(flat) > 0 {
			t.Errorf("%+v goes through %v", c, flat[0].Area)
		}
	}
}

func TestAStretchShowsTheSkyAsDarkGreyAndAgreesWithItsColourBar(t *testing.T) {
	g := grid.New(1, 1, 100, 100)
	for i := range g.Re {
		g.Re[i] = 1000 + float32(i%21)
	}
	g.Re[0], g.Re[1] = 5000, float32(math.NaN())
	levels := New(g).Levels()[1]
	look := Look{Tone: Tone{White: levels.Peak}}.Stretched(levels)
	for value, want := range map[float32]uint8{1000: 0, 1010: 31, 5000: 255, look.Value(0.6): 153} {
		if got := look.Colour(value).G; got != want {
			t.Errorf("%g is shown as %d, want %d", value, got, want)
		}
	}
}
