package psf

import (
	"math"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
)

func moments(k *grid.Grid) (yy, xx, xy float64) {
	for i, value := range k.Re {
		y, x, w := float64(i/k.Cols-k.Rows/2), float64(i%k.Cols-k.Cols/2), float64(value)
		yy, xx, xy = yy+w*y*y, xx+w*x*x, xy+w*x*y
	}
	return yy, xx, xy
}

func TestFamiliesHaveTheirSecondMoments(t *testing.T) {
	const line, pixel, tent = 20 * 20 / 12.0, 1 / 12.0, 1 / 6.0
	for _, c := range []struct {
		k          *grid.Grid
		yy, xx, xy float64
	}{
		{Gaussian.New(2), 4, 4, 0},
		{Disc.New(5), 25/4.0 + pixel, 25/4.0 + pixel, 0},
		{Motion.New(20, 30), line/4 + tent, line*3/4 + tent, -line * math.Sqrt(3) / 4}, // up is a lower row
	} {
		yy, xx, xy := moments(c.k)
		if max(math.Abs(yy-c.yy), math.Abs(xx-c.xx), math.Abs(xy-c.xy)) > 0.06 || math.Abs(total(c.k.Re)-1) > 1e-6 {
			t.Errorf("moments %g %g %g, want %g %g %g", yy, xx, xy, c.yy, c.xx, c.xy)
		}
	}
}

func TestAnEvenUnnormalisedPSFKeepsItsCentre(t *testing.T) {
	g := grid.New(1, 1, 8, 8)
	g.Re[4*8+4], g.Re[4*8+3] = 30, 10
	k, err := FromGrid(g)
	if err != nil || k.Rows != 1 || check.Distance(k.Re, []float32{0.25, 0.75, 0}) > 0 {
		t.Errorf("got %v, %v", k, err)
	}
}

func TestUnusablePSFsAreRefused(t *testing.T) {
	nan := grid.New(1, 1, 1, 1)
	nan.Re[0] = float32(math.NaN())
	for name, g := range map[string]*grid.Grid{"zeros": grid.New(1, 1, 3, 3), "NaN": nan, "complex": grid.NewComplex(1, 1, 3, 3)} {
		if _, err := FromGrid(g); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
