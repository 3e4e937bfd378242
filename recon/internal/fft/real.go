package fft

// Real transforms real planes of one size. Its spectra hold only ky ≤ rows/2,
// since X[-ky,-kx] is the conjugate of X[ky,kx].
type Real struct{ plan plan }

// NewReal plans the transform of a row-major plane. Both sizes must be positive.
func NewReal(rows, cols int) *Real { return &Real{newPlan(rows, cols, rows/2+1)} }

// Len returns the number of float32s in a spectrum.
func (p *Real) Len() int { return p.plan.spectrumLen() }

// Forward sets spectrum to the transform of plane, which it leaves unchanged.
func (p *Real) Forward(spectrum, plane []float32) {
	p.plan.forward(spectrum, plane, plane, forwardRealColumns)
}

// Inverse sets plane to the inverse transform of spectrum, which it destroys.
func (p *Real) Inverse(plane, spectrum []float32) {
	p.plan.inverse(plane, plane, spectrum, inverseRealColumns)
}

// Each visits every stored frequency, 0 ≤ ky ≤ rows/2 and 0 ≤ kx < cols,
// with the indices of its real and imaginary parts in a spectrum.
func (p *Real) Each(visit func(re, im, ky, kx int)) { p.plan.each(visit) }

// forwardRealColumns transforms sixteen real columns for the price of eight complex ones:
// the left half of the band is the real part and the right half the imaginary.
func forwardRealColumns(j *job, part int, s *scratch) {
	x, z := part*band, s.columns[:j.rows]
	left, right := s.work, s.work[j.columnLen():]
	j.readPlanes(z, j.re, j.im, x, x+lanes, j.scale/2) // untangle doubles
	j.columnForward.transform(z, s.work)
	untangle(left, right, z)
	j.writeSpectrum(j.spectrum, left, x)
	j.writeSpectrum(j.spectrum, right, x+lanes)
}

func inverseRealColumns(j *job, part int, s *scratch)    { writeRealColumns(j, part, s, false) }
func addInverseRealColumns(j *job, part int, s *scratch) { writeRealColumns(j, part, s, true) }

func writeRealColumns(j *job, part int, s *scratch, add bool) {
	x, z := part*band, s.columns[:j.rows]
	left, right := s.work, s.work[j.columnLen():]
	j.readSpectrum(left, j.spectrum, x)
	j.readSpectrum(right, j.spectrum, x+lanes)
	tangle(z, left, right)
	j.columnInverse.transform(z, s.work)
	j.writePlanes(j.re, j.im, z, x, x+lanes, add)
}
