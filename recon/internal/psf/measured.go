package psf

import (
	"errors"
	"fmt"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// MaxSide bounds a PSF, after its empty frame is cut away.
const MaxSide = 1025

// FromGrid makes a PSF of a user's array, whose centre is at half its size, rounded down. Channels are averaged.
func FromGrid(g *grid.Grid) (*grid.Grid, error) {
	if g.Im != nil || g.Frames > 1 {
		return nil, errors.New("a PSF must be one real picture, not a stack or complex")
	}
	k := grid.New(1, 1, g.Rows, g.Cols)
	for channel := range g.Channels {
		vec.Add(k.Re, 1/float32(g.Channels), g.Plane(0, channel))
	}
	switch sum := total(k.Re); {
	case math.IsNaN(sum) || math.IsInf(sum, 0):
		return nil, errors.New("the PSF holds NaN or infinity")
	case sum <= 0:
		return nil, errors.New("the PSF's values must add up to more than zero")
	}
	if k = Tidy(k); max(k.Rows, k.Cols) > MaxSide {
		return nil, fmt.Errorf("the PSF is %d × %d, and the limit is %d a side", k.Rows, k.Cols, MaxSide)
	}
	return k, nil
}

// Tidy returns k with odd sides, no empty frame and a sum of 1. The centre stays where it is.
func Tidy(k *grid.Grid) *grid.Grid {
	sum := total(k.Re)
	negligible := float32(1e-9 * sum)
	var down, across int
	for i, value := range k.Re {
		if value > negligible || value < -negligible {
			y, x := i/k.Cols-k.Rows/2, i%k.Cols-k.Cols/2
			down, across = max(down, y, -y), max(across, x, -x)
		}
	}
	tidy := grid.New(1, 1, 2*down+1, 2*across+1)
	for i := range tidy.Re {
		row, col := i/tidy.Cols-down+k.Rows/2, i%tidy.Cols-across+k.Cols/2
		if row < k.Rows && col < k.Cols {
			tidy.Re[i] = float32(float64(k.Re[row*k.Cols+col]) / sum)
		}
	}
	return tidy
}

func total(values []float32) (sum float64) {
	for _, value := range values {
		sum += float64(value)
	}
	return sum
}
