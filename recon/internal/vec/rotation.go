package vec

// Rotation is an orthogonal matrix, by rows.
type Rotation [3][3]float32

// Inverse returns the transpose.
func (r Rotation) Inverse() Rotation {
	return Rotation{{r[0][0], r[1][0], r[2][0]}, {r[0][1], r[1][1], r[2][1]}, {r[0][2], r[1][2], r[2][2]}}
}

// Apply rotates each pixel of three planes. Dst may be x.
func (r Rotation) Apply(dst, x []float32) {
	n := len(dst) / 3
	var turned [2][Chunk]float32
	for at := 0; at < n; at += Chunk {
		size := min(Chunk, n-at)
		a, b, c := x[at:], x[n+at:], x[2*n+at:]
		for i := range turned {
			Combine(turned[i][:size], r[i][2], c, r[i][0], a)
			Add(turned[i][:size], r[i][1], b)
		}
		last := dst[2*n+at:][:size]
		Combine(last, r[2][2], c, r[2][0], a)
		Add(last, r[2][1], b)
		copy(dst[at:], turned[0][:size])
		copy(dst[n+at:], turned[1][:size])
	}
}
