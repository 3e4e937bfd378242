// Package periodogram measures the power of a picture at each frequency, and its noise from that.
package periodogram

import (
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Plan is for patches of one size. It is safe for concurrent use.
type Plan struct {
	Rows, Cols int
	// Down and Across give each frequency in cycles a pixel. Of two opposite ones, one is left out, and so is zero.
	Down, Across []float32

	transform *fft.Real
	re, im    []int32 // where each frequency is in a spectrum
	window    []float32
	overlap   []float32 // of the window with itself, at each shift
}

// New plans for patches of this size.
func New(rows, cols int) *Plan {
	p := &Plan{Rows: rows, Cols: cols, transform: fft.NewReal(rows, cols), window: make([]float32, rows*cols)}
	most := p.transform.Len() / 2
	p.re, p.im, p.Down, p.Across = make([]int32, 0, most), make([]int32, 0, most), make([]float32, 0, most), make([]float32, 0, most)
	p.transform.Each(func(re, im, ky, kx int) {
		if 2*kx > cols {
			kx -= cols
		}
		if ky > 0 || kx > 0 {
			p.re, p.im = append(p.re, int32(re)), append(p.im, int32(im))
			p.Down, p.Across = append(p.Down, float32(ky)/float32(rows)), append(p.Across, float32(kx)/float32(cols))
		}
	})
	across := hann(cols)
	for row, weight := range hann(rows) {
		vec.Scale(vec.Part(p.window, row, cols), weight, across)
	}
	vec.Scale(p.window, float32(math.Sqrt(float64(rows*cols)/vec.Dot(p.window, p.window))), p.window)
	p.overlap = slices.Clone(p.window)
	p.autocorrelate(p.overlap, make([]float32, p.transform.Len()))
	vec.Scale(p.overlap, float32(rows*cols)/p.overlap[0], p.overlap) // and undoes the scale of the unitary transforms
	return p
}

func hann(n int) []float32 {
	window := make([]float32, n)
	for i := range window {
		window[i] = float32(1 - math.Cos(2*math.Pi*(float64(i)+0.5)/float64(n)))
	}
	return window
}

// Power returns the patch's power at each frequency. That of white noise is its variance, on average.
func (p *Plan) Power(patch []float32) []float32 {
	var sum float64
	for _, value := range patch {
		sum += float64(value)
	}
	tapered, spectrum := make([]float32, len(patch)), make([]float32, p.transform.Len())
	vec.Affine(tapered, 1, patch, -float32(sum/float64(len(patch))))
	vec.Mul(tapered, tapered, p.window)
	p.transform.Forward(spectrum, tapered)
	power := make([]float32, len(p.re))
	for i := range power {
		re, im := spectrum[p.re[i]], spectrum[p.im[i]]
		power[i] = re*re + im*im
	}
	return power
}

// leastResponse is that below which all is rounding error.
const leastResponse = 1e-7

// Response returns the factor by which psf multiplies the power at each frequency.
// The window leaks power into the zeros of a blur, and so does this.
func (p *Plan) Response(psf *grid.Grid) []float32 { return p.response(psf, p.overlap) }

// Envelope is Response without the ripples that come from parts of psf more than about reach apart.
func (p *Plan) Envelope(psf *grid.Grid, reach float64) []float32 {
	return p.response(psf, bell(p.Rows, p.Cols, reach, p.overlap[0]))
}

// Bell returns a Gaussian of this width about the origin of a periodic plane, where it is 1.
func Bell(rows, cols int, width float64) []float32 { return bell(rows, cols, width, 1) }

func bell(rows, cols int, width float64, peak float32) []float32 {
	along := func(n int) []float32 {
		values := make([]float32, n)
		for i := range values {
			values[i] = -float32(math.Pow(float64(min(i, n-i))/width, 2) / 2)
		}
		vec.AtLeast(values, values, -20)
		vec.Exp(values, values)
		return values
	}
	plane, across := make([]float32, rows*cols), along(cols)
	for row, weight := range along(rows) {
		vec.Scale(vec.Part(plane, row, cols), weight*peak, across)
	}
	return plane
}

func (p *Plan) response(psf *grid.Grid, taper []float32) []float32 {
	plane, spectrum := make([]float32, len(p.window)), make([]float32, p.transform.Len())
	for i, value := range psf.Re {
		plane[i/psf.Cols%p.Rows*p.Cols+i%psf.Cols%p.Cols] += value
	}
	p.autocorrelate(plane, spectrum)
	vec.Mul(plane, plane, taper)
	p.transform.Forward(spectrum, plane)
	response := plane[:len(p.re)]
	for i, at := range p.re {
		response[i] = spectrum[at]
	}
	vec.AtLeast(response, response, leastResponse)
	return response
}

func (p *Plan) autocorrelate(plane, spectrum []float32) {
	p.transform.Forward(spectrum, plane)
	fft.MulConj(spectrum, spectrum, spectrum)
	p.transform.Inverse(plane, spectrum)
}
