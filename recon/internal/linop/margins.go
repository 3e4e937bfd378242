package linop

import (
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// NewMarginMetric returns the metric of a blur of pictures that is not observed in the margins: the rows, and the columns,
// in which all weights are zero. Its Descend takes this c only, and ignores v in the margins.
//
// The periodic metric Q holds Ax still there, so the unknowns beyond a picture's edges settle slowly. By Woodbury's identity,
// to free one margin S adds Q⁻¹AᵀSᵀ(I − SAQ⁻¹AᵀSᵀ)⁻¹SAQ⁻¹ to Q⁻¹; see Reeves, "Fast image restoration without boundary
// artifacts". The two margins cross, so this takes the mean of their terms, which keeps it a Metric.
func (c *Convolution) NewMarginMetric(l *Transform, weights []float32, coupling float32, arena *vec.Arena) Metric {
	m := c.newMetric(l)
	rows, cols := c.shape.Rows, c.shape.Cols
	for _, axis := range []margin{{lines: rows, length: cols, across: cols, along: 1}, {lines: cols, length: rows, across: 1, along: cols}} {
		if axis.find(weights); axis.width == 0 {
			continue
		}
		for _, gain := range l.Gains {
			axis.systems = append(axis.systems, c.kernel.capacitance(l.Filters, coupling*gain*gain, axis))
		}
		for range min(vec.Workers, c.shape.Planes) {
			axis.values, axis.work = append(axis.values, arena.Floats(axis.length*axis.width)), append(axis.work, arena.Floats(axis.systems[0].WorkLen()))
		}
		m.margins = append(m.margins, axis)
	}
	return m
}

// margin is the unobserved rows of a periodic plane, or its columns. Lines stands for either.
type margin struct {
	lines, length int // of the plane, and of each
	across, along int // the distances to the next line, and to the next pixel of a line
	first, width  int // it runs from this line over the edge of the plane

	systems      []*fft.Toeplitz // for each plane
	values, work [][]float32     // for each worker
}

// find takes the lines at both ends of the plane that have no weight. It leaves none if no line has any.
func (m *margin) find(weights []float32) {
	unobserved := func(line int) bool {
		for i := range m.length {
			if weights[line*m.across+i*m.along] != 0 {
				return false
			}
		}
		return true
	}
	start, end := 0, m.lines
	for start < end && unobserved(start) {
		start++
	}
	for start < end && unobserved(end-1) {
		end--
	}
	m.first, m.width = end, (m.lines-end+start)%m.lines
}

// start returns where the margin's i-th line begins.
func (m *margin) start(i int) int { return (m.first + i) % m.lines * m.across }

func (m *margin) clear(plane []float32) {
	for i := range m.width {
		line := plane[m.start(i):]
		for j := range m.length {
			line[j*m.along] = 0
		}
	}
}

// addSolution adds to the margin of dst a share of the solution of one plane's system for the margin of src.
func (m *margin) addSolution(dst, src []float32, share float32, worker, plane int) {
	values := m.values[worker]
	for i := range m.width {
		line := src[m.start(i):]
		for j := range m.length {
			values[j*m.width+i] = line[j*m.along]
		}
	}
	m.systems[plane].Solve(values, m.work[worker])
	for i := range m.width {
		line := dst[m.start(i):]
		for j := range m.length {
			line[j*m.along] += share * values[j*m.width+i]
		}
	}
}

// marginWeight is how firmly the metric still holds Ax in a margin. It keeps the system well conditioned in float32.
const marginWeight = 3e-4

// capacitance returns the system I − SAQ⁻¹AᵀSᵀ of a margin, which tiles share.
func (k *Kernel) capacitance(filters *Filters, coupling float32, m margin) *fft.Toeplitz {
	type key struct {
		filters       *Filters
		coupling      float32
		across, width int
	}
	return cached(k, key{filters, coupling, m.across, m.width}, func() *fft.Toeplitz {
		spectrum, filter, symbol := make([]float32, k.plan.Len()), make([]float32, k.shape.Pixels()), k.symbol(filters)
		scale := 1 / k.unitary()
		k.plan.Each(func(re, _, _, _, _ int) {
			spectrum[re] = scale * (1 + marginWeight - k.power[re]/max(k.power[re]+coupling*symbol[re], definite))
		})
		k.plan.Inverse(filter, spectrum)
		lags := make([]float32, m.length*m.width)
		for at := range lags {
			lags[at] = filter[at%m.width*m.across+at/m.width*m.along]
		}
		return fft.NewToeplitz(lags, m.length, m.width)
	})
}
