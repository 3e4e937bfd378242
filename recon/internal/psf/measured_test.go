package psf

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
)

// shake is a lopsided hook, which touches the border of its frame.
func shake() *grid.Grid {
	k := grid.New(1, 1, 19, 19)
	for i := range 200 {
		t := float64(i) / 200
		Splat(k, -9+14*t*t, 8*math.Sin(4*t)-0.5, float32(1+3*t))
	}
	return Tidy(k)
}

func drawn(side int, value func(y, x float64) float64) *grid.Grid {
	k := grid.New(1, 1, side, side)
	sample(k, value)
	return k
}

// framed puts k's centre at a place in an empty square, wrapping around its edges.
func framed(k *grid.Grid, side, row, col int) *grid.Grid {
	g := grid.New(1, 1, side, side)
	for i, v := range k.Re {
		g.Re[(row+i/k.Cols-k.Rows/2+side)%side*side+(col+i%k.Cols-k.Cols/2+side)%side] = v
	}
	return g
}

// apart returns the share of the light that two PSFs have in different places.
func apart(a, b *grid.Grid) (sum float64) {
	side := max(a.Rows, a.Cols, b.Rows, b.Cols)
	b = framed(b, side, side/2, side/2)
	for i, v := range framed(a, side, side/2, side/2).Re {
		sum += math.Abs(float64(v-b.Re[i])) / 2
	}
	return sum
}

func TestCleanPSFsComeThroughUnchanged(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, k := range map[string]*grid.Grid{
		"shake":         shake(),
		"shake, framed": framed(shake(), 301, 150, 150),
		"one-sided":     framed(Motion.New(12, 0), 41, 20, 26),
		"disc":          Disc.New(7),
		"Gaussian":      Gaussian.New(3),
		"diagonal":      Motion.New(25, 45),
		"box":           drawn(11, func(_, _ float64) float64 { return 1 }),
		"cut Gaussian":  drawn(15, func(y, x float64) float64 { return math.Exp(-(x*x + y*y) / 50) }),
		"heavy tail":    drawn(15, func(y, x float64) float64 { return 1 / (1 + x*x + y*y) }),
		"wide tail":     drawn(101, func(y, x float64) float64 { return math.Pow(1+(x*x+y*y)/9, -1.5) }),
		"Airy":          drawn(41, func(y, x float64) float64 { r := math.Hypot(y, x) + 1e-9; return math.Pow(math.J1(r)/r, 2) }),
		"ring":          drawn(21, func(y, x float64) float64 { return max(0, 2-math.Abs(math.Hypot(y, x)-9)) }),
		"random":        drawn(13, func(_, _ float64) float64 { return random.Float64() }),
	} {
		got, err := FromGrid(k)
		if notes := Corrections(k); err != nil || notes != nil || !slices.Equal(got.Re, Tidy(k).Re) {
			t.Errorf("%s was changed: %q, %v", name, notes, err)
		}
	}
}

func TestMeasuredPSFsAreCorrected(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	measured := func(g *grid.Grid, level, noise float64) *grid.Grid {
		peak := float64(slices.Max(g.Re))
		for i, v := range g.Re {
			g.Re[i] = float32(1000 * (float64(v)/peak + level + noise*random.NormFloat64()))
		}
		return g
	}
	for name, k := range map[string]*grid.Grid{"shake": shake(), "disc": Disc.New(4), "Gaussian": Gaussian.New(2), "streak": Motion.New(9, 0)} {
		side := max(k.Rows, k.Cols)
		for _, c := range []struct {
			g         *grid.Grid
			note      string
			tolerance float64
		}{
			{framed(k, 64, 0, 0), "corner", 1e-6},
			{framed(k, 33, 0, 0), "corner", 1e-6},
			{measured(framed(k, side+2, side/2+1, side/2+1), 0.05, 0), "background", 1e-4},
			{measured(framed(k, 41, 20, 20), 0.1, 0.005), "background", 0.03},
			{measured(framed(k, 200, 100, 100), 0, 0.005), "background", 0.03},
			{measured(framed(k, 64, 0, 0), 0.1, 0.005), "corner", 0.03},
		} {
			got, err := FromGrid(c.g)
			if err != nil {
				t.Fatal(name, err)
			}
			notes := strings.Join(Corrections(c.g), " ")
			if d := apart(got, k); d > c.tolerance || !strings.Contains(notes, c.note) || got.Rows > side+8 {
				t.Errorf("%s in %d rows: %d rows, %.2g of the light astray, and the notes %q", name, c.g.Rows, got.Rows, d, notes)
			}
		}
	}
}

func TestAStrayPointIsCentred(t *testing.T) {
	got, err := FromGrid(framed(Disc.New(3), 1200, 40, 900))
	if err != nil || apart(got, Disc.New(3)) > 1e-6 {
		t.Errorf("got %v and %v", got, err)
	}
}
