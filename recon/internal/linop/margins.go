package linop

import (
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Margins are the rows and the columns at the edges of a periodic picture in which a Convolution is not observed.
//
// To fill in Ax there converges slowly, as a Deconvolution fits whatever it is given. But the residual in one margin S
// is linear in the data there, through I − SAQ⁻¹AᵀSᵀ with Q = AᵀA + cLᵀL, so the data that leave none can be solved for.
// See Reeves, "Fast image restoration without boundary artifacts". The two margins cross, and each gets half its correction.
type Margins struct{ *vec.Pass }

// NewMargins takes the lines in which all weights are zero. The other arguments are those of the Deconvolution.
func NewMargins(blur *Convolution, l *Transform, c float32, weights []float32, arena *vec.Arena) *Margins {
	var margins []margin
	rows, cols, n := blur.shape.Rows, blur.shape.Cols, blur.shape.Pixels()
	for _, m := range []margin{{lines: rows, length: cols, across: cols, along: 1}, {lines: cols, length: rows, across: 1, along: cols}} {
		if m.find(weights); m.width == 0 {
			continue
		}
		for _, gain := range l.Gains {
			m.systems = append(m.systems, blur.kernel.capacitance(l.Filters, c*gain*gain, m))
		}
		for range min(vec.Workers, blur.shape.Planes) {
			m.values, m.work = append(m.values, arena.Floats(m.length*m.width)), append(m.work, arena.Floats(m.systems[0].WorkLen()))
		}
		margins = append(margins, m)
	}
	return &Margins{vec.NewPass(blur.shape.Planes, func(change, residual []float32, worker, i int) {
		if i*n >= len(change) {
			return
		}
		for _, m := range margins {
			m.addSolution(change[i*n:], residual[i*n:], -1/float32(len(margins)), worker, i)
		}
	})}
}

// Correct adds to the change of the data, which in the margins must be minus the residual, so that it leaves less residual there.
// It may be given the leading planes alone.
func (m *Margins) Correct(change, residual []float32) { m.Run(change, residual) }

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

// addSolution solves one plane's system for the margin of src, and adds to dst a share of what that exceeds src by.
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
		line, from := dst[m.start(i):], src[m.start(i):]
		for j := range m.length {
			line[j*m.along] += share * (values[j*m.width+i] - from[j*m.along])
		}
	}
}

// marginWeight is how firmly the data in a margin are held to what they were. It keeps the system well conditioned in float32.
const marginWeight = 3e-4

// capacitance returns the system I − SAQ⁻¹AᵀSᵀ of a margin, which tiles share.
func (k *Kernel) capacitance(filters *Filters, coupling float32, m margin) *fft.Toeplitz {
	type key struct {
		filters       *Filters
		coupling      float32
		across, width int
	}
	return cached(k, key{filters, coupling, m.across, m.width}, func() *fft.Toeplitz {
		filter := cached(k, key{filters: filters, coupling: coupling}, func() []float32 {
			spectrum, filter, symbol := make([]float32, k.plan.Len()), make([]float32, k.shape.Pixels()), k.symbol(filters)
			scale := 1 / k.unitary()
			k.plan.Each(func(re, _, _, _, _ int) {
				spectrum[re] = scale * (1 + marginWeight - k.power[re]/(k.power[re]+coupling*symbol[re]+definite))
			})
			k.plan.Inverse(filter, spectrum)
			return filter
		})
		lags := make([]float32, m.length*m.width)
		for at := range lags {
			lags[at] = filter[at%m.width*m.across+at/m.width*m.along]
		}
		return fft.NewToeplitz(lags, m.length, m.width)
	})
}
