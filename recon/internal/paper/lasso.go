package paper

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// lasso minimises ½vᵀGv − rᵀv + λ‖x‖₁, where x is the first n entries of v, by a primal-dual interior-point method, as CVX would.
// With x = p − q, it follows the path Gv + u = r, p(λ − u) = q(λ + u) = μ to μ = 0. If G is not positive, the answer is NaN.
func lasso(gram *mat.SymDense, right []float64, lambda float64, n int) []float64 {
	const (
		mostSteps = 100
		accuracy  = 1e-12 // of μ/λ
		interior  = 0.99  // the share of the way to the boundary that a step may go
	)
	size := len(right)
	v, u, p, q := make([]float64, size), make([]float64, n), slices.Repeat([]float64{1}, n), slices.Repeat([]float64{1}, n)
	dp, dq, du := make([]float64, n), make([]float64, n), make([]float64, n)
	normal, residual, step := mat.NewSymDense(size, nil), mat.NewVecDense(size, nil), mat.NewVecDense(size, nil)
	var cholesky mat.Cholesky
	for k, mu, length := 0, lambda, 0.0; k < mostSteps && mu > accuracy*lambda; k++ {
		mu *= min(max((1-length)*(1-length), 0.02), 0.3) // the last step's length says how far to aim
		// Newton's equations leave Δx = shift + slope·Δu.
		line := func(j int) (shift, slope float64) {
			return mu/(lambda-u[j]) - mu/(lambda+u[j]) - v[j], p[j]/(lambda-u[j]) + q[j]/(lambda+u[j])
		}
		normal.CopySym(gram)
		residual.MulVec(gram, mat.NewVecDense(size, v))
		residual.SubVec(mat.NewVecDense(size, right), residual)
		for j := range n {
			shift, slope := line(j)
			normal.SetSym(j, j, gram.At(j, j)+1/slope)
			residual.SetVec(j, residual.AtVec(j)-u[j]+shift/slope)
		}
		if !cholesky.Factorize(normal) {
			return slices.Repeat([]float64{math.NaN()}, size)
		}
		_ = cholesky.SolveVecTo(step, residual) // its one complaint is the condition number, which always grows along the path

		length = 1
		within := func(value, change float64) {
			if change < 0 {
				length = min(length, -interior*value/change)
			}
		}
		for j := range n {
			shift, slope := line(j)
			du[j] = (step.AtVec(j) - shift) / slope
			dp[j], dq[j] = (mu+p[j]*du[j])/(lambda-u[j])-p[j], (mu-q[j]*du[j])/(lambda+u[j])-q[j]
			within(p[j], dp[j])
			within(q[j], dq[j])
			within(lambda-u[j], -du[j])
			within(lambda+u[j], du[j])
		}
		floats.AddScaled(v, length, step.RawVector().Data)
		floats.AddScaled(u, length, du)
		floats.AddScaled(p, length, dp)
		floats.AddScaled(q, length, dq)
		mu = (lambda*(floats.Sum(p)+floats.Sum(q)) - floats.Dot(u, p) + floats.Dot(u, q)) / float64(2*n)
	}
	return v
}
