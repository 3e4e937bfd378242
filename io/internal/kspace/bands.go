package kspace

import (
	"math"
	"math/cmplx"
	"slices"

	"resolvent/io/internal/array"
)

// The bands of k-space that are compared, in samples from its centre.
const (
	coarseReach = 3
	fineFrom    = 8
	fineReach   = 24
)

// bands holds the samples near the centre of a plane, at every index of an array's other axes.
// Those axes are told apart by how the object's outline, in the coarse band, and its detail change along them.
type bands struct {
	shape        []int // of the array
	others       []int // the slowest first
	coarse, fine [][]complex128
}

// readBands reads a few lines around the peak. The bands are empty if even those are too many, or if the plane is neither k-space nor an image.
func (s *survey) readBands(a *array.Array, axes []array.Axis, plane [2]int) (*bands, error) {
	c, order, count := &bands{shape: a.Shape}, slices.Clone(plane[:]), 1
	if part := slices.Index(axes, array.Part); part >= 0 {
		order = append(order, part)
	}
	for i, n := range a.Shape {
		if !slices.Contains(order, i) {
			c.others, count = append(c.others, i), count*n
		}
	}
	rows, cols, middle := a.Shape[plane[0]], a.Shape[plane[1]], s.energy[plane[0]].peak()
	first, end, perRow := max(middle-coarseReach, 0), min(middle+coarseReach+1, rows), a.Len()/rows
	const maxValues = 1 << 25
	if (end-first)*perRow > maxValues || s.energy[plane[0]].peaked() != s.energy[plane[1]].peaked() {
		return c, nil
	}
	re, im, err := a.Gather(append(order, c.others...), first*perRow, (end-first)*perRow)
	if err != nil {
		return nil, err
	}
	if im == nil {
		im = re[count:]
	}
	line, centre, toKSpace := make([]complex128, cols), s.energy[plane[1]].peak(), func(_, _ []complex128) {}
	if !s.energy[plane[1]].peaked() {
		centre, toKSpace = cols/2, dft(cols, false)
	}
	c.coarse, c.fine = make([][]complex128, count), make([][]complex128, count)
	for i := range (end - first) * count {
		item := i % count
		for col := range line {
			at := i/count*perRow + col*(perRow/cols) + item
			line[col] = complex(float64(re[at]), float64(im[at]))
		}
		toKSpace(line, line)
		for off := -min(fineReach, cols/2); off < min(fineReach, cols/2); off++ {
			if z, distance := line[(centre+off+cols)%cols], max(off, -off); distance <= coarseReach {
				c.coarse[item] = append(c.coarse[item], z)
			} else if distance >= fineFrom {
				c.fine[item] = append(c.fine[item], z)
			}
		}
	}
	return c, nil
}

func (c *bands) stride(axis int) int {
	stride := 1
	for _, i := range c.others[slices.Index(c.others, axis)+1:] {
		stride *= c.shape[i]
	}
	return stride
}

// difference is 0 if neighbours along an axis differ only by a factor, and 1 if they have nothing in common.
func (c *bands) difference(band [][]complex128, axis int) float64 {
	var shared, whole float64
	stride := c.stride(axis)
	for i, samples := range band {
		if i/stride%c.shape[axis] == 0 {
			continue
		}
		var product complex128
		var own, other float64
		for j, z := range samples {
			w := band[i-stride][j]
			product, own, other = product+z*cmplx.Conj(w), own+power(z), other+power(w)
		}
		shared, whole = shared+cmplx.Abs(product), whole+math.Sqrt(own*other)
	}
	return 1 - shared/whole
}

// detailRatio is how much more the detail differs along an axis than the outline does. Coils all see the same detail,
// which gives about 1. Slices and time frames share their outline, and give much more. It is NaN without evidence.
func (c *bands) detailRatio(axis int) float64 {
	const floor = 5e-4 // for an outline that does not change at all
	return c.difference(c.fine, axis) / (c.difference(c.coarse, axis) + floor)
}

// spread is how much wider the detail's energy lies along an axis than the outline's. Only a third axis of k-space gives much over 1.
func (c *bands) spread(axis int) float64 {
	sharpness := func(band [][]complex128) float64 {
		p, stride := make(profile, c.shape[axis]), c.stride(axis)
		for i, samples := range band {
			for _, z := range samples {
				p[i/stride%len(p)] += power(z)
			}
		}
		return p.sharpness()
	}
	return sharpness(c.coarse) / sharpness(c.fine)
}
