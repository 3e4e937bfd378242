package fft

import "math"

// band is the number of columns in one part of the column step: a cache line of each row of a plane.
const band = 2 * lanes

// plan is what real and complex transforms share. In its spectrum,
// frequency (ky, kx) is lane ky%8 of element ky/8·cols + kx.
type plan struct {
	rows, cols int
	height     int // stored values of ky
	strips     int // in the spectrum
	scale      float32

	columnForward, columnInverse line
	rowForward, rowInverse       line
}

func newPlan(rows, cols, height int) plan {
	if rows < 1 || cols < 1 {
		panic("fft: a plane needs at least one row and one column")
	}
	p := plan{rows: rows, cols: cols, height: height, strips: ceilDiv(height, lanes)}
	p.scale = float32(1 / math.Sqrt(float64(rows)*float64(cols)))
	p.columnForward, p.columnInverse = newLines(rows)
	p.rowForward, p.rowInverse = p.columnForward, p.columnInverse
	if cols != rows {
		p.rowForward, p.rowInverse = newLines(cols)
	}
	return p
}

func (p *plan) spectrumLen() int { return p.strips * p.cols * elementLen }

// columnLen is the length of a strip that holds the stored values of ky in whole blocks.
func (p *plan) columnLen() int { return p.strips * lanes }

func (p *plan) each(visit func(re, im, ky, kx int)) {
	for top := 0; top < p.height; top += lanes {
		for kx := range p.cols {
			start := (top/lanes*p.cols + kx) * elementLen
			for l := range min(lanes, p.height-top) {
				visit(start+l, start+lanes+l, top+l, kx)
			}
		}
	}
}

// readPlanes fills a strip from the columns of re that start at xRe and those of im that start at xIm.
// Columns beyond the edge are zero.
func (p *plan) readPlanes(strip []element, re, im []float32, xRe, xIm int, scale float32) {
	if max(xRe, xIm)+lanes <= p.cols {
		gather(strip, re[xRe:], im[xIm:], p.cols, scale)
		return
	}
	clear(strip)
	for y := range strip {
		for l, value := range p.segment(re, y, xRe) {
			strip[y].re[l] = value * scale
		}
		for l, value := range p.segment(im, y, xIm) {
			strip[y].im[l] = value * scale
		}
	}
}

// writePlanes is readPlanes the other way round. It may add to the planes.
func (p *plan) writePlanes(re, im []float32, strip []element, xRe, xIm int, add bool) {
	if max(xRe, xIm)+lanes <= p.cols {
		scatter(re[xRe:], im[xIm:], strip, p.cols, p.scale, add)
		return
	}
	for y := range strip {
		store(p.segment(re, y, xRe), &strip[y].re, p.scale, add)
		store(p.segment(im, y, xIm), &strip[y].im, p.scale, add)
	}
}

// segment returns those of the eight samples from (y, x) on that lie in the plane.
func (p *plan) segment(plane []float32, y, x int) []float32 {
	return plane[y*p.cols:][min(x, p.cols):min(x+lanes, p.cols)]
}

// writeSpectrum transposes the eight transformed columns from x on into the spectrum, with zeros for padding.
func (p *plan) writeSpectrum(spectrum, columns []element, x int) {
	clear(columns[p.height:p.columnLen()])
	switch width := p.cols - x; {
	case width >= lanes:
		transpose(spectrum[x:], columns, p.cols, lanes, p.strips)
	case width > 0:
		var block [lanes]element
		for s := range p.strips {
			transpose(block[:], columns[s*lanes:], 0, 0, 1)
			copy(spectrum[s*p.cols+x:], block[:width])
		}
	}
}

// readSpectrum is writeSpectrum the other way round. Columns beyond the edge are zero.
func (p *plan) readSpectrum(columns, spectrum []element, x int) {
	switch width := p.cols - x; {
	case width >= lanes:
		transpose(columns, spectrum[x:], lanes, p.cols, p.strips)
	case width > 0:
		var block [lanes]element
		for s := range p.strips {
			copy(block[:width], spectrum[s*p.cols+x:])
			transpose(columns[s*lanes:], block[:], 0, 0, 1)
		}
	default:
		clear(columns[:p.columnLen()])
	}
}
