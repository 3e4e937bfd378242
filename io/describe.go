package imageio

import (
	"slices"

	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

// describe gathers what a file has said about its numbers.
func describe(p *raster.Picture) grid.Description {
	g, d := p.Grid, fitAxes(p.Axes, p.Grid)
	d.Channels.Length, d.Transfer = g.Channels, p.Transfer(g.Channels)
	d.Rows.Meaning, d.Rows.Length, d.Rows.Spacing = grid.Space, g.Rows, p.Spacing[0]
	d.Cols.Meaning, d.Cols.Length, d.Cols.Spacing = grid.Space, g.Cols, p.Spacing[1]
	last := &d.Frames[len(d.Frames)-1]
	if i := slices.IndexFunc(d.Frames, isSpace); i >= 0 && g.Im == nil {
		last = &d.Frames[i]
	}
	if last.Meaning == "" && p.Spacing[2] > 0 && p.Axes.Frames == nil {
		last.Meaning = grid.Slice
	}
	if last.Meaning == grid.Slice || last.Meaning == grid.Space {
		last.Spacing = p.Spacing[2]
	}
	if g.Im != nil && g.Channels > 1 {
		d.Channels.Meaning = grid.Coil
	} else if g.Channels > 1 && p.Stored.Size == 0 && p.Stack == "" && slices.ContainsFunc(d.Frames, isSpace) { // an array that is said to be a volume
		d.Channels.Meaning = grid.Channel
	}
	if p.Depth == 8 || p.Depth == 16 {
		if d.White = 1; g.Channels == 3 && d.Channels.Meaning == "" {
			d.Channels.Meaning = grid.Colour
		}
	}
	return d
}

func isSpace(a grid.Axis) bool { return a.Meaning == grid.Space }

// fitAxes returns a copy of d that fits g. If d's axes of frames are those of another grid, one without a meaning takes their place.
func fitAxes(d grid.Description, g *grid.Grid) grid.Description {
	frames := grid.Description{Frames: d.Frames}
	if d.Frames = slices.Clone(d.Frames); len(d.Frames) == 0 || frames.Check(g) != nil || slices.ContainsFunc(d.Frames, func(a grid.Axis) bool { return a.Length < 1 }) {
		d.Frames = []grid.Axis{{Length: g.Frames}}
	}
	if len(d.Channels.Labels) != g.Channels {
		d.Channels.Labels = nil
	}
	return d
}
