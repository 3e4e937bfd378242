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
	turned, re, im := make(Vector, n), make(Vector, n), make(Vector, n)
	for {
		start, left := longest(rows)
		q := append(Vector(nil), start...)
		for range 2 {
			normalise(q)
			clear(re)
			clear(im)
			for _, row := range rows { // Σ row·⟨row, q⟩
				a, b := q.dot(row)
				vec.Add(re, a, row)
				vec.Add(im, b, row)
			}
			turned.turn(im)
			vec.Combine(q, 1, re, -1, turned)
		}
		if energy := normalise(q); !(energy > 0) || !wanted(len(basis), energy, left) {
			return basis
		}
		turned.turn(q)
		for _, row := range rows {
			a, b := q.dot(row)
			vec.Accumulate(row, -a, q, -b, turned)
		}
		basis = append(basis, q)
	}
}

// longest also returns the energy of all rows.
func longest(rows []Vector) (best Vector, total float64) {
	best, most := rows[0], float32(0)
	for _, row := range rows {
		energy, _ := row.dot(row)
		if total += float64(energy); energy > most {
			best, most = row, energy
		}
	}
	return best, total
}

// normalise scales v to length 1, unless it is zero, and returns its old length.
func normalise(v Vector) float64 {
	length := math.Sqrt(vec.Dot(v, v))
	if length > 1e-30 {
		vec.Scale(v, float32(1/length), v)
	}
	return length
}
