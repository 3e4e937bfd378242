package document

import (
	"math"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// White returns the value of image that is shown as white:
// 1 if the input is a picture on a scale of 0 to 1, else the largest magnitude in image.
func (d *Document) White(image *grid.Grid) float32 {
	if d.unit {
		return 1
	}
	return peak(image)
}

// onUnitScale has to guess for floating point, where noise and sharpening overshoot and a scene may be dark.
func onUnitScale(file *imageio.File) bool {
	if file.Depth == 8 || file.Depth == 16 {
		return true
	}
	if file.Grid.Im != nil {
		return false
	}
	top := peak(file.Grid)
	return top >= 0.1 && top <= 2
}

// peak returns the largest finite magnitude, or 1 if that is zero.
func peak(g *grid.Grid) float32 {
	var top float64
	for i, re := range g.Re {
		square := float64(re) * float64(re)
		if g.Im != nil {
			square += float64(g.Im[i]) * float64(g.Im[i])
		}
		if square > top && !math.IsInf(square, 1) {
			top = square
		}
	}
	if top == 0 {
		return 1
	}
	return float32(math.Sqrt(top))
}
