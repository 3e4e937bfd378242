package mri

import (
	"context"
	"math"
	"strconv"

	"resolvent/recon/grid"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

const (
	// pilotIterations give an image that is good enough to correct the model by, if the slice has a fully sampled centre of wideCentre
	// samples. Else it is solved to the end, as it unfolds slowly, and the maps stay, as they would take up its errors.
	pilotIterations, wideCentre = 5, 14
	// unfolded is the tolerance of that solve. Folds fade slowly, and a looser one stops while they remain.
	unfolded = 1e-3
	// emptySet is the share of the signal below which a second set of maps is dropped. One appears in the empty margin of an
	// object that only comes near the edge.
	emptySet = 1e-4
	// residualShare is the outer part of the residual that the noise's covariance is taken from, and whiteningRidge keeps
	// a coil that seems to have no noise from outweighing the rest.
	residualShare, whiteningRidge = 0.25, 0.1
	// The maps take up the image's smooth phase, so that its imaginary part is small, and is regularized so many times harder.
	// That ties each sample to its mirror image in k-space, which is all there is to go by in partial Fourier.
	usualImaginaryGain, partialImaginaryGain = 1.5, 2
	// phaseWidth is the standard deviation of that phase's frequencies, in samples of k-space.
	phaseWidth = 8
)

// prepare settles the model: the maps, the noise and the start. The user's maps are taken as they are.
// None of it depends on the regularizer or the algorithm that the user chose.
func (s *slice) prepare(ctx context.Context, keep bool) (err error) {
	taken := s.solved(keep) || s.given != nil
	if s.fraction > 0 && (taken || s.k.Channels == 1) {
		s.sigma = s.noise()
	}
	if taken {
		return nil
	}
	if s.maps, err = s.calibrate(); err != nil || s.k.Channels == 1 && !s.partial {
		return err
	}
	if s.k.Channels > 1 {
		s.imaginaryGain = usualImaginaryGain
		if err := s.correct(ctx); err != nil {
			return err
		}
	} else {
		release := s.arena.Scope()
		s.start = append(s.start, s.problem().X...)
		release()
	}
	if s.partial {
		s.imaginaryGain = partialImaginaryGain
		s.movePhase(s.start, phaseWidth)
	}
	return nil
}

// correct solves roughly, and learns from what that leaves of the data: errors of the maps, and the coils' noise.
// Its weight is that of the noise's upper bound, so that the image takes up little of the noise.
func (s *slice) correct(ctx context.Context) error {
	defer s.arena.Scope()()
	iterations, level := pilotIterations, s.level()
	own := s.centre(s.echo)
	centred := min(own.Dx(), own.Dy()) >= wideCentre
	if !centred {
		iterations, level.Tolerance = defaults.Iterations, unfolded
	}
	p := s.problem()
	if err := pilot(ctx, p, func(v param.Values) *menu.Choice { return defaults.Choose(v, level) }, iterations); err != nil {
		return err
	}
	model, residual := s.fit(p)
	vec.Add(model, 1, residual)
	coils := s.images(model, s.arena)
	copy(model, residual)
	release := s.arena.Scope()
	outer := s.outermost(s.samples(model, s.arena), residualShare)
	release()

	norms := lengths(s.maps, s.arena)
	s.dropEmptySet(p.X, norms)
	missed := math.Sqrt(vec.Dot(residual, residual) / (2 * vec.Dot(s.measured, s.measured) * float64(s.k.Channels)))
	if s.modelError = min(s.modelError, missed/s.outer); centred {
		s.correctMaps(p.X, s.images(residual, s.arena))
	}

	if energy(outer) > 0 {
		whiten, colour := whitening(outer, whiteningRidge+float64(outer.Channels)/float64(outer.Cols))
		before := energy(coils)
		coils = whiten.overwrite(coils)
		gain := math.Sqrt(before / energy(coils)) // keeps the image's scale
		divide(coils, 1/gain)
		s.mix(whiten.scaled(gain), colour.scaled(1/gain))
		// The residual lacks the noise that the image has taken up, and the calibration matrix holds some signal.
		s.sigma = math.Sqrt(s.noise() * gain * deviation(whiten.overwrite(outer)))
	}
	orthogonalise(s.maps, norms, s.arena)
	s.startFrom(coils)
	return nil
}

// pilot solves p roughly.
func pilot(ctx context.Context, p *solve.Problem, choose func(param.Values) *menu.Choice, iterations int) error {
	values, err := param.Resolve(defaults.Params(), map[string]string{"reg": "logsum", "iters": strconv.Itoa(iterations)}, nil)
	if err == nil {
		_, err = choose(values).Solve(ctx, p, nil, func(float64) {})
	}
	return err
}

// dropEmptySet drops a second set of maps, given their norms, if the image x has next to nothing in it.
func (s *slice) dropEmptySet(x, norms []float32) {
	if n := s.k.Rows * s.k.Cols; s.maps.Frames > 1 && setEnergy(x[2*n:], norms[n:]) < emptySet*setEnergy(x[:2*n], norms[:n]) {
		s.maps = s.maps.Frame(0)
	}
}

// startFrom makes the next solve start from the coils' images, as the maps see them.
func (s *slice) startFrom(coils *grid.Grid) {
	n := s.k.Rows * s.k.Cols
	s.start = make([]float32, 2*s.maps.Frames*n)
	for set := range s.maps.Frames {
		combine(vec.Part(s.start, 2*set, n), vec.Part(s.start, 2*set+1, n), s.maps.Frame(set), coils)
	}
}

// setEnergy returns that of the coils' images of one set's complex image, given the norms of its maps.
func setEnergy(x, norms []float32) (sum float64) {
	for i, v := range x {
		v *= norms[i%len(norms)]
		sum += float64(v * v)
	}
	return sum
}
