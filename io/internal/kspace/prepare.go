package kspace

import (
	"math"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/scan"
	"resolvent/recon/grid"
)

// preparation is the one stage from k-space as a file holds it to slices that can each be reconstructed alone.
type preparation struct {
	readout      array.Axis // Row, Col, or Read if each run of frames is a volume
	samples      int        // along it
	oversampling float64
	whitening    [][]complex128 // Cholesky's factor of the noise covariance, or nil
	monitor      *reading.Monitor
}

// kept returns the samples that are left of the readout.
func (p preparation) kept() int {
	if !(p.oversampling > 1) || p.samples > scan.MaxSide {
		return p.samples
	}
	return min(max(int(math.Round(float64(p.samples)/p.oversampling)), 2), p.samples)
}

// apply removes the readout's oversampling, cuts volumes into slices along it, and whitens the coils.
func (p preparation) apply(g *grid.Grid) error {
	if err := p.monitor.Step("preparing k-space"); err != nil {
		return err
	}
	switch keep := p.kept(); {
	case p.readout == array.Readout: // a centre in the corner changes only each slice's phase
		axis{p.samples, g.Channels * g.Rows * g.Cols}.toImage(g, keep)
		g.Frames = g.Frames / p.samples * keep
	case keep == p.samples:
	case p.readout == array.Row:
		down(g).cropFOV(g, keep)
		g.Rows = keep
	default:
		across(g).cropFOV(g, keep)
		g.Cols = keep
	}
	for frame := 0; p.whitening != nil && frame < g.Frames; frame++ {
		if err := p.monitor.Step("preparing k-space"); err != nil {
			return err
		}
		whiten(g.Frame(frame), p.whitening)
	}
	return nil
}

// explain notes what apply does.
func (p preparation) explain(picture *raster.Picture) {
	if p.kept() < p.samples {
		picture.Note("The readout's oversampling was removed: %d samples became %d.", p.samples, p.kept())
	}
	if p.readout == array.Readout {
		picture.Note("It is 3-D k-space, and was transformed into %d slices along a fully sampled axis.", p.kept())
	}
}
