package mri

import (
	"cmp"
	"context"

	"resolvent/internal/remedy"
	"resolvent/recon/grid"
	"resolvent/recon/internal/espirit"
	"resolvent/recon/internal/vec"
)

const (
	// The first maps come from the widest centre between these sides of which the samples cover that share.
	leastCentre, usualCentre, centreCoverage = 8, 16, 0.75
	// centreSteps of conjugate gradients fit it, and offGridPilot iterations fill in a wider one.
	centreSteps  = 10
	offGridPilot = 8
)

// prepare settles the maps, the noise and the start. The user's maps are taken as they are.
func (s *offGridSlice) prepare(ctx context.Context, _ bool) error {
	if s.fraction == 0 || s.given != nil {
		return nil
	}
	if s.k.Channels == 1 {
		s.maps = uniformMap(s.k.Rows, s.k.Cols)
		return nil
	}
	s.imaginaryGain = usualImaginaryGain
	side := min(usualCentre, s.k.Rows, s.k.Cols)
	for side > leastCentre && s.trajectory.coverageWithin(float64(side)/2) < centreCoverage {
		side -= 2
	}
	centre := s.centre(ctx, side)
	if !(energy(centre) > 0) {
		return cmp.Or[error](ctx.Err(), &remedy.Error{
			Cause:   "the trajectory has no signal near the centre of k-space to find the coil maps from",
			Command: "give them with --maps", Window: "give them as Coil maps, under Advanced",
		})
	}
	s.maps = espirit.Maps(centre, s.k.Rows, s.k.Cols)
	if side < usualCentre {
		if err := s.recalibrate(ctx, usualCentre, false); err != nil {
			return err
		}
	}
	return s.recalibrate(ctx, espirit.BestSide, true)
}

// centre returns so many rows and columns of Cartesian k-space that fit the samples there.
func (s *offGridSlice) centre(ctx context.Context, side int) *grid.Grid {
	defer s.arena.Scope()()
	const reach = 0.85 // of the side: beyond the centre's corners, and within the matrix
	small := 2 * side
	t := newTrajectory(s.trajectory.points, small, small, reach*float64(side))
	if len(t.points) == 0 {
		return grid.NewComplex(1, 1, side, side)
	}
	plain := grid.NewComplex(1, s.samples.Channels, 1, s.samples.Cols)
	for coil := range plain.Channels {
		vec.Div(plain.Plane(0, coil), s.samples.Plane(0, coil), s.trajectory.Roots)
		vec.Div(plain.ImagPlane(0, coil), s.samples.ImagPlane(0, coil), s.trajectory.Roots)
	}
	coils := newSlice(plain.Channels, small, small, s.arena)
	t.fitted(ctx, coils, t.gridded(t.weighted(plain), s.arena), centreSteps)
	return newFourier(small, small).kspaceOf(coils).Crop(around(middleOf(coils), side, side))
}

// recalibrate solves roughly, which fills in a centre of that side to find better maps from.
// The last time, it also measures the coils' noise in the residual, and whitens them.
func (s *offGridSlice) recalibrate(ctx context.Context, side int, last bool) error {
	defer s.arena.Scope()()
	p := s.problem()
	release := s.arena.Scope()
	err := pilot(ctx, p, s.choose, offGridPilot)
	if release(); err != nil {
		return err
	}
	coils, residual := s.fit(p)
	s.trajectory.fitted(ctx, coils, s.trajectory.gridded(s.samples, s.arena), 1)
	if last {
		coils = s.whiten(coils, s.outermost(residual, residualShare))
	}
	side = min(side, s.k.Rows, s.k.Cols)
	s.maps = espirit.Maps(s.kspaceOf(coils).Crop(around(middleOf(s.k), side, side)), s.k.Rows, s.k.Cols)
	s.startFrom(coils)
	s.dropEmptySet(s.start, lengths(s.maps, s.arena))
	return nil
}
