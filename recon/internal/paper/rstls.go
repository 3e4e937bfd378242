package paper

import (
	"math"
	"math/rand/v2"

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

// rstls is the deblurring problem of the SPA and NAM papers, weight·f(x) + ‖(A + Σ yᵢAᵢ)x − b‖² + σw²/σe²·‖y‖²,
// with a 5 × 5 Gaussian PSF whose rings are each a little wrong, and periodic borders.
type rstls struct {
	truth, observedPSF *grid.Grid
	blurred            []float32
	sigmaW, sigmaE     float64

	weight  float64 // the papers' λσw². f is Σ φ of each band of filters
	penalty *penalty.Kind
	filters *linop.Filters
}

// observe blurs the truth, and draws the noise, and each ring's relative error in units of σe.
func (r rstls) observe(deviation float64, draw int, ringError func(*rand.Rand) float64) *rstls {
	const side = 5
	blur, random := grid.New(1, 1, side, side), rand.New(rand.NewPCG(1, uint64(draw)))
	for i := range blur.Re {
		y, x := float64(i/side-side/2), float64(i%side-side/2)
		blur.Re[i] = float32(math.Exp(-(x*x + y*y) / (2 * deviation * deviation)))
	}
	blur = psf.Tidy(blur)
	r.blurred = make([]float32, len(r.truth.Re))
	linop.NewConvolution(linop.NewKernel(blur, r.shape()), 1, &vec.Arena{}).Forward(r.blurred, r.truth.Re)
	task.AddNoise(r.blurred, r.sigmaW, random)
	for _, ring := range psf.Rings(blur) {
		factor := float32(1 + r.sigmaE*ringError(random))
		for _, at := range ring.At {
			blur.Re[at] *= factor
		}
	}
	r.observedPSF = blur
	return &r
}

func (r *rstls) shape() linop.Shape { return linop.Shape{Rows: r.truth.Rows, Cols: r.truth.Cols} }

// problem starts at x = b and y = 0. Its objective is half the above.
func (r *rstls) problem() *solve.Problem {
	arena, terms := &vec.Arena{}, psf.Rings(r.observedPSF)
	blur := linop.NewConvolution(linop.NewKernel(r.observedPSF, r.shape()), 1, arena)
	p := &solve.Problem{
		X: arena.Clone(r.blurred), A: blur, Data: dataterm.New(dataterm.Gaussian{}, r.blurred, arena.Floats(len(r.blurred))), Arena: arena,
		Prior: solve.Prior{
			Weight: float32(r.weight / 2), Penalty: r.penalty.New(param.Values{}, 1),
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

func (r *rstls) picture(x []float32) *grid.Grid { return scaledLike(r.truth, x, 1, 0) }

func (r *rstls) relativeError(x []float32) float64 { return relativeError(x, r.truth.Re) }
