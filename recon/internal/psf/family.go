// Package psf makes point spread functions: from a few numbers, from a microscope's optics, or from what was measured or drawn.
//
// A PSF is a grid of one channel with odd sides, centred, that sums to 1. Its frames are the planes of a volume.
package psf

import (
	"fmt"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
)

// Family is a kind of blur that a few numbers describe.
type Family struct {
	param.Entry
	// Describe puts the numbers into words.
	Describe func(numbers []float64) string

	radius func(size float64) float64
	draw   func(k *grid.Grid, numbers []float64)
}

// Families is the catalogue.
var Families = []*Family{Disc, Gaussian, Motion}

// New returns the family's PSF with these numbers.
func (f *Family) New(numbers ...float64) *grid.Grid {
	side := 2*int(math.Ceil(f.radius(numbers[0]))) + 1
	k := grid.New(1, 1, side, side)
	f.draw(k, numbers)
	return Tidy(k)
}

// Disc is defocus: each pixel is weighted by the area that the disc covers.
var Disc = &Family{
	Entry: param.Entry{Name: "disc", Title: "Out of focus", Help: "Points of light have become discs.", Params: []param.Param{
		{Name: "radius", Title: "Radius", Help: "In pixels.", Kind: param.Number, Default: "3", Min: 0.1, Max: 200},
	}},
	Describe: func(n []float64) string { return fmt.Sprintf("defocus, radius %.1f px", n[0]) },
	radius:   func(radius float64) float64 { return radius },
	draw: func(k *grid.Grid, n []float64) {
		const strips = 32
		sample(k, func(y, x float64) (area float64) {
			for i := range strips {
				across := x + (float64(i)+0.5)/strips - 0.5
				half := math.Sqrt(max(0, n[0]*n[0]-across*across))
				area += max(0, min(y+0.5, half)-max(y-0.5, -half))
			}
			return area
		})
	},
}

// Gaussian is sampled out to three standard deviations.
var Gaussian = &Family{
	Entry: param.Entry{Name: "gaussian", Title: "Soft", Help: "An even softness, as from a lens, haze or a scanner.", Params: []param.Param{
		{Name: "sigma", Title: "Width", Help: "The standard deviation, in pixels.", Kind: param.Number, Default: "1.5", Min: 0.1, Max: 70},
	}},
	Describe: func(n []float64) string { return fmt.Sprintf("Gaussian softness, σ %.2f px", n[0]) },
	radius:   func(sigma float64) float64 { return 3 * sigma },
	draw: func(k *grid.Grid, n []float64) {
		sample(k, func(y, x float64) float64 { return math.Exp(-(x*x + y*y) / (2 * n[0] * n[0])) })
	},
}

// Motion is a centred line, spread bilinearly.
var Motion = &Family{
	Entry: param.Entry{Name: "motion", Title: "Straight motion", Help: "Points of light have become straight streaks.", Params: []param.Param{
		{Name: "length", Title: "Length", Help: "In pixels.", Kind: param.Number, Default: "10", Min: 0.1, Max: 400},
		{Name: "degrees", Title: "Angle", Help: "In degrees, anticlockwise from the right.", Kind: param.Number, Default: "0", Min: -360, Max: 360},
	}},
	Describe: func(n []float64) string { return fmt.Sprintf("straight motion, %.1f px at %.0f°", n[0], n[1]) },
	radius:   func(length float64) float64 { return length/2 + 1 },
	draw: func(k *grid.Grid, n []float64) {
		sin, cos := math.Sincos(n[1] * math.Pi / 180)
		steps := 32 * k.Cols
		for i := range steps {
			along := n[0] * ((float64(i)+0.5)/float64(steps) - 0.5)
			Splat(k, -along*sin, along*cos, 1)
		}
	},
}

// Splat spreads weight over the four pixels around a point, given relative to the centre. It must lie inside k.
func Splat(k *grid.Grid, y, x float64, weight float32) {
	row, down := math.Modf(y + float64(k.Rows/2))
	col, right := math.Modf(x + float64(k.Cols/2))
	at := int(row)*k.Cols + int(col)
	k.Re[at] += weight * float32((1-down)*(1-right))
	k.Re[at+1] += weight * float32((1-down)*right)
	k.Re[at+k.Cols] += weight * float32(down*(1-right))
	k.Re[at+k.Cols+1] += weight * float32(down*right)
}

func sample(k *grid.Grid, value func(y, x float64) float64) {
	for i := range k.Re {
		k.Re[i] = float32(value(float64(i/k.Cols-k.Rows/2), float64(i%k.Cols-k.Cols/2)))
	}
}
