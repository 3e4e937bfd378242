package mri

import (
	"context"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/espirit"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// slice is one frame of k-space on its way to an image.
type slice struct {
	*fourier
	*sampling
	arena *vec.Arena

	k       *grid.Grid       // scaled so that the zero-filled image's 99th percentile is 1
	unit    float64          // that percentile in the input's units
	virtual []espirit.Vector // the coils of k, if they have been compressed
	maps    *grid.Grid       // nil for a fully sampled scan that needs none
	ownMaps bool             // they are the user's, and so is the phase that they define
	sigma   float64

	reference *grid.Grid // a centre of k-space to calibrate from, if one was measured apart

	maskMoved   bool
	unexplained float64 // the share of the measured signal that the user's maps could not account for
	folded      float64 // the share of the signal that the second set of maps holds
}

func newSliceOf(f *fourier, all *grid.Grid, frame int, grids map[string]*grid.Grid, arena *vec.Arena) (*slice, error) {
	mask, err := maskPlane(grids["mask"], all, frame)
	if err != nil {
		return nil, err
	}
	s := &slice{fourier: f, arena: arena}
	if s.maps, err = givenMaps(grids["maps"], all, frame); err != nil {
		return nil, err
	}
	s.ownMaps = s.maps != nil
	s.k, s.unit = normalised(all.Frame(frame), arena)
	s.maskMoved = centreMask(mask, s.k)
	s.sampling = findSampling(s.k, mask)
	if c := grids["calibration"]; c != nil {
		s.reference, _ = normalised(c.Frame(frame), arena)
	}
	if s.k.Channels > maxCoils && s.fraction > 0 && s.fraction < 1 {
		s.virtual = virtualCoils(s.k, maxCoils)
		s.k = combine(s.k, s.virtual)
		if s.ownMaps {
			s.maps = combine(s.maps, s.virtual)
		}
		if s.reference != nil {
			s.reference = combine(s.reference, s.virtual)
		}
	}

	release := arena.Scope()
	magnitude := arena.Floats(all.Rows * all.Cols)
	rootSumOfSquares(magnitude, f.images(f.spectra(s.k, arena), arena), 1)
	if bright := float64(vec.Quantile(magnitude, 0.99)); bright > 1e-6 {
		divide(s.k, bright)
		s.unit *= bright
	}
	release()
	s.sigma = s.noise(s.k)
	return s, nil
}

// level turns the noise into the weights that measured best.
func (s *slice) level() menu.Level {
	const (
		leastNoise, usualNoise = 5e-4, 0.01 // of the zero-filled image's bright parts
		// At the usual noise: the best weight of total variation, which goes with that power of the noise, and the grain.
		weight, power, grain = 5e-3, 1.4, 0.02
		edge                 = 0.08 // an ordinary gradient
	)
	noise := max(s.sigma, leastNoise)
	relative := noise / usualNoise
	return menu.Level{
		Scale: s.unit, Weight: weight * math.Pow(relative, power), Edge: edge,
		Noise: noise, Grain: grain * relative,
	}
}

// problem poses the slice, starting from the zero-filled image.
func (s *slice) problem() *solve.Problem {
	sense, spectra, mask := linop.NewSense(s.maps, s.plan, s.arena), s.spectra(s.k, s.arena), s.arena.Floats(s.plan.Len())
	s.arrange(mask, s.known, s.known)
	p := &solve.Problem{X: s.arena.Floats(sense.Domain().Len()), A: sense, Data: dataterm.New(dataterm.Gaussian{}, spectra, mask), Arena: s.arena}
	defer s.arena.Scope()()
	sense.Adjoint(p.X, s.arena.Clone(spectra))
	return p
}

// reconstruct returns each coil's image. It calls progress with the solver's own image.
func (s *slice) reconstruct(ctx context.Context, choice *menu.Choice, keep bool, trace func([]solve.TracePoint), progress func(done float64, x []float32)) (*grid.Grid, solve.Outcome, error) {
	if s.fraction == 0 || s.fraction == 1 && keep { // nothing to fill in, or nothing to fill it from
		return s.images(s.spectra(s.k, s.arena), s.arena), solve.Outcome{Stop: solve.Converged}, nil
	}
	if s.maps == nil {
		var err error
		if s.maps, err = s.calibrate(); err != nil {
			return nil, solve.Outcome{}, err
		}
	}
	p := s.problem()
	outcome, err := choice.Solve(ctx, p, trace, func(done float64) { progress(done, p.X) })
	if err != nil {
		return nil, outcome, err
	}
	spectra := s.arena.Floats(len(p.Data.Observed))
	p.A.Forward(spectra, p.X)
	if s.ownMaps {
		s.unexplained = s.misfit(spectra, p)
	} else if s.maps.Frames > 1 {
		s.folded = s.energy(p.X, 1) / vec.Dot(spectra, spectra)
	}
	for coil := 0; keep && coil < s.k.Channels; coil++ {
		model, data := vec.Part(spectra, coil, len(p.Data.Weights)), vec.Part(p.Data.Observed, coil, len(p.Data.Weights))
		vec.Add(data, -1, model)
		vec.MulAdd(model, p.Data.Weights, data, 1, model)
	}
	return s.images(spectra, s.arena), outcome, nil
}

// misfit returns the share of the data's energy by which the model's spectra miss them, beyond the noise.
func (s *slice) misfit(spectra []float32, p *solve.Problem) float64 {
	defer s.arena.Scope()()
	missed := -2 * s.sigma * s.sigma * vec.Dot(s.measured, s.measured) * float64(s.k.Channels)
	for coil := range s.k.Channels {
		residual := s.arena.Clone(vec.Part(spectra, coil, len(p.Data.Weights)))
		vec.Add(residual, -1, vec.Part(p.Data.Observed, coil, len(p.Data.Weights)))
		vec.Mul(residual, residual, p.Data.Weights)
		missed += vec.Dot(residual, residual)
	}
	return missed / vec.Dot(p.Data.Observed, p.Data.Observed)
}

// energy returns that of the coils' images of one set of x.
func (s *slice) energy(x []float32, set int) float64 {
	defer s.arena.Scope()()
	n := s.k.Rows * s.k.Cols
	seen, sum := s.arena.Floats(n), 0.0
	rootSumOfSquares(seen, s.maps.Frame(set), 1)
	part := s.arena.Floats(n)
	for plane := range 2 {
		vec.Mul(part, seen, vec.Part(x, 2*set+plane, n))
		sum += vec.Dot(part, part)
	}
	return sum
}

// write sets dst to the root sum of squares of the coils' images. If dst is complex, it takes the phase that the user's
// first set of maps sees, or else the strongest virtual coil.
func (s *slice) write(dst, coils *grid.Grid) {
	rootSumOfSquares(dst.Re, coils, s.unit)
	if dst.Im == nil || s.fraction == 0 {
		return
	}
	seen := coils
	if s.ownMaps {
		seen = grid.NewComplex(1, 1, dst.Rows, dst.Cols)
		for coil := range coils.Channels {
			vec.ComplexMulAdd(seen.Re, seen.Im, s.maps.Plane(0, coil), s.maps.ImagPlane(0, coil), coils.Plane(0, coil), coils.ImagPlane(0, coil), -1)
		}
	} else if coils.Channels > 1 {
		seen = combine(coils, virtualCoils(s.k, 1))
	}
	for i, magnitude := range dst.Re {
		sin, cos := math.Sincos(math.Atan2(float64(seen.Im[i]), float64(seen.Re[i])))
		dst.Re[i], dst.Im[i] = magnitude*float32(cos), magnitude*float32(sin)
	}
}
