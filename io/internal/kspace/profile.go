package kspace

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"resolvent/io/internal/array"
	"resolvent/recon/grid"
)

// profile is the energy at each index of one axis.
type profile []float64

func (p profile) sum() (total float64) {
	for _, e := range p {
		total += e
	}
	return total
}

// sharpness is 1 for an even profile, and its length for a single spike. It is NaN for an empty one.
func (p profile) sharpness() float64 {
	total, squares := p.sum(), 0.0
	for _, e := range p {
		squares += e / total * e / total
	}
	return float64(len(p)) * squares
}

func (p profile) peak() int { return max(slices.Index(p, slices.Max(p)), 0) }

// around returns the mean energy within reach of an index, going round the ends.
func (p profile) around(index, reach int) float64 {
	var total float64
	for i := index - reach; i <= index+reach; i++ {
		total += p[(i+len(p))%len(p)]
	}
	return total / float64(2*reach+1)
}

func (p profile) inCorner() bool { return min(p.peak(), len(p)-p.peak()) <= 1+len(p)/64 }

// peaked reports whether the axis is one of k-space: nearly all energy is close to its middle, or to its corner.
func (p profile) peaked() bool {
	n, peak := len(p), p.peak()
	placed := p.inCorner() || math.Abs(float64(peak-n/2)) <= float64(1+n/16)
	return n >= 12 && placed && p.sharpness() >= 3 && p.around(peak, n/4)*float64(n/4*2+1) > 0.85*p.sum()
}

// profiles returns the energy of each row and each column, over all planes.
func profiles(g *grid.Grid) [2]profile {
	rows, cols := make(profile, g.Rows), make(profile, g.Cols)
	for line := range len(g.Re) / g.Cols {
		re, im, total := g.Re[line*g.Cols:][:g.Cols], g.Im[line*g.Cols:][:g.Cols], 0.0
		for col := range re {
			e := power(complex(float64(re[col]), float64(im[col])))
			cols[col] += e
			total += e
		}
		rows[line%g.Rows] += total
	}
	return [2]profile{rows, cols}
}

// transformedProfile estimates the profile of an image axis after an inverse Fourier transform, from the strongest lines.
// The other axis's profile says which those are.
func transformedProfile(g *grid.Grid, which int, other profile) profile {
	order := make([]int, len(other))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(other[j], other[i]) })
	a, planes := imageAxes[which].of(g), g.Frames*g.Channels
	budget := min(96, 1<<16/a.length)
	used := min(planes, budget/3)
	p, line, transform := make(profile, a.length), make([]complex128, a.length), dft(a.length, true)
	for plane := range used {
		for _, i := range order[:min(len(order), budget/used)] {
			a.read(line, g, (2*plane+1)*planes/(2*used)*len(other)+i)
			transform(line, line)
			for j, z := range line {
				p[j] += power(z)
			}
		}
	}
	return p
}

// survey is what one pass over a stored array shows.
type survey struct {
	energy, filled []profile // for each axis; filled counts what is not zero
	peak           []int     // the index of the largest number
	negative       float64   // the share of the numbers that are not zero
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
	var largest, count float64
	peak := 0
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
			}
			if e > largest {
				largest, peak = e, place
			}
		}
	})
	for axis, shift := range shifts {
		s.peak = append(s.peak, peak>>shift&masks[axis])
	}
	s.negative /= count
	return s, err
}

// peaked returns those of the given axes that are of k-space, the sharpest first.
func (s *survey) peaked(axes []int) []int {
	found := slices.DeleteFunc(slices.Clone(axes), func(i int) bool { return !s.energy[i].peaked() })
	slices.SortStableFunc(found, func(i, j int) int { return cmp.Compare(s.energy[j].sharpness(), s.energy[i].sharpness()) })
	if len(found) > 2 { // compressed coils peak at their first, which is no corner of centred k-space
		corner := s.energy[found[0]].inCorner()
		found = slices.DeleteFunc(found, func(i int) bool { return s.energy[i].inCorner() != corner })
	}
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
	return slices.Min(counts) >= 0.9*slices.Max(counts)
}
