package mri

import (
	"context"
	"fmt"

	"resolvent/recon/grid"
	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/nufft"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// keepSteps of conjugate gradients put the measured samples back. More would fit the noise where samples crowd.
const keepSteps = 3

// leastCoverage is the share of k-space below which a picture gets a warning.
const leastCoverage = 0.08

// offGridSlice is a slice of a radial or spiral scan. Its zeroFilled images are the gridded ones, and its k is their k-space.
type offGridSlice struct {
	*slice
	geometry   *geometry
	trajectory *trajectory
	samples    *grid.Grid // of the virtual coils, times the roots of their weights
}

func newOffGridSlice(g *geometry, frame int, grids map[string]*grid.Grid, arena *vec.Arena) (*offGridSlice, error) {
	if grids["mask"] != nil {
		return nil, &param.Error{Name: "mask", Reason: "it is for Cartesian k-space, and this scan has a trajectory"}
	}
	t, err := g.trajectory(frame)
	if err != nil {
		return nil, err
	}
	s := &offGridSlice{slice: &slice{fourier: g.fourier, sampling: &sampling{}, arena: arena}, geometry: g, trajectory: t}
	all := g.in.Data
	release := arena.Scope()
	k, unit := normalised(all.Frame(frame), arena)
	s.samples, s.unit = t.weighted(k), unit
	release()
	s.zeroFilled = t.gridded(s.samples, arena)
	if s.given, err = givenMaps(grids["maps"], s.zeroFilled, frame, all.Frames); err != nil {
		return nil, err
	}
	if s.maps = s.given; s.given != nil {
		s.modelError = givenModelError
	}
	s.magnitude = arena.Floats(t.Rows * t.Cols)
	rootSumOfSquares(s.magnitude, s.zeroFilled, 1)
	s.k = s.zeroFilled
	bright := float64(vec.Quantile(s.magnitude, 0.99))
	if !(bright > 0) {
		return s, nil
	}
	divide(s.samples, bright)
	divide(s.zeroFilled, bright)
	s.unit, s.fraction = s.unit*bright, t.coverage()
	s.k = s.kspaceOf(s.zeroFilled)
	s.outer = s.outermost(s.samples, outerShare).deviation()
	if s.sigma = s.outer; s.k.Channels > 1 {
		principal := compression(s.k, s.outer)
		s.mix(principal, principal.adjoint())
		s.strongestCoil = principal[:1]
	}
	return s, nil
}

func (s *offGridSlice) mix(forth, back mixing) {
	s.samples = forth.overwrite(s.samples)
	s.change(forth, back)
}

// choose adapts the Cartesian defaults to gaps that widen outwards, and so fill in more slowly.
func (s *offGridSlice) choose(values param.Values) *menu.Choice {
	const (
		weight, tolerance = 0.7, 0.2 // times the Cartesian ones
		usualWeight       = 5e-3     // a larger one lowers ADMM's ρ, which lengthens its steps within the gaps
		rounds            = 7
	)
	own, level := defaults, s.level()
	own.UsualWeight, own.Rounds = usualWeight, rounds
	level.Weight, level.Tolerance = weight*level.Weight, tolerance*level.Tolerance
	return own.Choose(values, level)
}

// problem poses the slice, starting from the earlier estimate or else the gridded image.
func (s *offGridSlice) problem() *solve.Problem {
	sense, ones := linop.NewNonUniformSense(s.maps, s.trajectory.Weighted, s.arena), s.arena.Floats(2*s.samples.Cols)
	vec.Fill(ones, 1)
	b := interleaved(s.samples, s.arena)
	p := &solve.Problem{X: s.arena.Floats(sense.Domain().Len()), A: sense, Data: dataterm.New(dataterm.Gaussian{}, b, ones), Arena: s.arena}
	if copy(p.X, s.start) == 0 {
		defer s.arena.Scope()()
		sense.Adjoint(p.X, s.arena.Clone(b))
	}
	return p
}

// fit returns the coils' images Sx, and the weighted samples b − Ax.
func (s *offGridSlice) fit(p *solve.Problem) (coils, residual *grid.Grid) {
	seen, missed := s.arena.Floats(2*len(s.k.Re)), s.arena.Floats(p.A.Len())
	linop.NewCoils(s.maps).Forward(seen, p.X)
	p.A.Forward(missed, p.X)
	p.Data.Residual(missed, missed)
	return separated(seen, s.k.Rows, s.k.Cols, s.arena), separated(missed, 1, s.samples.Cols, s.arena)
}

// reconstruct returns each real coil's image. It calls progress with the solver's own image.
func (s *offGridSlice) reconstruct(ctx context.Context, choice *menu.Choice, keep bool, trace func([]solve.TracePoint), progress func(done float64, x []float32)) (*grid.Grid, solve.Outcome, error) {
	if s.fraction == 0 {
		return s.zeroFilled, solve.Outcome{Stop: solve.Converged}, nil
	}
	p := s.problem()
	release := s.arena.Scope()
	outcome, err := choice.Solve(ctx, p, trace, func(done float64) { progress(done, p.X) })
	if release(); err != nil {
		return nil, outcome, err
	}
	coils, residual := s.fit(p)
	s.unexplained = (energy(residual) - s.noiseIn(residual)) / energy(s.samples)
	if coils = s.back.overwrite(coils); keep {
		s.trajectory.fitted(ctx, coils, s.zeroFilled, keepSteps)
		s.clearUnreached(coils)
	}
	return coils, outcome, ctx.Err()
}

// clearUnreached removes the frequencies beyond the trajectory's reach, of which no sample tells.
func (s *offGridSlice) clearUnreached(coils *grid.Grid) {
	t := s.trajectory
	filter := smoother{s.plan, s.arena.Floats(s.plan.Len()), s.arena.Floats(vec.Workers * s.plan.Len())}
	reach := t.reach() * (1 + 1e-6)
	for i := range s.re {
		if t.extent(nufft.Point{Down: float64(i/t.Cols - t.Rows/2), Across: float64(i%t.Cols - t.Cols/2)}) <= reach {
			filter.response[s.re[i]], filter.response[s.im[i]] = 1, 1
		}
	}
	vec.Parallel(coils.Channels, vec.Func(func(worker, coil int) { filter.apply(worker, coils.Plane(0, coil), coils.ImagPlane(0, coil)) }))
}

func (s *offGridSlice) mark(mask *grid.Grid) { s.trajectory.mark(mask) }

func (s *offGridSlice) describe(coils int) summary {
	a, t := s.summary(), s.trajectory
	a.note("The trajectory covers %.0f%% of k-space within its reach.", 100*s.fraction)
	if all := s.geometry.in.Data; len(t.points) < all.Rows*all.Cols*99/100 {
		a.note("%d samples lie beyond the matrix, and were left out.", all.Rows*all.Cols-len(t.points))
	}
	a.notes = append(a.notes, s.geometry.notes()...)
	s.describeCoils(&a, coils)
	if s.fraction > 0 && s.fraction < leastCoverage {
		a.misfits = append(a.misfits, "it has too few readouts for its matrix, and its detail is mostly guessed.")
	}
	if s.unexplained > mostUnexplained {
		a.misfits = append(a.misfits, fmt.Sprintf("the image leaves %.0f%% of the signal unexplained. "+
			"The trajectory may be of another scan, in another order or in other units, or the object may have moved.", 100*s.unexplained))
	}
	return a
}
