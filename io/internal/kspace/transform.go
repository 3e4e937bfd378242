package kspace

import (
	"math"
	"runtime"
	"slices"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"

	"resolvent/recon/grid"
)

// axis is one direction through a grid's values: the length of a line, and the distance between its values.
type axis struct{ length, stride int }

func down(g *grid.Grid) axis   { return axis{g.Rows, g.Cols} }
func across(g *grid.Grid) axis { return axis{g.Cols, 1} }

// imageAxes are the directions of a plane, with their names.
var imageAxes = [2]struct {
	of   func(*grid.Grid) axis
	name string
}{{down, "rows"}, {across, "columns"}}

func (a axis) start(line int) int { return line/a.stride*a.stride*a.length + line%a.stride }

func (a axis) read(dst []complex128, g *grid.Grid, line int) {
	for i, at := 0, a.start(line); i < len(dst); i, at = i+1, at+a.stride {
		dst[i] = complex(float64(g.Re[at]), 0)
		if g.Im != nil {
			dst[i] += complex(0, float64(g.Im[at]))
		}
	}
}

// lineOp sets dst, which is cleared, from a line that is not all zeros. It may overwrite that line.
type lineOp func(dst, line []complex128)

// apply changes every line of g along the axis into one of the given length, in parallel.
// The caller corrects g's sizes if the length differs.
func (a axis) apply(g *grid.Grid, length int, newOp func() lineOp) {
	lines, out, re, im := len(g.Re)/a.length, axis{length, a.stride}, g.Re, g.Im
	if length != a.length {
		if re = make([]float32, lines*length); im != nil {
			im = make([]float32, lines*length)
		}
	}
	var wg sync.WaitGroup
	workers := min(runtime.GOMAXPROCS(0), lines)
	for w := range workers {
		wg.Go(func() {
			do, src, dst := newOp(), make([]complex128, a.length), make([]complex128, length)
			for line := w * lines / workers; line < (w+1)*lines/workers; line++ {
				if a.read(src, g, line); !slices.ContainsFunc(src, nonzero) {
					continue
				}
				clear(dst)
				do(dst, src)
				for i, at := 0, out.start(line); i < length; i, at = i+1, at+out.stride {
					if re[at] = float32(real(dst[i])); im != nil {
						im[at] = float32(imag(dst[i]))
					}
				}
			}
		})
	}
	wg.Wait()
	g.Re, g.Im = re, im
}

func nonzero(z complex128) bool { return z != 0 }

func notFinite(v float32) bool { return v-v != 0 }

func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// roll shifts g along the axis, within lines of a new length. What leaves at one end comes in at the other.
func (a axis) roll(g *grid.Grid, by, length int) {
	a.apply(g, length, func() lineOp {
		return func(dst, line []complex128) {
			for i, z := range line {
				dst[(i+by)%length] = z
			}
		}
	})
}

// move rolls g along its rows (0) or columns (1).
func move(g *grid.Grid, which, by, length int) {
	imageAxes[which].of(g).roll(g, by, length)
	*[]*int{&g.Rows, &g.Cols}[which] = length
}

// dft returns the unitary Fourier transform between lines that have their centre at half their length.
func dft(n int, inverse bool) lineOp {
	plan, work, scale := fourier.NewCmplxFFT(n), make([]complex128, n), complex(1/math.Sqrt(float64(n)), 0)
	return func(dst, line []complex128) {
		copy(work[copy(work, line[n/2:]):], line)
		if inverse {
			plan.Sequence(work, work)
		} else {
			plan.Coefficients(work, work)
		}
		for i := range work {
			work[i] *= scale
		}
		copy(dst, work[copy(dst[n/2:], work):])
	}
}

func (a axis) transform(g *grid.Grid, inverse bool) {
	a.apply(g, a.length, func() lineOp { return dft(a.length, inverse) })
}

// toImage transforms along the axis, and keeps so many pixels in the middle.
func (a axis) toImage(g *grid.Grid, keep int) {
	a.apply(g, keep, func() lineOp {
		toImage := dft(a.length, true)
		return func(dst, line []complex128) {
			toImage(line, line)
			copy(dst, line[a.length/2-keep/2:])
		}
	})
}

// crop keeps so many values in the middle.
func (a axis) crop(g *grid.Grid, keep int) {
	a.apply(g, keep, func() lineOp { return func(dst, line []complex128) { copy(dst, line[a.length/2-keep/2:]) } })
}

// cropFOV keeps the middle of the field of view, in so many samples of k-space.
// What a partial echo left out stays zero, but a line must have no other gaps.
func (a axis) cropFOV(g *grid.Grid, keep int) {
	a.apply(g, keep, func() lineOp {
		toImage, back := dft(a.length, true), dft(keep, false)
		return func(dst, line []complex128) {
			first, end := measured(line)
			toImage(line, line)
			back(dst, line[a.length/2-keep/2:][:keep])
			const slack = 2 // zeros at an end that do not make a partial echo
			if first > slack {
				clear(dst[:first*keep/a.length])
			}
			if end < a.length-slack {
				clear(dst[(end*keep+a.length-1)/a.length:])
			}
		}
	})
}

// measured returns the part of a line between its outer zeros.
func measured(line []complex128) (first, end int) {
	for end = len(line); end > 0 && line[end-1] == 0; {
		end--
	}
	return max(slices.IndexFunc(line, nonzero), 0), end
}

// hasGaps looks at some lines, and allows for the zeros that rounding to integers leaves.
func hasGaps(g *grid.Grid, a axis) bool {
	line, lines, zeros, all := make([]complex128, a.length), len(g.Re)/a.length, 0, 0
	for i := 0; i < lines; i += lines/512 | 1 {
		a.read(line, g, i)
		first, end := measured(line)
		for _, z := range line[first:end] {
			if all++; z == 0 {
				zeros++
			}
		}
	}
	return zeros > all/10
}
