package espirit

import (
	"math"

	"resolvent/recon/internal/vec"
)

// Vector is a complex vector: all its real parts, and then all its imaginary ones.
type Vector []float32

// At returns one element.
func (v Vector) At(i int) complex64 { return complex(v[i], v[len(v)/2+i]) }

// dot returns Σ conj(v)·w.
func (v Vector) dot(w Vector) (re, im float32) {
	n := len(v) / 2
	return vec.ComplexDot(v[:n], v[n:], w, w[n:])
}

// turn sets v = i·w.
func (v Vector) turn(w Vector) {
	n := len(v) / 2
	vec.Scale(v[:n], -1, w[n:])
	copy(v[n:], w[:n])
}

// Principal returns orthonormal vectors that span most of the rows, strongest first. It goes on while wanted agrees, given
// how many there are, the energy along the next and all that is left in the rows. It destroys the rows.
//
// Each vector comes from a few power iterations, and is then taken out of the rows. Single vectors are rough
// where singular values lie close together, but their span is not, and it costs far less than a decomposition.
func Principal(rows []Vector, wanted func(count int, energy, left float64) bool) (basis []Vector) {
	n := len(rows[0])
	q, turned := make(Vector, n), make(Vector, n)
	var blocks [rowBlocks]block
	for i := range blocks {
		blocks[i] = block{rows: rows[i*len(rows)/rowBlocks : (i+1)*len(rows)/rowBlocks], re: make(Vector, n), im: make(Vector, n)}
	}
	for {
		vec.Parallel(rowBlocks, vec.Func(func(_, i int) { blocks[i].deflate(q, turned) }))
		var left float64
		var most float32
		q = make(Vector, n)
		for _, b := range blocks {
			if left += b.energy; b.most > most {
				most = b.most
				copy(q, b.longest)
			}
		}
		for range 2 {
			normalise(q)
			vec.Parallel(rowBlocks, vec.Func(func(_, i int) { blocks[i].project(q) }))
			clear(q)
			for _, b := range blocks {
				turned.turn(b.im)
				vec.Accumulate(q, 1, b.re, -1, turned)
			}
		}
		if energy := normalise(q); !(energy > 0) || !wanted(len(basis), energy, left) {
			return basis
		}
		turned.turn(q)
		basis = append(basis, q)
	}
}

// rowBlocks is how many parts of the rows are summed apart, whatever the number of threads.
const rowBlocks = 4

// block is some of the rows, with what the last passes over them found.
type block struct {
	rows   []Vector
	re, im Vector // Σ row·Re⟨q, row⟩, and the same with Im

	energy  float64
	longest Vector
	most    float32 // the energy of that row
}

// deflate takes q, which is a unit vector or zero, out of the rows, and measures what is left. Turned is i·q.
func (b *block) deflate(q, turned Vector) {
	b.energy, b.most = 0, 0
	for _, row := range b.rows {
		re, im := q.dot(row)
		vec.Accumulate(row, -re, q, -im, turned)
		energy, _ := row.dot(row)
		if b.energy += float64(energy); energy > b.most {
			b.longest, b.most = row, energy
		}
	}
}

func (b *block) project(q Vector) {
	clear(b.re)
	clear(b.im)
	for _, row := range b.rows {
		re, im := q.dot(row)
		vec.Add(b.re, re, row)
		vec.Add(b.im, im, row)
	}
}

// normalise scales v to length 1, unless it is zero, and returns its old length.
func normalise(v Vector) float64 {
	length := math.Sqrt(vec.Dot(v, v))
	if length > 1e-30 {
		vec.Scale(v, float32(1/length), v)
	}
	return length
}
