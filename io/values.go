package imageio

import (
	"cmp"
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
	case f.holds.counts && number.Kind == stored.Signed && !fitsStored(p):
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

// fitsStored reports whether the signed integers of the source can hold all values.
func fitsStored(p *raster.Picture) bool {
	limit, scale := math.Ldexp(1, 8*p.Stored.Size-1), cmp.Or(p.Scale, 1)
	return !slices.ContainsFunc(p.Grid.Re, func(value float32) bool {
		n := math.Round((float64(value) - p.Zero) / scale)
		return n < -limit || n >= limit*(1+1e-7) || n == limit && p.Stored.Size < 4 // a float32 rounds the largest of 32 bits up
	})
}

// magnitude returns the modulus of a complex grid.
func magnitude(g *grid.Grid) *grid.Grid {
	m := grid.New(g.Frames, g.Channels, g.Rows, g.Cols)
	for i := range m.Re {
		m.Re[i] = float32(math.Hypot(float64(g.Re[i]), float64(g.Im[i])))
	}
	return m
}
