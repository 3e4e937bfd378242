package fringe

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/vec"
)

// logSpectrum is the power spectrum of a picture's logarithm, in which the fringes are added to the scene.
// A scene's power falls as 1/f². Once that is undone, fringes are a bright dash on a ray from the centre.
type logSpectrum struct {
	canvas
	log, power []float32 // power is indexed by ky ≤ rows/2 and kx
	lowest     float64   // the frequency below which fringes cannot be told from shading
	arena      *vec.Arena
}

func newLogSpectrum(picture *grid.Grid, arena *vec.Arena) *logSpectrum {
	c := newCanvas(picture.Rows, picture.Cols, 512, 512)
	s := &logSpectrum{canvas: c, log: arena.Floats(c.len()), power: arena.Floats((c.rows/2 + 1) * c.cols), arena: arena}
	s.lowest = max(0.01, 4/float64(min(c.height, c.width)))
	grey := scene.Grey(picture).Re
	vec.Scale(grey, 1/meanLevel(grey), grey)
	logarithm(grey)
	c.place(s.log, 1, grey)

	defer arena.Scope()()
	tapered, spectrum := arena.Floats(c.len()), arena.Floats(c.plan.Len())
	vec.Affine(grey, 1, grey, -mean(grey))
	down, across := taper(c.height), taper(c.width)
	for row, factor := range down {
		vec.Mul(c.row(tapered, row), across, grey[row*c.width:])
		vec.Scale(c.row(tapered, row), factor, c.row(tapered, row))
	}
	c.plan.Forward(spectrum, tapered)
	c.plan.Each(func(re, im, ky, kx int) {
		down, right := s.frequency(ky*c.cols + kx)
		s.power[ky*c.cols+kx] = (spectrum[re]*spectrum[re] + spectrum[im]*spectrum[im]) * float32(down*down+right*right)
	})
	return s
}

// taper is flat but for its outer eighths, as the fringes may be strongest near an edge.
func taper(n int) []float32 {
	window := make([]float32, n)
	for i := range window {
		sin := math.Sin(math.Pi / 2 * min(1, 8*(float64(min(i, n-1-i))+0.5)/float64(n)))
		window[i] = float32(sin * sin)
	}
	return window
}

func (s *logSpectrum) frequency(index int) (down, right float64) {
	kx := index % s.cols
	if 2*kx > s.cols {
		kx -= s.cols
	}
	return float64(index/s.cols) / float64(s.rows), float64(kx) / float64(s.cols)
}

// line returns the power at count frequencies, step apart from start, across fringes of that angle and offset along them.
func (s *logSpectrum) line(angle, start, step float64, count int, offset float64) []float32 {
	sin, cos := math.Sincos(angle)
	cell := func(ky, kx int) float64 {
		if ky = (ky + 2*s.rows) % s.rows; 2*ky > s.rows {
			ky, kx = s.rows-ky, -kx
		}
		return float64(s.power[ky*s.cols+(kx+2*s.cols)%s.cols])
	}
	powers := make([]float32, count)
	for i := range powers {
		f := start + float64(i)*step
		y, x := (f*cos-offset*sin)*float64(s.rows), (f*sin+offset*cos)*float64(s.cols)
		ky, kx, u, v := int(math.Floor(y)), int(math.Floor(x)), y-math.Floor(y), x-math.Floor(x)
		powers[i] = float32((1-u)*((1-v)*cell(ky, kx)+v*cell(ky, kx+1)) + u*((1-v)*cell(ky+1, kx)+v*cell(ky+1, kx+1)))
	}
	return powers
}

// resolution returns the width of a pure wave's peak, across and along fringes of that angle.
func (s *logSpectrum) resolution(angle float64) (across, along float64) {
	sin, cos := math.Sincos(angle)
	height, width := float64(s.height), float64(s.width)
	return math.Hypot(cos/height, sin/width), math.Hypot(sin/height, cos/width)
}

// inBand returns the mean power in p's band, at an offset along the fringes.
func (s *logSpectrum) inBand(p pattern, offset float64) float32 {
	across, _ := s.resolution(p.Angle)
	count := int(2*(p.High-p.Low)/across) + 1
	step := (p.High - p.Low) / float64(count)
	return mean(s.line(p.Angle, p.Low+step/2, step, count, offset))
}

// ray returns the power from the lowest frequency to the highest, and the step between them.
func (s *logSpectrum) ray(angle float64) (powers []float32, step float64) {
	across, _ := s.resolution(angle)
	return s.line(angle, s.lowest, across/2, int((0.5-s.lowest)/(across/2))+1, 0), across / 2
}

func mean(x []float32) float32 {
	var sum float64
	for _, value := range x {
		sum += float64(value)
	}
	return float32(sum / float64(len(x)))
}

// meanLevel is what a picture is divided by: its mean, or 1 if it is black.
func meanLevel(picture []float32) float32 {
	if m := mean(picture); m > 1e-30 {
		return m
	}
	return 1
}

// logarithm takes that of a picture with a mean of 1, keeping black pixels from counting for much.
func logarithm(picture []float32) {
	vec.AtLeast(picture, picture, 0)
	vec.Affine(picture, 1, picture, 0.03)
	vec.Log(picture, picture)
}
