package mri

import (
	"context"
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// The model's error, unless a pilot shows it to be less, and with the user's maps, of which nothing is known.
const usualModelError, givenModelError = 0.5, 1

// slice is one frame of k-space on its way to an image.
type slice struct {
	*fourier
	*sampling
	arena *vec.Arena

	zeroFilled    *grid.Grid // each real coil's image, scaled so that the 99th percentile of their root sum of squares is 1
	unit          float64    // that percentile in the input's units
	given         *grid.Grid // the user's maps, which also define the phase
	echo          image.Point
	strongestCoil mixing

	// These are of virtual coils, which back takes to the real ones.
	k         *grid.Grid
	reference *grid.Grid // a centre of k-space to calibrate from, if one was measured apart
	maps      *grid.Grid // nil for a fully sampled scan that needs none
	sigma     float64
	outer     float64 // the deviation of the outermost samples, which hold noise and the finest detail
	// modelError is the share of that deviation which counts as noise in any case, as no model is exact.
	modelError float64
	back       mixing

	start         []float32 // an earlier estimate of the image, or nil
	imaginaryGain float32   // how much harder its imaginary part is regularized, or 0

	// magnitude is that of the model's image, without the measured samples, whose noise repeats where they are evenly spaced.
	magnitude   []float32
	maskMoved   bool
	unexplained float64 // the share of the measured signal that the model could not account for
}

func newSliceOf(f *fourier, all *grid.Grid, frame int, grids map[string]*grid.Grid, arena *vec.Arena) (*slice, error) {
	mask, err := maskPlane(grids["mask"], all, frame)
	if err != nil {
		return nil, err
	}
	s := &slice{fourier: f, arena: arena}
	if s.given, err = givenMaps(grids["maps"], all.Frame(frame), frame, all.Frames); err != nil {
		return nil, err
	}
	if s.modelError = usualModelError; s.given != nil {
		s.modelError = givenModelError
	}
	s.k, s.unit = normalised(all.Frame(frame), arena)
	s.maskMoved = centreMask(mask, s.k)
	s.sampling, s.maps, s.echo = findSampling(s.k, mask), s.given, strongest(s.k)

	s.zeroFilled = newSlice(s.k.Channels, all.Rows, all.Cols, arena)
	release := arena.Scope()
	f.setImages(s.zeroFilled, f.spectra(s.k, arena))
	release()
	s.magnitude = arena.Floats(all.Rows * all.Cols)
	rootSumOfSquares(s.magnitude, s.zeroFilled, 1)
	if bright := float64(vec.Quantile(s.magnitude, 0.99)); bright > 1e-6 {
		divide(s.k, bright)
		divide(s.zeroFilled, bright)
		s.unit *= bright
	}
	if s.fraction == 0 {
		return s, nil
	}
	if c := grids["calibration"]; c != nil {
		var unit float64
		s.reference, unit = normalised(c.Frame(frame), arena)
		divide(s.reference, min(max(s.unit/unit, 1e-2), 1e2)) // to share the noise of k, unless it is in other units
	}
	if s.outer = deviation(s.outermost(s.k, outerShare)); s.k.Channels > 1 {
		principal := compression(s.k, s.outer)
		s.mix(principal, principal.adjoint())
		s.strongestCoil = principal[:1]
	}
	s.sigma = s.outer // too high, until prepare has looked closer
	return s, nil
}

// mix changes to other virtual coils, and measures those.
func (s *slice) mix(forth, back mixing) {
	s.change(forth, back)
	s.outer = deviation(s.outermost(s.k, outerShare))
}

func (s *slice) change(forth, back mixing) {
	if s.k, s.reference = forth.overwrite(s.k), forth.overwrite(s.reference); s.maps == s.given {
		s.maps = forth.apply(s.maps)
	} else {
		s.maps = forth.overwrite(s.maps)
	}
	if s.back != nil {
		back = s.back.times(back)
	}
	s.back = back
}

// level turns the noise into the weights that measured best.
func (s *slice) level() menu.Level {
	const (
		leastNoise, usualNoise = 5e-4, 0.01 // of the zero-filled image's bright parts
		// At the usual noise: the best weight of total variation, which goes with that power of the noise, and the grain.
		weight, power, grain = 5e-3, 1.4, 0.02
		edge                 = 0.08 // an ordinary gradient
		// Where maps were estimated, their errors add to the noise, and the adaptive pass takes it and the grain so many times larger.
		misfit, misfitGrain = 1.9, 2.4
		// The image has converged once an iteration changes it by this share of the noise, and at most by that share of itself.
		settled, mostSettled = 0.7, 7e-3
	)
	noise := max(s.sigma, s.modelError*s.outer, leastNoise)
	relative := noise / usualNoise
	level := menu.Level{
		Scale: s.unit, Weight: weight * math.Pow(relative, power), Edge: edge,
		Noise: noise, Grain: grain * relative, Tolerance: min(settled*max(s.sigma, leastNoise), mostSettled),
	}
	if s.given == nil && s.k.Channels > 1 {
		level.Noise, level.Grain = misfit*level.Noise, misfitGrain*level.Grain
	}
	if s.imaginaryGain > 0 {
		level.Gains = []float32{1, s.imaginaryGain, 1, 1}[:2*s.maps.Frames]
	}
	return level
}

// problem poses the slice, starting from the earlier estimate or else the zero-filled image.
func (s *slice) problem() *solve.Problem {
	sense, spectra, mask := linop.NewSense(s.maps, s.plan, s.arena), s.spectra(s.k, s.arena), s.arena.Floats(s.plan.Len())
	s.arrange(mask, s.known, s.known)
	p := &solve.Problem{X: s.arena.Floats(sense.Domain().Len()), A: sense, Data: dataterm.New(dataterm.Gaussian{}, spectra, mask), Arena: s.arena}
	if copy(p.X, s.start) == 0 {
		defer s.arena.Scope()()
		sense.Adjoint(p.X, s.arena.Clone(spectra))
	}
	return p
}

// solved reports whether there is nothing to fill in, or nothing to fill it from.
func (s *slice) solved(keep bool) bool { return s.fraction == 0 || s.fraction == 1 && keep }

// reconstruct returns each real coil's image. It calls progress with the solver's own image.
func (s *slice) reconstruct(ctx context.Context, choice *menu.Choice, keep bool, trace func([]solve.TracePoint), progress func(done float64, x []float32)) (*grid.Grid, solve.Outcome, error) {
	if s.solved(keep) {
		return s.zeroFilled, solve.Outcome{Stop: solve.Converged}, nil
	}
	p := s.problem()
	outcome, err := choice.Solve(ctx, p, trace, func(done float64) { progress(done, p.X) })
	if err != nil {
		return nil, outcome, err
	}
	s.magnitude = s.magnitudeOf(p.X, 1).Re
	model, residual := s.fit(p)
	noise := 2 * s.sigma * s.sigma * vec.Dot(s.measured, s.measured) * float64(s.k.Channels)
	s.unexplained = (vec.Dot(residual, residual) - noise) / vec.Dot(p.Data.Observed, p.Data.Observed)
	if !keep {
		return s.back.overwrite(s.images(model, s.arena)), outcome, nil
	}
	vec.Accumulate(model, 1, residual, -1, p.Data.Observed) // leaves what was not measured
	coils := s.back.overwrite(s.images(model, s.arena))
	vec.Add(coils.Re, 1, s.zeroFilled.Re)
	vec.Add(coils.Im, 1, s.zeroFilled.Im)
	return coils, outcome, nil
}

// fit returns the spectra Ax, and b − Ax where b is known.
func (s *slice) fit(p *solve.Problem) (model, residual []float32) {
	model, residual = s.arena.Floats(p.A.Len()), s.arena.Floats(p.A.Len())
	p.A.Forward(model, p.X)
	p.Data.Descent(residual, model)
	return model, residual
}

// combine adds to re + i·im the coils' images as one set of maps sees them.
func combine(re, im []float32, maps, coils *grid.Grid) {
	for coil := range coils.Channels {
		vec.ComplexMulAdd(re, im, maps.Plane(0, coil), maps.ImagPlane(0, coil), coils.Plane(0, coil), coils.ImagPlane(0, coil), -1)
	}
}

// write sets dst to the root sum of squares of the coils' images. If dst is complex, it takes the phase that the user's
// first set of maps sees, or else the strongest virtual coil.
func (s *slice) write(dst, coils *grid.Grid) {
	rootSumOfSquares(dst.Re, coils, s.unit)
	if dst.Im == nil || s.fraction == 0 {
		return
	}
	combined := coils
	if s.given != nil {
		combined = grid.NewComplex(1, 1, dst.Rows, dst.Cols)
		combine(combined.Re, combined.Im, s.given, coils)
	} else if coils.Channels > 1 {
		combined = s.strongestCoil.apply(coils)
	}
	for i, magnitude := range dst.Re {
		sin, cos := math.Sincos(math.Atan2(float64(combined.Im[i]), float64(combined.Re[i])))
		dst.Re[i], dst.Im[i] = magnitude*float32(cos), magnitude*float32(sin)
	}
}
