package nufft

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/lapack/gonum"

	"resolvent/recon/internal/vec"
)

// Weighted is the transform N with the root of a density weight on each sample, A = √D·N. A weight is the area of k-space
// that its sample stands for, and about 1 for a lone one. A is then nearly a part of a unitary transform, as Cartesian sampling is.
type Weighted struct {
	Plan *Plan
	// Roots holds √D.
	Roots []float32
	// Bound is at least the largest eigenvalue of AᴴA.
	Bound float32

	Rows, Cols int
	response   []float32 // of AᴴA, as a spectrum of the fine grid
}

// densityRounds refine the weights. More of them flatten the sampling further, and make the weights rough.
const densityRounds = 3

// boundMargin makes up for what a few steps miss of the largest eigenvalue.
const boundMargin = 1.05

// NewWeighted finds the weights of the points.
func NewWeighted(points []Point, rows, cols int) *Weighted {
	doubled := make([]Point, len(points))
	for i, k := range points {
		doubled[i] = Point{2 * k.Down, 2 * k.Across}
	}
	w := &Weighted{Plan: New(points, rows, cols), Roots: make([]float32, len(points)), Rows: rows, Cols: cols}
	re, im := density(w.Roots, New(doubled, 2*rows, 2*cols), rows, cols)
	vec.Sqrt(w.Roots, w.Roots)
	w.embed(re, im)
	w.Bound = min(slices.Max(w.response), float32(boundMargin*w.largestEigenvalue()))
	return w
}

// density sets the weights, and returns their point spread function over twice the field of view, which wide transforms.
// Each round divides a weight by Σⱼ Dⱼ|⟨aᵢ, aⱼ⟩|², where aᵢ is a row of N. The first gives the preconditioner of Ong, Uecker and Lustig,
// "Accelerating non-Cartesian MRI reconstruction convergence using k-space preconditioning"; repeating it is Pipe and Menon's idea.
func density(weights []float32, wide *Plan, rows, cols int) (re, im []float32) {
	re, im = make([]float32, 4*rows*cols), make([]float32, 4*rows*cols)
	zeros, densities, ignored := make([]float32, len(weights)), make([]float32, len(weights)), make([]float32, len(weights))
	triangle := func(i, n int) float32 { return 2 * (1 - float32(math.Abs(float64(i-n)))/float32(n)) }
	across := make([]float32, 2*cols)
	for i := range across {
		across[i] = triangle(i, cols)
	}
	vec.Fill(weights, 1)
	for range densityRounds {
		wide.Adjoint(re, im, weights, zeros)
		for row := range 2 * rows {
			for _, line := range [][]float32{vec.Part(re, row, 2*cols), vec.Part(im, row, 2*cols)} {
				vec.Mul(line, line, across)
				vec.Scale(line, triangle(row, rows), line)
			}
		}
		wide.Forward(densities, ignored, re, im)
		for i, c := range densities {
			weights[i] /= max(c, weights[i]) // a sample counts itself, whatever the rounding
		}
	}
	wide.Adjoint(re, im, weights, zeros)
	return re, im
}

// embed makes the point spread function one period of a convolution on the fine grid, which no two pixels see wrap around.
func (w *Weighted) embed(re, im []float32) {
	g := w.Plan.fineGrid
	space := g.spare.Get().(*workspace)
	defer g.spare.Put(space)
	clear(space.re)
	clear(space.im)
	for row := 1; row < 2*w.Rows; row++ {
		line := (row - w.Rows + g.rows) % g.rows * g.cols
		for _, part := range [][2][]float32{{space.re, re}, {space.im, im}} {
			from := vec.Part(part[1], row, 2*w.Cols)
			copy(part[0][line:], from[w.Cols:])
			copy(part[0][line+g.cols-w.Cols+1:], from[1:w.Cols])
		}
	}
	w.response = make([]float32, g.fft.Len())
	g.fft.Forward(w.response, space.re, space.im)
	vec.Scale(w.response, float32(2*math.Sqrt(float64(g.rows*g.cols)/float64(w.Rows*w.Cols))), w.response)
	g.fft.Each(func(re, im, _, _ int) { w.response[im] = w.response[re] })
}

// largestEigenvalue takes steps of Lanczos's method on AᴴA from a fixed random start. It comes near from below.
func (w *Weighted) largestEigenvalue() float64 {
	const steps = 12
	n, random := w.Rows*w.Cols, rand.New(rand.NewPCG(1, 1))
	last, v, next := make([]float32, 2*n), make([]float32, 2*n), make([]float32, 2*n)
	for i := range next {
		next[i] = random.Float32() - 0.5
	}
	var diagonal, beside []float64
	for range steps {
		length := math.Sqrt(vec.Dot(next, next))
		if length < 1e-3 { // the start's whole span has been seen
			break
		}
		last, v = v, last
		vec.Scale(v, float32(1/length), next)
		copy(next, v)
		w.Normal(next[:n], next[n:])
		along := vec.Dot(next, v)
		vec.Accumulate(next, -float32(along), v, -float32(length), last)
		diagonal, beside = append(diagonal, along), append(beside, length)
	}
	gonum.Implementation{}.Dsterf(len(diagonal), diagonal, beside[1:])
	return slices.Max(diagonal)
}

// Normal applies AᴴA to the plane re + i·im in place, as one convolution.
func (w *Weighted) Normal(re, im []float32) {
	g := w.Plan.fineGrid
	space := g.spare.Get().(*workspace)
	defer g.spare.Put(space)
	parts := [2][2][]float32{{space.re, re}, {space.im, im}}
	for _, part := range parts {
		clear(part[0])
		for row := range w.Rows {
			copy(part[0][row*g.cols:], vec.Part(part[1], row, w.Cols))
		}
	}
	g.fft.Forward(space.spectrum, space.re, space.im)
	vec.Mul(space.spectrum, space.spectrum, w.response)
	g.fft.Inverse(space.re, space.im, space.spectrum)
	for _, part := range parts {
		for row := range w.Rows {
			copy(vec.Part(part[1], row, w.Cols), part[0][row*g.cols:])
		}
	}
}
