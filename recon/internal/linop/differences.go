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
	Symbol:  func(_, _ float32) float32 { return 1 },
	forward: scaled, adjoint: scaled,
}

func scaled(_ plane, dst, x, _ []float32, gain float32) { vec.Scale(dst, gain, x) }

// Gradient is the forward differences across and down.
var Gradient = &Filters{
	Entry: param.Entry{Name: "gradient", Title: "Gradient", Help: "Differences between neighbours: for flat areas with crisp edges."},
	Bands: 2, Group: 2, Bound: 8, Size: 1,
	Symbol: func(down, across float32) float32 { return down + across },
	below:  1, forward: gradient, adjoint: gradientAdjoint,
}

func gradient(p plane, dst, x, _ []float32, gain float32) {
	p.across(vec.Combine, vec.Part(dst, 0, len(x)), -gain, x, gain, x, 1)
	p.down(vec.Combine, vec.Part(dst, 1, len(x)), -gain, x, gain, x, 1)
}

func gradientAdjoint(p plane, dst, y, _ []float32, gain float32) {
	dx, dy := vec.Part(y, 0, len(dst)), vec.Part(y, 1, len(dst))
	p.across(vec.Combine, dst, -gain, dx, gain, dx, -1)
	p.down(vec.Accumulate, dst, -gain, dy, gain, dy, -1)
}

// The second differences count half as much as the first. The mixed one stands for both of the Hessian's.
const (
	bend  = 0.5
	twist = bend * math.Sqrt2
)

// Curvature is the gradient and the Hessian in one group.
var Curvature = &Filters{
	Entry: param.Entry{Name: "curvature", Title: "Curvature", Help: "First and second differences: edges stay crisp and shading stays smooth."},
	Bands: 5, Group: 5, Bound: 8 + bend*bend*64, Size: 1.25,
	Symbol: func(down, across float32) float32 {
		laplacian := down + across
		return laplacian + bend*bend*laplacian*laplacian
	},
	above: 1, below: 1,
	forward: func(p plane, dst, x, _ []float32, gain float32) {
		n := len(x)
		gradient(p, dst, x, nil, gain)
		dx, dy := vec.Part(dst, 0, n), vec.Part(dst, 1, n)
		p.across(vec.Combine, vec.Part(dst, 2, n), bend, dx, -bend, dx, -1)
		p.down(vec.Combine, vec.Part(dst, 3, n), bend, dy, -bend, dy, -1)
		p.down(vec.Combine, vec.Part(dst, 4, n), -twist, dx, twist, dx, 1)
	},
	adjoint: func(p plane, dst, y, _ []float32, gain float32) {
		n := len(dst)
		dx, dy, dxx, dyy, dxy := vec.Part(y, 0, n), vec.Part(y, 1, n), vec.Part(y, 2, n), vec.Part(y, 3, n), vec.Part(y, 4, n)
		p.across(vec.Accumulate, dx, bend, dxx, -bend, dxx, 1)
		p.down(vec.Accumulate, dy, bend, dyy, -bend, dyy, 1)
		p.down(vec.Accumulate, dx, -twist, dxy, twist, dxy, -1)
		gradientAdjoint(p, dst, y, nil, gain)
	},
}
