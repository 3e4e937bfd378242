package kspace

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"resolvent/io/internal/array"
	"resolvent/io/internal/scan"
)

// survey is what one pass over a stored array shows.
type survey struct {
	energy, filled []profile // for each axis; filled counts what is not zero
	// The share that negative numbers have of those that are not zero, and of the energy.
	negative, negativeEnergy float64
}

func takeSurvey(a *array.Array) (*survey, error) {
	// A place holds each index in bits of its own.
	s, strides, shifts, masks, shift := &survey{}, []int{}, []int{}, []int{}, 0
	for _, n := range a.Shape {
		width := bits.Len(uint(n - 1))
		s.energy, s.filled = append(s.energy, make(profile, n)), append(s.filled, make(profile, n))
		strides, shifts, masks = append(strides, 1<<shift), append(shifts, shift), append(masks, 1<<width-1)
		shift += width
	}
	var count float64
	err := a.Walk(strides, 0, math.MaxInt, func(_, start int, within []int, values []float32) {
		for i, v := range values {
			if v == 0 {
				continue
			}
			e, place := float64(v)*float64(v), start+within[i]
			for axis, shift := range shifts {
				index := place >> shift & masks[axis]
				s.energy[axis][index] += e
				s.filled[axis][index]++
			}
			if count++; v < 0 {
				s.negative++
				s.negativeEnergy += e
			}
		}
	})
	s.negative /= count
	s.negativeEnergy /= s.energy[0].sum()
	return s, err
}

// peaked returns those of the given axes that are of k-space, the longest first, as a few strong coils make a peak too.
func (s *survey) peaked(axes []int) []int {
	found := slices.DeleteFunc(slices.Clone(axes), func(i int) bool { return !s.energy[i].peaked() })
	slices.SortStableFunc(found, func(i, j int) int { return cmp.Compare(len(s.energy[j]), len(s.energy[i])) })
	return found
}

// fullySampled reports whether every index of an axis has about as many samples, apart from its empty ends.
func (s *survey) fullySampled(axis int) bool {
	counts := s.filled[axis]
	for len(counts) > 1 && counts[0] == 0 {
		counts = counts[1:]
	}
	for len(counts) > 1 && counts[len(counts)-1] == 0 {
		counts = counts[:len(counts)-1]
	}
	const minShare = 0.9 // of the fullest index
	return slices.Min(counts) >= minShare*slices.Max(counts)
}

func surveyable(a *array.Array) bool {
	const maxAxes = 12 // so that a place fits into an int
	return len(a.Long()) >= 2 && len(a.Long()) <= maxAxes && slices.Max(a.Shape) <= scan.MaxSide
}
