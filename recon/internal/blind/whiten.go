package blind

import (
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/periodogram"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

// cellSide is about that of the squares of a sample that each get one kernel.
const cellSide = 8

// whitener says how likely each cell of a sample is under a kernel. Blurred so, a scene with a power-law spectrum and white noise
// has a known spectrum, and the filter that flattens it leaves the least where the kernel is right. The contrast and the noise
// are free in each cell, as in Chakrabarti, Zickler and Freeman, "Analyzing Spatially-varying Blur". It is safe for concurrent use.
type whitener struct {
	level
	sample   Sample
	cells    image.Point
	spectrum []float32 // of the sample, within the band
	scene    []float32 // the power of a sharp scene, which is about 1 at a quarter cycle a pixel
	band     []float32 // the weight of each frequency; they sum to 1
	valid    []float32 // 1 for each cell, or 0 where it says nothing
}

const (
	// A sharp scene's power falls with this power of the frequency, and it has the Gaussian blur of a lens, in pixels.
	sceneFall, lensWidth = 2.2, 0.5
	// The band's ends, in cycles a pixel. Below it is the scene's layout, and above it what JPEG has removed.
	bandLow, bandHigh = 0.05, 0.34
	// A real blur's zeros are filled: by a share of a Gaussian of its size, and by a share of no blur.
	envelopeShare, sharpShare = 0.02, 0.001
	// dither is noise that is taken to be added, so that an area which compression has flattened says nothing.
	dither = 0.002
)

// signalToNoise lists the ratios that are tried, at a quarter cycle a pixel.
var signalToNoise = geometricSeries(0.3, 400, 6)

func newWhitener(s Sample) *whitener {
	const border = 16 // pixels beyond each edge
	w := &whitener{level: *newLevel(s, reframe(field.Sharp(), border, border, 0, 0), &vec.Arena{}), sample: s}
	w.cells = image.Pt(s.Picture.Cols, s.Picture.Rows).Div(cellSide)
	squares := make([]float32, w.plan.Len())
	w.spectrum, w.scene, w.band = make([]float32, len(squares)), make([]float32, len(squares)), make([]float32, len(squares))
	w.plan.Each(func(re, im, ky, kx int) {
		y, x := float64(ky)/float64(w.rows), float64(min(kx, w.cols-kx))/float64(w.cols)
		frequency := math.Sqrt(x*x + y*y)
		squares[re], w.band[re] = float32(x*x+y*y), float32(ramp(frequency, bandLow/4, bandLow)*ramp(frequency, 0.5, bandHigh))
		squares[im], w.band[im] = squares[re], w.band[re]
	})
	vec.Affine(w.scene, 16, squares, 1e-3)
	vec.Pow(w.scene, w.scene, -sceneFall/2)
	vec.Scale(squares, -4*math.Pi*math.Pi*lensWidth*lensWidth, squares)
	vec.Exp(squares, squares)
	vec.Mul(w.scene, w.scene, squares)
	w.plan.Forward(w.spectrum, w.blurred)
	vec.Mul(w.spectrum, w.spectrum, w.band)
	sum := vec.Dot(w.band, w.band)
	vec.Mul(w.band, w.band, w.band)
	vec.Scale(w.band, float32(1/sum), w.band)

	w.valid = w.cellMeans(w.mask)
	step(w.valid, w.valid, 0.9)
	for i := range w.valid {
		if !image.Pt(i%w.cells.X, i/w.cells.X).In(image.Rectangle{Max: w.cells}.Inset(1)) { // the picture's edge is a sharp one
			w.valid[i] = 0
		}
	}
	return w
}

// cellMeans returns the mean of one of the level's planes in each cell.
func (w *whitener) cellMeans(plane []float32) []float32 {
	return cellMeans(plane, w.cols, image.Pt(w.sample.Picture.Cols, w.sample.Picture.Rows), w.cells)
}

// smooth returns the values of the cells, averaged over about so many about each.
func (w *whitener) smooth(values []float32, reach float64) []float32 {
	return soften(&grid.Grid{Frames: 1, Channels: 1, Rows: w.cells.Y, Cols: w.cells.X, Re: values}, reach).Re
}

// response returns the factor by which a kernel multiplies the power of each frequency.
func (w *whitener) response(kernel *grid.Grid, arena *vec.Arena) []float32 {
	l := w.level
	l.arena, l.transfer = arena, arena.Floats(w.plan.Len())
	l.transform(l.transfer, kernel)
	return l.power()
}

// costs returns each cell's negative log-likelihood under a kernel, in nats for each frequency.
func (w *whitener) costs(kernel *grid.Grid, arena *vec.Arena) []float32 {
	defer arena.Scope()()
	return w.costsOf(w.response(kernel, arena), spread(kernel), arena)
}

// envelopeCosts is costs for a scene that is as soft in each direction as the kernel would make it, but has none of its ripples.
func (w *whitener) envelopeCosts(kernel *grid.Grid, arena *vec.Arena) []float32 {
	defer arena.Scope()()
	response, lags := w.response(kernel, arena), arena.Floats(len(w.blurred))
	w.plan.Each(func(_, im, _, _ int) { response[im] = 0 })
	w.plan.Inverse(lags, response)
	vec.Mul(lags, lags, periodogram.Bell(w.rows, w.cols, envelopeReach(kernel)))
	w.plan.Forward(response, lags)
	w.plan.Each(func(re, im, _, _ int) { response[im] = response[re] })
	vec.AtLeast(response, response, 0)
	return w.costsOf(response, spread(kernel), arena)
}

// costsOf overwrites the response of a kernel of this spread.
func (w *whitener) costsOf(signal []float32, spread float64, arena *vec.Arena) []float32 {
	gaussian := psf.Gaussian.New(min(max(spread, 0.1), float64(min(w.rows, w.cols))/7)) // it must fit into the plane
	filter, spare, plane := w.response(gaussian, arena), arena.Floats(w.plan.Len()), arena.Floats(len(w.blurred))
	vec.Add(signal, envelopeShare, filter)
	vec.Affine(signal, 1, signal, sharpShare)
	vec.Mul(signal, signal, w.scene)
	best := make([]float32, len(w.valid))
	vec.Fill(best, math.MaxFloat32)
	for _, ratio := range signalToNoise {
		vec.Affine(filter, float32(ratio), signal, 1)
		vec.Log(spare, filter)
		determinant := float32(vec.Dot(spare, w.band))
		vec.Reciprocal(filter, 1, filter, 0)
		floor := float32(dither * dither * vec.Dot(filter, w.band))
		vec.Sqrt(filter, filter)
		vec.Mul(spare, filter, w.spectrum)
		w.plan.Inverse(plane, spare)
		vec.Mul(plane, plane, plane)
		variances := w.cellMeans(plane)
		vec.Affine(variances, 1, variances, floor)
		vec.Log(variances, variances)
		for i, cost := range variances {
			best[i] = min(best[i], cost+determinant)
		}
	}
	vec.Mul(best, best, w.valid)
	return best
}
