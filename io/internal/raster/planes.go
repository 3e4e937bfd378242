package raster

import (
	"fmt"
	"slices"

	"resolvent/recon/grid"
)

// Arrange gives the frames these axes, the slowest first. One that means channels becomes the grid's channels, if it has but one.
func (p *Picture) Arrange(axes []grid.Axis) {
	g, at := p.Grid, slices.IndexFunc(axes, func(a grid.Axis) bool { return a.Meaning == grid.Channel })
	if at >= 0 && g.Channels == 1 && p.Alpha == nil {
		channels, inner := axes[at].Length, 1
		for _, a := range axes[at+1:] {
			inner *= a.Length
		}
		Permute(g, func(plane int) int {
			return (plane/channels/inner*channels+plane%channels)*inner + plane/channels%inner
		})
		g.Frames, g.Channels, p.Axes.Channels = g.Frames/channels, channels, axes[at]
		axes = slices.Delete(slices.Clone(axes), at, at+1)
	}
	p.Axes.Frames = slices.DeleteFunc(slices.Clone(axes), func(a grid.Axis) bool { return a.Length == 1 })
}

// Permute puts the planes of a real grid in another order, in place. Source gives the old place of each.
func Permute(g *grid.Grid, source func(plane int) int) {
	done, first := make([]bool, g.Frames*g.Channels), make([]float32, g.Rows*g.Cols)
	for start := range done {
		if done[start] || source(start) == start {
			continue
		}
		copy(first, g.Plane(0, start))
		at := start
		for ; source(at) != start; at = source(at) {
			copy(g.Plane(0, at), g.Plane(0, source(at)))
			done[at] = true
		}
		copy(g.Plane(0, at), first)
		done[at] = true
	}
}

// NameAxes is Arrange for axes that the user has named. Where their lengths are 0, they are those that the file has,
// or for one of them what is left over.
func (p *Picture) NameAxes(named []grid.Axis) error {
	g, own := p.Grid, slices.Clone(p.Axes.Frames)
	if own == nil && g.Frames > 1 {
		own = []grid.Axis{{Length: g.Frames}}
	}
	// Channels that are named, or that lay on pages of their own, are planes like any other.
	namesChannels := slices.ContainsFunc(named, func(a grid.Axis) bool { return a.Meaning == grid.Channel })
	if g.Channels > 1 && p.Alpha == nil && (namesChannels || len(named) > len(own) && !p.Interleaved && p.Axes.Channels.Meaning == grid.Channel) {
		own = append(own, grid.Axis{Meaning: p.Axes.Channels.Meaning, Length: g.Channels, Labels: p.Axes.Channels.Labels})
		g.Frames, g.Channels, p.Axes.Channels = g.Frames*g.Channels, 1, grid.Axis{}
	}
	named = slices.Clone(named)
	left, open := g.Frames, -1
	for i := range named {
		if len(named) == len(own) && named[i].Length == 0 {
			if named[i].Length = own[i].Length; named[i].Meaning == own[i].Meaning {
				named[i] = own[i]
			}
		}
		switch n := named[i].Length; {
		case n == 0 && open >= 0:
			return fmt.Errorf("it does not say how its %d pages divide: give the lengths in --axes, as in z,channel=2,row,col", g.Frames)
		case n == 0:
			open = i
		case left%n != 0:
			return fmt.Errorf("its %d pages do not divide as --axes says", g.Frames)
		default:
			left /= n
		}
	}
	if open >= 0 {
		named[open].Length = left
	} else if left != 1 {
		return fmt.Errorf("--axes accounts for %d of its %d pages", g.Frames/left, g.Frames)
	}
	if p.Arrange(named); !slices.EqualFunc(named, own, func(a, b grid.Axis) bool { return a.Meaning == b.Meaning && a.Length == b.Length }) {
		p.Shape = [4]int{}
	}
	return nil
}
