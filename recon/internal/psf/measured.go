package psf

import (
	"errors"
	"fmt"
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// MaxSide bounds a PSF, after its empty frame is cut away.
const MaxSide = 1025

const (
	movedFromCorner   = "The PSF had its centre in the corner, and was moved to the middle."
	removedBackground = "The PSF lay on a background of %.3g with noise of %.2g, which was removed."
)

// FromGrid makes a PSF of a user's array, whose centre is at half its size, rounded down. Channels are averaged.
func FromGrid(g *grid.Grid) (*grid.Grid, error) {
	k, _, err := prepare(g)
	return k, err
}

// Corrections tells the user what FromGrid changes in g, besides its frame and its scale. g may be nil.
func Corrections(g *grid.Grid) (notes []string) {
	if g != nil {
		_, notes, _ = prepare(g)
	}
	return notes
}

func prepare(g *grid.Grid) (k *grid.Grid, notes []string, err error) {
	if g.Im != nil || g.Frames > 1 {
		return nil, nil, errors.New("a PSF must be one real picture, not a stack or complex")
	}
	k = grid.New(1, 1, g.Rows, g.Cols)
	for channel := range g.Channels {
		vec.Add(k.Re, 1/float32(g.Channels), g.Plane(0, channel))
	}
	if sum := total(k.Re); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return nil, nil, errors.New("the PSF holds NaN or infinity")
	}
	if inCorner(k) {
		k, notes = unwrap(k), append(notes, movedFromCorner)
	}
	if level, noise, found := background(k); found {
		isolate(k, level, noise)
		notes = append(notes, fmt.Sprintf(removedBackground, level, noise))
	}
	if total(k.Re) <= 0 {
		return nil, nil, errors.New("the PSF's values must add up to more than zero")
	}
	centre, found := offCentre(k)
	if found {
		notes = append(notes, fmt.Sprintf("The PSF lay away from the middle of its frame: its centre was taken at column %d, row %d.", centre.X, centre.Y))
	} else {
		centre, notes = middle(k), append(notes, halfShift(k)...)
	}
	reach := extent(k, centre)
	if 2*max(reach.X, reach.Y)+1 > MaxSide {
		return nil, nil, fmt.Errorf("the PSF is %d × %d, and the limit is %d a side", 2*reach.Y+1, 2*reach.X+1, MaxSide)
	}
	return cut(k, centre, reach), notes, nil
}

// Tidy returns k with odd sides, no empty frame and a sum of 1. The centre stays where it is.
func Tidy(k *grid.Grid) *grid.Grid { return cut(k, middle(k), extent(k, middle(k))) }

// extent returns how far from centre k has values that count.
func extent(k *grid.Grid, centre image.Point) (reach image.Point) {
	negligible := float32(1e-9 * total(k.Re))
	for i, value := range k.Re {
		if value > negligible || value < -negligible {
			y, x := i/k.Cols-centre.Y, i%k.Cols-centre.X
			reach = image.Pt(max(reach.X, x, -x), max(reach.Y, y, -y))
		}
	}
	return reach
}

func cut(k *grid.Grid, centre, reach image.Point) *grid.Grid {
	sum, part := total(k.Re), grid.New(1, 1, 2*reach.Y+1, 2*reach.X+1)
	for i := range part.Re {
		at := image.Pt(i%part.Cols, i/part.Cols).Sub(reach).Add(centre)
		if at.In(image.Rect(0, 0, k.Cols, k.Rows)) {
			part.Re[i] = float32(float64(k.Re[at.Y*k.Cols+at.X]) / sum)
		}
	}
	return part
}

func total(values []float32) (sum float64) {
	for _, value := range values {
		sum += float64(value)
	}
	return sum
}
