package fft

// Complex transforms complex planes of one size, held as separate real and imaginary parts.
type Complex struct{ plan plan }

// NewComplex plans the transform of a row-major plane. Both sizes must be positive.
func NewComplex(rows, cols int) *Complex { return &Complex{newPlan(rows, cols, rows)} }

// Len returns the number of float32s in a spectrum.
func (p *Complex) Len() int { return p.plan.spectrumLen() }

// Forward sets spectrum to the transform of re + i·im, which it leaves unchanged.
func (p *Complex) Forward(spectrum, re, im []float32) {
	p.plan.forward(spectrum, re, im, forwardComplexColumns)
}

// Inverse sets re + i·im to the inverse transform of spectrum, which it destroys.
func (p *Complex) Inverse(re, im, spectrum []float32) {
	p.plan.inverse(re, im, spectrum, inverseComplexColumns)
}

// Each visits every frequency, 0 ≤ ky < rows and 0 ≤ kx < cols with no shift,
// with the indices of its real and imaginary parts in a spectrum.
func (p *Complex) Each(visit func(re, im, ky, kx int)) { p.plan.each(visit) }

func forwardComplexColumns(j *job, part int, s *scratch) {
	z := s.columns[:j.rows]
	for x := part * band; x < min((part+1)*band, j.cols); x += lanes {
		j.readPlanes(z, j.re, j.im, x, x, j.scale)
		j.columnForward.transform(z, s.work)
		j.writeSpectrum(j.spectrum, s.columns, x)
	}
}

func inverseComplexColumns(j *job, part int, s *scratch) {
	z := s.columns[:j.rows]
	for x := part * band; x < min((part+1)*band, j.cols); x += lanes {
		j.readSpectrum(s.columns, j.spectrum, x)
		j.columnInverse.transform(z, s.work)
		j.writePlanes(j.re, j.im, z, x, x, false)
	}
}
