package deblur

import (
	"fmt"
	"image"
	"slices"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// residualFilter leaves of a plane what no scene under the blur would give: noise, and outliers.
type residualFilter struct {
	kernel *linop.Kernel
	size   image.Point
	peak   float32 // of what it leaves of a lone pixel of 1
}

const (
	// residualWeight is that of the Tikhonov solution whose residual it is. More lets more of a lamp's streak through.
	residualWeight = 2e-3
	// outlying is how many standard deviations of the residual an outlier stands out, at least.
	outlying = 8
	// unblurred is the part of a lone pixel's residual that it must have. A star's image or a streak has far less.
	unblurred = 0.5
	// clustered is the share of an outlier's excess from which a neighbour is one too.
	clustered = 0.4
	// reach is the radius of the square against whose median a pixel is judged.
	reach = 2
)

func newResidualFilter(blur *linop.Kernel, size image.Point) *residualFilter {
	kernel, peak := blur.Residual(residualWeight)
	return &residualFilter{kernel, size, peak}
}

func (r *residualFilter) of(plane []float32, arena *vec.Arena) []float32 {
	left := arena.Floats(len(plane))
	linop.NewConvolution(r.kernel, 1, arena).Forward(left, plane)
	return left
}

// dropOutliers gives no weight to the pixels within an area that are too sharp to have come through the lens, such as hot,
// dead or struck ones, and sets their channels to their neighbours' median. It returns those pixels.
func (r *residualFilter) dropOutliers(channels, weights []float32, within image.Rectangle, amplitudes bool, arena *vec.Arena) (dropped []image.Point) {
	defer arena.Scope()()
	n, width := len(weights), r.size.X
	light, deviance := arena.Floats(n), arena.Floats(n)
	for plane := range slices.Chunk(channels, n) {
		if amplitudes {
			vec.MulAdd(light, plane, plane, 1, light)
		} else {
			vec.Add(light, 1, plane)
		}
	}
	left := r.of(light, arena)
	if vec.Mul(deviance, left, left); amplitudes { // the variance then goes with the light
		vec.Div(deviance, deviance, light)
	}
	const upperDecile = 2.71 // of a standard normal number's square; below it, JPEG leaves many pixels without noise
	limit := outlying * outlying * max(vec.Quantile(deviance, 0.9)/upperDecile, leastNoise*leastNoise)

	var window [(2*reach + 1) * (2*reach + 1)]float32
	median := func(plane []float32, at int) (middle, quartiles float32) {
		for row := range 2*reach + 1 {
			copy(vec.Part(window[:], row, 2*reach+1), plane[at+(row-reach)*width-reach:])
		}
		slices.Sort(window[:])
		return window[len(window)/2], window[len(window)*3/4] - window[len(window)/4]
	}
	within = within.Intersect(image.Rectangle{Max: r.size}.Inset(reach))
	drop := func(p image.Point) {
		at := p.Y*width + p.X
		weights[at], dropped = 0, append(dropped, p)
		for plane := range slices.Chunk(channels, n) {
			plane[at], _ = median(plane, at)
		}
	}
	for row := within.Min.Y; row < within.Max.Y; row++ {
		for col, value := range deviance[row*width:][within.Min.X:within.Max.X] {
			if value <= limit {
				continue
			}
			p, at := image.Pt(within.Min.X+col, row), row*width+within.Min.X+col
			ground, quartiles := median(light, at)
			excess := light[at] - ground
			if share := left[at] / (r.peak * excess); !(share > unblurred && share < 1/unblurred) || excess*excess < 4*quartiles*quartiles {
				continue
			}
			for i := range 9 { // in a cluster, one pixel's residual may cancel another's
				if q := p.Add(image.Pt(i%3-1, i/3-1)); q.In(within) && weights[q.Y*width+q.X] > 0 && (light[q.Y*width+q.X]-ground)/excess > clustered {
					drop(q)
				}
			}
		}
	}
	return dropped
}

func outliersNote(count int) string {
	return fmt.Sprintf("Pixels too sharp to have come through the lens, such as hot ones, were left out: %d.", count)
}
