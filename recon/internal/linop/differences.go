package linop

import (
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Pixels is the identity.
var Pixels = &Filters{
	Entry: param.Entry{Name: "pixels", Title: "Pixels", Help: "The values themselves: for points on a dark ground, such as stars."},
	Bands: 1, Group: 1, Bound: 1, Size: 6,
	Symbol:  func(_, _, _ float32) float32 { return 1 },
	forward: scaled, adjoint: scaled,
}

func scaled(_ plane, dst, x, _ []float32, gain float32) { vec.Scale(dst, gain, x) }

// Gradient is the forward differences along each axis.
var Gradient = withVolumes(func(axes int) *Filters {
	return &Filters{
		Entry: param.Entry{Name: "gradient", Title: "Gradient", Help: "Differences between neighbours: for flat areas with crisp edges."},
		Bands: axes, Group: axes, Bound: float32(4 * axes), Size: 1,
		Symbol: func(deep, down, across float32) float32 { return deep + down + across },
		after:  1, forward: gradient, adjoint: gradientAdjoint,
	}
})

func withVolumes(build func(axes int) *Filters) *Filters {
	flat := build(2)
	flat.volume = build(3)
	return flat
}

func gradient(p plane, dst, x, _ []float32, gain float32) {
	for axis := range p.axes {
		p.along(axis, vec.Combine, vec.Part(dst, axis, len(x)), -gain, x, gain, x, 1)
	}
}

func gradientAdjoint(p plane, dst, y, _ []float32, gain float32) {
	write := vec.Combine
	for axis := range p.axes {
		d := vec.Part(y, axis, len(dst))
		p.along(axis, write, dst, -gain, d, gain, d, -1)
		write = vec.Accumulate
	}
}

// The second differences count half as much as the first. A mixed one stands for both of the Hessian's.
const (
	secondWeight = 0.5
	mixedWeight  = secondWeight * math.Sqrt2
)

// mixedAxes lists the pairs of axes: the first for a picture, and all for a volume.
var mixedAxes = [][2]int{{across, down}, {across, deep}, {down, deep}}

// Curvature is the gradient and the Hessian in one group.
var Curvature = withVolumes(func(axes int) *Filters {
	pairs := mixedAxes[:axes*(axes-1)/2]
	symbol := func(deep, down, across float32) float32 {
		laplacian := deep + down + across
		return laplacian + secondWeight*secondWeight*laplacian*laplacian
	}
	return &Filters{
		Entry: param.Entry{Name: "curvature", Title: "Curvature", Help: "First and second differences: edges stay crisp and shading stays smooth."},
		Bands: 2*axes + len(pairs), Group: 2*axes + len(pairs), Bound: symbol(float32(4*(axes-2)), 4, 4), Size: 1.25,
		Symbol: symbol, before: 1, after: 1,
		forward: func(p plane, dst, x, _ []float32, gain float32) {
			band := func(i int) []float32 { return vec.Part(dst, i, len(x)) }
			gradient(p, dst, x, nil, gain)
			for axis := range axes {
				p.along(axis, vec.Combine, band(axes+axis), secondWeight, band(axis), -secondWeight, band(axis), -1)
			}
			for i, pair := range pairs {
				p.along(pair[1], vec.Combine, band(2*axes+i), -mixedWeight, band(pair[0]), mixedWeight, band(pair[0]), 1)
			}
		},
		adjoint: func(p plane, dst, y, _ []float32, gain float32) {
			band := func(i int) []float32 { return vec.Part(y, i, len(dst)) }
			for axis := range axes {
				p.along(axis, vec.Accumulate, band(axis), secondWeight, band(axes+axis), -secondWeight, band(axes+axis), 1)
			}
			for i, pair := range pairs {
				p.along(pair[1], vec.Accumulate, band(pair[0]), -mixedWeight, band(2*axes+i), mixedWeight, band(2*axes+i), -1)
			}
			gradientAdjoint(p, dst, y, nil, gain)
		},
	}
})
