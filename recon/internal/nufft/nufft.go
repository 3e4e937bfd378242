// Package nufft is the Fourier transform of a complex plane at frequencies off the grid:
//
//	X(k) = Σ x[r,c]·exp(−2πi(k.Down·(r − rows/2)/rows + k.Across·(c − cols/2)/cols)) / √(rows·cols),
//
// with the halves rounded down. It interpolates on a grid twice as fine, and is right to about 1e-5.
// Plans are immutable and safe for concurrent use.
package nufft

import (
	"math"
	"sync"

	"resolvent/recon/internal/fft"
)

// Point is a frequency, in cycles per field of view.
type Point struct{ Down, Across float64 }

// Radius returns its distance from the centre of k-space.
func (p Point) Radius() float64 { return math.Sqrt(p.Down*p.Down + p.Across*p.Across) }

// Plan transforms planes of one size to one list of points.
type Plan struct {
	*fineGrid
	taps   []taps
	pixels []pixel
}

// taps are the cells of the fine grid that a point is interpolated from: the first, and the factors of all.
type taps struct {
	row, col     int32
	down, across [width]float32
}

// pixel is where one pixel lies in the fine grid's spectrum, and the factor that undoes the kernel's apodisation there.
type pixel struct {
	re, im int32
	factor float32
}

// fineGrid is a plane of at least twice a picture's size, with its transform and its working space.
type fineGrid struct {
	rows, cols int
	fft        *fft.Complex
	spare      sync.Pool
}

type workspace struct{ re, im, spectrum []float32 }

func newFineGrid(rows, cols int) *fineGrid {
	g := &fineGrid{rows: fft.Good(2 * rows), cols: fft.Good(2 * cols)}
	g.fft = fft.NewComplex(g.rows, g.cols)
	g.spare.New = func() any {
		return &workspace{make([]float32, g.rows*g.cols), make([]float32, g.rows*g.cols), make([]float32, g.fft.Len())}
	}
	return g
}

// New plans the transform of a row-major plane. The points must be finite.
func New(points []Point, rows, cols int) *Plan {
	p := &Plan{fineGrid: newFineGrid(rows, cols), taps: make([]taps, len(points)), pixels: make([]pixel, rows*cols)}
	for i, k := range points {
		t := &p.taps[i]
		t.row = spread(&t.down, (k.Down/float64(rows)+0.5)*float64(p.rows), p.rows)
		t.col = spread(&t.across, (k.Across/float64(cols)+0.5)*float64(p.cols), p.cols)
	}
	// A pixel takes the place of minus its frequency, so that the inverse transform leads to a plain plane of k-space.
	down, across := deapodisation(rows, p.rows), deapodisation(cols, p.cols)
	rowOf, colOf := mirrored(rows, p.rows), mirrored(cols, p.cols)
	p.fft.Each(func(re, im, ky, kx int) {
		if row, col := rowOf[ky], colOf[kx]; row < rows && col < cols {
			p.pixels[row*cols+col] = pixel{int32(re), int32(im), down[row] * across[col]}
		}
	})
	return p
}

func mirrored(n, fine int) []int {
	pixels := make([]int, fine)
	for i := range pixels {
		pixels[i] = (n/2 - i + fine) % fine
	}
	return pixels
}

// Len returns the number of points.
func (p *Plan) Len() int { return len(p.taps) }

// Forward sets the samples to the transform of the plane re + i·im.
func (p *Plan) Forward(samplesRe, samplesIm, re, im []float32) {
	w := p.spare.Get().(*workspace)
	defer p.spare.Put(w)
	clear(w.spectrum)
	for i, at := range p.pixels {
		w.spectrum[at.re], w.spectrum[at.im] = at.factor*re[i], at.factor*im[i]
	}
	p.fft.Inverse(w.re, w.im, w.spectrum)
	for i := range p.taps {
		samplesRe[i], samplesIm[i] = p.gather(w, &p.taps[i])
	}
}

// Adjoint sets the plane re + i·im to the adjoint transform of the samples.
func (p *Plan) Adjoint(re, im, samplesRe, samplesIm []float32) {
	w := p.spare.Get().(*workspace)
	defer p.spare.Put(w)
	clear(w.re)
	clear(w.im)
	for i := range p.taps {
		if samplesRe[i] != 0 || samplesIm[i] != 0 {
			p.scatter(w, &p.taps[i], samplesRe[i], samplesIm[i])
		}
	}
	p.fft.Forward(w.spectrum, w.re, w.im)
	for i, at := range p.pixels {
		re[i], im[i] = at.factor*w.spectrum[at.re], at.factor*w.spectrum[at.im]
	}
}

func (g *fineGrid) gather(w *workspace, t *taps) (re, im float32) {
	row, col, f := int(t.row), int(t.col), &t.across
	for _, down := range &t.down {
		if at := row*g.cols + col; col+width <= g.cols {
			a, b := (*[width]float32)(w.re[at:]), (*[width]float32)(w.im[at:])
			re += down * (f[0]*a[0] + f[1]*a[1] + f[2]*a[2] + (f[3]*a[3] + f[4]*a[4] + f[5]*a[5]))
			im += down * (f[0]*b[0] + f[1]*b[1] + f[2]*b[2] + (f[3]*b[3] + f[4]*b[4] + f[5]*b[5]))
		} else {
			for j, across := range f {
				at = row*g.cols + (col+j)%g.cols
				re, im = re+down*across*w.re[at], im+down*across*w.im[at]
			}
		}
		if row++; row == g.rows {
			row = 0
		}
	}
	return re, im
}

func (g *fineGrid) scatter(w *workspace, t *taps, re, im float32) {
	row, col, f := int(t.row), int(t.col), &t.across
	for _, down := range &t.down {
		x, y := down*re, down*im
		if at := row*g.cols + col; col+width <= g.cols {
			a, b := (*[width]float32)(w.re[at:]), (*[width]float32)(w.im[at:])
			a[0], a[1], a[2], a[3], a[4], a[5] = a[0]+x*f[0], a[1]+x*f[1], a[2]+x*f[2], a[3]+x*f[3], a[4]+x*f[4], a[5]+x*f[5]
			b[0], b[1], b[2], b[3], b[4], b[5] = b[0]+y*f[0], b[1]+y*f[1], b[2]+y*f[2], b[3]+y*f[3], b[4]+y*f[4], b[5]+y*f[5]
		} else {
			for j, across := range f {
				at = row*g.cols + (col+j)%g.cols
				w.re[at], w.im[at] = w.re[at]+x*across, w.im[at]+y*across
			}
		}
		if row++; row == g.rows {
			row = 0
		}
	}
}
