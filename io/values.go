package imageio

import (
	"math"
	"slices"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
)

// fitValues makes p's values those that the format is to store: with the source's gaps, scale and order of rows.
func (f format) fitValues(p *raster.Picture, file *File) {
	if p.Grid.Im != nil {
		return
	}
	p.RestoreGaps()
	if file.BottomUp && f.arrays != nil {
		p.Grid = raster.Copy(p.Grid)
		raster.Flip(p.Grid)
	}
	top, number := float32(math.Ldexp(1, 8*p.Stored.Size)-1), p.Stored
	fromInstrument := p.Axes.Channels.Meaning != grid.Colour &&
		(p.Counts || p.Axes.Channels.Meaning == grid.Channel || slices.ContainsFunc(p.Axes.Frames, isSpace))
	switch {
	case p.Depth != stored.Float:
		// A photograph's highlights pass white as a matter of course.
		if fromInstrument || p.Depth == 16 && p.Grid.Channels == 1 && !p.Camera {
			noteClipping(p)
		}
	case f.holds.counts && fromInstrument && number.Kind == stored.Unsigned && number.Size <= 2:
		p.Grid = raster.Copy(p.Grid)
		for i, value := range p.Grid.Re {
			p.Grid.Re[i] = inCounts(value, top)
		}
		p.Note("The values are in the source's counts, from 0 to %g, as floating point.", top)
	case f.holds.counts && number.Kind == stored.Signed && !p.FitsStored():
		p.Stored = stored.Number{}
		p.Note("The values exceed the source's %d-bit integers, so they were saved as floating point.", 8*number.Size)
	}
}

// inCounts undoes the scaling of an integer to 0..1, exactly if the value still is one.
func inCounts(value, top float32) float32 {
	if whole := float32(math.Round(float64(value * top))); whole/top == value {
		return whole
	}
	return value * top
}

func noteClipping(p *raster.Picture) {
	limit := p.White * (1 + 0.5/float32(math.Ldexp(1, p.Depth)))
	count, peak := 0, limit
	for _, value := range p.Grid.Re {
		if value > limit {
			count, peak = count+1, max(peak, value)
		}
	}
	if count > 0 {
		p.Note("%d value(s) were clipped, as they are up to %.3g times the largest that %d bits hold. Floating point, a depth of 32, keeps them.", count, peak/p.White, p.Depth)
	}
}
