package psf

import (
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
)

// Rings returns a term for each set of k's entries at one distance from the centre, as in the SPA paper.
// A term holds those entries' values, so its coefficient is their relative error.
func Rings(k *grid.Grid) []linop.Term {
	return partition(k, func(i int) int {
		y, x := i/k.Cols-k.Rows/2, i%k.Cols-k.Cols/2
		return y*y + x*x
	})
}

// Entries returns a term for each of k's entries that is not zero.
func Entries(k *grid.Grid) []linop.Term { return partition(k, func(i int) int { return i }) }

func partition(k *grid.Grid, class func(i int) int) (terms []linop.Term) {
	index := map[int]int{}
	for i, value := range k.Re {
		if value == 0 {
			continue
		}
		if _, seen := index[class(i)]; !seen {
			index[class(i)], terms = len(terms), append(terms, linop.Term{})
		}
		term := &terms[index[class(i)]]
		term.At, term.Value = append(term.At, i), append(term.Value, value)
	}
	return terms
}

// Derivatives returns the family's PSF, in a frame with room to grow, and its change with each number:
// per relative change of the size, and per radian of the angle.
func (f *Family) Derivatives(numbers []float64) (k *grid.Grid, terms []linop.Term) {
	const h = 0.02
	side := 2*int(f.radius(numbers[0]*(1+h))) + 5
	draw := func(i int, by float64) *grid.Grid {
		moved, k := slices.Clone(numbers), grid.New(1, 1, side, side)
		moved[i] += by * [2]float64{numbers[0], 57.29578}[i]
		f.draw(k, moved)
		sum := float32(total(k.Re))
		for j := range k.Re {
			k.Re[j] /= sum
		}
		return k
	}
	for i := range numbers {
		slope, below := draw(i, h), draw(i, -h)
		for j := range slope.Re {
			slope.Re[j] = (slope.Re[j] - below.Re[j]) / (2 * h)
		}
		terms = append(terms, partition(slope, func(int) int { return 0 })...)
	}
	return draw(0, 0), terms
}
