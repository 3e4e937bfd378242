package paper

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"resolvent/recon/grid"
	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// rstls is the deblurring problem of the SPA and NAM papers, λf(x) + ‖(A + Σ yᵢAᵢ)x − b‖²/σw² + ‖y‖²/σe²,
// with a 5 × 5 Gaussian PSF whose rings are each a little wrong, and periodic borders.
type rstls struct {
	truth, observedPSF *grid.Grid
	shot               []float32
	sigmaW, sigmaE     float64

	lambda  float64 // f is Σ φ of each band of filters
	penalty *penalty.Kind
	filters *linop.Filters
}

// observe blurs the truth, and draws the noise, and each ring's relative error in units of σe.
func (r *rstls) observe(deviation float64, ringError func(*rand.Rand) float64) *rstls {
	const side = 5
	blur, random := grid.New(1, 1, side, side), rand.New(rand.NewPCG(1, 0))
	for i := range blur.Re {
		y, x := float64(i/side-side/2), float64(i%side-side/2)
		blur.Re[i] = float32(math.Exp(-(x*x + y*y) / (2 * deviation * deviation)))
	}
	blur = psf.Tidy(blur)
	r.shot = make([]float32, len(r.truth.Re))
	linop.NewConvolution(linop.NewKernel(blur, r.shape()), 1, &vec.Arena{}).Forward(r.shot, r.truth.Re)
	task.AddNoise(r.shot, r.sigmaW, random)
	for _, ring := range psf.Rings(blur) {
		factor := float32(1 + r.sigmaE*ringError(random))
		for _, at := range ring.At {
			blur.Re[at] *= factor
		}
	}
	r.observedPSF = blur
	return r
}

func (r *rstls) shape() linop.Shape { return linop.Shape{Rows: r.truth.Rows, Cols: r.truth.Cols} }

// problem starts at x = b and y = 0. Its objective is the papers' times σw²/2.
func (r *rstls) problem() *solve.Problem {
	arena, terms := &vec.Arena{}, psf.Rings(r.observedPSF)
	blur := linop.NewConvolution(linop.NewKernel(r.observedPSF, r.shape()), 1, arena)
	p := &solve.Problem{
		X: arena.Clone(r.shot), A: blur, Data: dataterm.New(dataterm.Gaussian{}, r.shot, arena.Floats(len(r.shot))), Arena: arena,
		Prior: solve.Prior{
			Weight: float32(r.lambda * r.sigmaW * r.sigmaW / 2), Penalty: r.penalty.New(param.Values{}, 1),
			Transform: linop.NewTransform(r.filters, blur.Domain(), nil, arena), Typical: 1,
		},
		Model: &solve.Model{
			Structured: linop.NewStructured(blur, r.observedPSF, terms, arena),
			Y:          make([]float32, len(terms)), Weight: r.sigmaW * r.sigmaW / (r.sigmaE * r.sigmaE),
		},
	}
	vec.Fill(p.Data.Weights, 1)
	p.Transform.Group = 1
	return p
}

// state is a run after some iterations.
type state struct {
	iteration                  int
	seconds, objective, errors float64 // the objective is the NAM paper's F, and the error is relative
	x                          []float32
}

// follow runs an algorithm, and calls visit after each iteration for which wanted is true. That time is not counted.
func (r *rstls) follow(ctx context.Context, a solve.Algorithm, iterations int, wanted func(int) bool, visit func(state)) error {
	p, start := r.problem(), time.Now()
	method := a.Start(ctx, p, iterations)
	_, err := solve.Loop{Iterations: iterations, Progress: func(done int) {
		if wanted(done) {
			paused := time.Now()
			visit(state{done, paused.Sub(start).Seconds(), 2 * method.Objective(), relativeError(p.X, r.truth.Re), p.X})
			start = start.Add(time.Since(paused))
		}
	}}.Run(ctx, method, p.Arena)
	return err
}

func always(int) bool { return true }
