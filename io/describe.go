package imageio

import (
	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

// describe gathers what a file has said about its numbers.
func describe(p *raster.Picture) grid.Description {
	g := p.Grid
	d := grid.Description{
		Frames:   []grid.Axis{{Length: g.Frames, Spacing: p.Spacing[2]}},
		Channels: grid.Axis{Length: g.Channels},
		Rows:     grid.Axis{Meaning: grid.Space, Length: g.Rows, Spacing: p.Spacing[0]},
		Cols:     grid.Axis{Meaning: grid.Space, Length: g.Cols, Spacing: p.Spacing[1]},
		Transfer: p.Transfer(g.Channels),
	}
	if p.Spacing[2] > 0 {
		d.Frames[0].Meaning = grid.Slice
	}
	if p.Depth == 8 || p.Depth == 16 {
		if d.White = 1; g.Channels == 3 {
			d.Channels.Meaning = grid.Colour
		}
	}
	return d
}
