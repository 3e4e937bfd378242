package linop

import "resolvent/recon/internal/vec"

// Majorant finds a diagonal matrix that is no less than Lᵀ·diag(weights)·L, for a transform of pictures.
// By Jensen's inequality, |L|ᵀ(weights·|L|1) is one.
type Majorant struct {
	l    *Transform
	taps [][]tap // for each band
}

// tap is one entry of a filter: how far it lies from its coefficient, and its size times the sum of the filter's sizes.
type tap struct {
	down, across int
	size         float32
}

// NewMajorant reads the filters from their response to a point.
func NewMajorant(l *Transform) *Majorant {
	side := l.before + l.after + 1
	point, response := make([]float32, side*side), make([]float32, l.Bands*side*side)
	point[l.after*side+l.after] = 1
	NewTransform(l.Filters, Shape{Planes: 1, Rows: side, Cols: side}, nil, &vec.Arena{}).Forward(response, point)
	m := &Majorant{l, make([][]tap, l.Bands)}
	for band := range m.taps {
		var sum float32
		for i, value := range vec.Part(response, band, len(point)) {
			if size := max(value, -value); size > 0 {
				m.taps[band], sum = append(m.taps[band], tap{l.after - i/side, l.after - i%side, size}), sum+size
			}
		}
		for i := range m.taps[band] {
			m.taps[band][i].size *= sum
		}
	}
	return m
}

// Diagonal sets dst, which is shaped as an image, from a weight for each coefficient.
func (m *Majorant) Diagonal(dst, weights []float32) {
	rows, cols := m.l.shape.Rows, m.l.shape.Cols
	clear(dst)
	for i, gain := range m.l.Gains {
		for band, taps := range m.taps {
			from, to := vec.Part(weights, i*m.l.Bands+band, rows*cols), vec.Part(dst, i, rows*cols)
			for _, t := range taps {
				shift, size := wrap(t.across, cols), gain*gain*t.size
				for row := range rows {
					source, target := vec.Part(from, row, cols), vec.Part(to, wrap(row+t.down, rows), cols)
					vec.Add(target[shift:], size, source)
					vec.Add(target[:shift], size, source[cols-shift:])
				}
			}
		}
	}
}
