package scene

import (
	"math"

	"resolvent/recon/grid"
)

// Head is a phantom of a head in cross-section, with folds, ventricles, and rows of dots to judge resolution by.
func Head(rows, cols int) *grid.Grid {
	return render(1, rows, cols, func(x, y float64) colour { return colour{tissue(2*x-1, 2*y-1)} })
}

func tissue(x, y float64) float64 {
	radius := math.Hypot(x/(0.72+0.04*y), y/0.9)
	switch {
	case radius > 1:
		return 0
	case radius > 0.95:
		return 0.9 + 0.3*fractalNoise(20*x, 20*y, 2)
	case radius > 0.89:
		return 0.08
	}
	const fluid, grey, white = 0.16, 0.45, 0.68
	side := math.Abs(x)
	if math.Hypot((side-0.07-1.1*(y+0.08)*(y+0.08))/0.05, (y+0.08)/0.27) < 1 {
		return fluid
	}
	for row, size := range []float64{0.022, 0.015, 0.009} {
		if side < 0.17 && math.Hypot((fraction(x/(4*size))-0.5)*4*size, y-0.27-0.07*float64(row)) < size {
			return 0.95
		}
	}
	// The distance to the nearest fold, which reaches inwards from the surface.
	fold := 0.5*math.Abs(fractalNoise(7*x+40, 7*y+40, 2)) + 0.4*max(0, 0.62-radius)
	fold = min(fold, 0.3*math.Abs(0.885-radius), 0.6*side+0.4*max(0, 0.55-radius))
	switch {
	case fold < 0.005:
		return fluid
	case fold < 0.022:
		return grey
	}
	return white + 0.08*fractalNoise(9*x, 9*y, 3)
}
