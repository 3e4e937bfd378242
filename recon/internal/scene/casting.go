package scene

import (
	"math"

	"resolvent/recon/grid"
)

// Casting is a slice through a metal part on an empty ground: a grainy body of about 0.8 with pores, denser inclusions
// and a crack. Its outline has no symmetry.
func Casting(rows, cols int) *grid.Grid {
	return render(1, rows, cols, func(x, y float64) colour { return colour{metal(2*x-1, 2*y-1)} })
}

func metal(x, y float64) float64 {
	angle := math.Atan2(y, x)
	if math.Hypot(x, y) > 0.84+0.06*math.Cos(3*angle+1)+0.03*math.Sin(2*angle) || x+0.45*y > 0.72 || x < -0.55 && math.Abs(y-0.12) < 0.1 {
		return 0
	}
	if y < -0.2 && math.Abs(x-0.1-0.3*y-0.15*fractalNoise(6*y, 2, 3)) < -0.02*(y+0.2) {
		return 0.1
	}
	const cells = 5
	i, j := int(math.Floor(cells*x)), int(math.Floor(cells*y))
	radius := 0.05 + 0.25*hash(i, j+40)
	centreX, centreY := radius+(1-2*radius)*hash(i+40, j), radius+(1-2*radius)*hash(i+80, j)
	if math.Hypot(fraction(cells*x)-centreX, fraction(cells*y)-centreY) < radius {
		switch kind := hash(i, j+80); {
		case kind < 0.4:
			return 0.1
		case kind < 0.7:
			return 1
		}
	}
	return 0.8 + 0.15*fractalNoise(8*x, 8*y, 4)
}
