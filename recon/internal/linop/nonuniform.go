package linop

import (
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/nufft"
	"resolvent/recon/internal/vec"
)

// NonUniform samples complex pictures off the grid, with density weights. Each gives its real parts, and then its imaginary ones.
type NonUniform struct {
	transform                *nufft.Weighted
	pictures                 int
	forward, adjoint, normal *vec.Pass
}

// NewNonUniform returns the transform of so many pictures.
func NewNonUniform(t *nufft.Weighted, pictures int) *NonUniform {
	n, m := t.Rows*t.Cols, t.Plan.Len()
	weigh := Diagonal{Factors: t.Roots, Planes: 2}
	return &NonUniform{
		transform: t, pictures: pictures,
		forward: vec.NewPass(pictures, func(dst, x []float32, _, i int) {
			samples := vec.Part(dst, i, 2*m)
			t.Plan.Forward(samples[:m], samples[m:], vec.Part(x, 2*i, n), vec.Part(x, 2*i+1, n))
			weigh.Forward(samples, samples)
		}),
		adjoint: vec.NewPass(pictures, func(dst, y []float32, _, i int) {
			samples := vec.Part(y, i, 2*m)
			weigh.Forward(samples, samples)
			t.Plan.Adjoint(vec.Part(dst, 2*i, n), vec.Part(dst, 2*i+1, n), samples[:m], samples[m:])
		}),
		normal: vec.NewPass(pictures, func(dst, x []float32, _, i int) {
			picture := vec.Part(dst, i, 2*n)
			copy(picture, vec.Part(x, i, 2*n))
			t.Normal(picture[:n], picture[n:])
		}),
	}
}

// Domain implements Operator.
func (u *NonUniform) Domain() Shape {
	return Shape{Planes: 2 * u.pictures, Rows: u.transform.Rows, Cols: u.transform.Cols}
}

// Len implements Operator.
func (u *NonUniform) Len() int { return 2 * u.pictures * u.transform.Plan.Len() }

// Forward implements Operator.
func (u *NonUniform) Forward(dst, x []float32) { u.forward.Run(dst, x) }

// Adjoint implements Operator.
func (u *NonUniform) Adjoint(dst, y []float32) { u.adjoint.Run(dst, y) }

// ApplyNormal sets dst = AᵀAx. They may be the same slice.
func (u *NonUniform) ApplyNormal(dst, x []float32) { u.normal.Run(dst, x) }

// Bound implements Operator.
func (u *NonUniform) Bound() float32 { return u.transform.Bound }

// NonUniformSense is sensitivity encoding off the grid, NonUniform ∘ Coils.
type NonUniformSense struct{ *Product }

// NewNonUniformSense takes maps as NewCoils does.
func NewNonUniformSense(maps *grid.Grid, t *nufft.Weighted, arena *vec.Arena) NonUniformSense {
	return NonUniformSense{Compose(NewNonUniform(t, maps.Channels), NewCoils(maps), arena)}
}

// Normal implements Gram.
func (s NonUniformSense) Normal(weights []float32) func(dst, x []float32) {
	if slices.Min(weights) < 1 {
		return nil
	}
	return func(dst, x []float32) {
		s.Inner.Forward(s.between, x)
		s.Outer.(*NonUniform).ApplyNormal(s.between, s.between)
		s.Inner.Adjoint(dst, s.between)
	}
}
