package kspace

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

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

// peak returns the strongest index that has strong neighbours, which a spike of interference has not.
func (p profile) peak() int {
	const nearlyAll = 0.999999 // of an index's own energy is left out, so that a lone sample still counts
	reach, best, top := min(4, (len(p)-1)/2), 0, 0.0
	for i, e := range p {
		if score := e * (p.around(i, reach)*float64(2*reach+1) - nearlyAll*e); score > top {
			best, top = i, score
		}
	}
	for _, i := range []int{(best + 1) % len(p), (best + len(p) - 1) % len(p)} {
		if p[i] > p[best] {
			best = i
		}
	}
	return best
}

// around returns the mean energy within reach of an index, going round the ends.
func (p profile) around(index, reach int) float64 {
	var total float64
	for i := index - reach; i <= index+reach; i++ {
		total += p[(i+len(p))%len(p)]
	}
	return total / float64(2*reach+1)
}

func (p profile) inCorner() bool { return min(p.peak(), len(p)-p.peak()) <= 1+len(p)/64 }

// peaked reports whether the axis is one of k-space: nearly all energy is close to one index.
func (p profile) peaked() bool {
	const minLength, minSharpness, nearShare = 12, 3, 0.85 // that share lies within a quarter of the length
	n := len(p)
	return n >= minLength && p.sharpness() >= minSharpness && p.around(p.peak(), n/4)*float64(n/4*2+1) > nearShare*p.sum()
}

// unimodal reports whether most energy is at one index and falls off to both sides, as along even a short axis of k-space.
// Compressed coils fall off to one side only.
func (p profile) unimodal() bool {
	p = slices.DeleteFunc(slices.Clone(p), func(e float64) bool { return e == 0 })
	n := len(p)
	if n < 4 {
		return false
	}
	peak, median := p.peak(), slices.Sorted(slices.Values(p))[(n-1)/2]
	return p.sharpness() > weakPeak && 3*p.around(peak, 1) > 0.5*p.sum() && min(p[(peak+1)%n], p[(peak+n-1)%n]) >= median
}

// spike reports whether the very middle has nearly all the energy, as from an object that is the same all along the axis.
func (p profile) spike() bool { return p[len(p)/2] > 0.95*p.sum() }

// edgeRatio is the energy at the ends of an axis over that in its middle. It is large if an object lies across the ends.
func (p profile) edgeRatio() float64 {
	const minEdge = 0.3 // of the mean energy
	n, reach := len(p), len(p)/32
	edge := min(slices.Min(p[:reach+1]), slices.Min(p[n-1-reach:]))
	if edge < minEdge*p.sum()/float64(n) {
		return 0
	}
	return edge / slices.Min(p[n/2-reach:n/2+reach+1])
}

// seam reports whether a profile of steps has its highest in the middle, where the borders of a wrapped picture meet.
func (p profile) seam() bool { return p[len(p)/2] == slices.Max(p) && p[len(p)/2] > 4*p[0] }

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
// The other axis's profile says which those are. Steps is that of the differences from each index to the one before.
func transformedProfile(g *grid.Grid, which int, own [2]profile) (p, steps profile) {
	other, n := own[1-which], len(own[which])
	turn := cmplx.Rect(1, 2*math.Pi*float64(own[which].peak()-n/2)/float64(n)) // from pixel to pixel, if the peak is off centre
	order := make([]int, len(other))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(other[j], other[i]) })
	a, planes := imageAxes[which].of(g), g.Frames*g.Channels
	budget := min(96, 1<<16/a.length)
	used := min(planes, budget/3)
	p, steps = make(profile, a.length), make(profile, a.length)
	line, transform := make([]complex128, a.length), dft(a.length, true)
	for plane := range used {
		for _, i := range order[:min(len(order), budget/used)] {
			a.read(line, g, (2*plane+1)*planes/(2*used)*len(other)+i)
			transform(line, line)
			for j, z := range line {
				p[j] += power(z)
				steps[j] += power(z - turn*line[(j+len(line)-1)%len(line)])
			}
		}
	}
	return p, steps
}
