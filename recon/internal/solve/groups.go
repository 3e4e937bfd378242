package solve

import (
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// groups is a window onto a chunk of neighbouring groups among the coefficients of L.
type groups struct {
	bands, size, layers, pixels int // a layer is the groups of size consecutive bands

	part, layer int
	first, n    int   // the chunk, counted in groups
	members     []int // where each member of the chunk's groups starts
	scratch     [6][vec.Chunk]float32
}

func (p *Prior) newGroups() *groups {
	l, shape := p.Transform, p.Transform.Domain()
	return &groups{bands: l.Bands, size: l.Group, layers: (l.Bands - l.Free) / l.Group, pixels: shape.Pixels(), members: make([]int, shape.Planes*l.Group)}
}

// eachChunk returns a parallel loop over all groups.
func (p *Prior) eachChunk(visit func(*groups)) func() {
	const run = 8
	windows := make([]*groups, vec.Workers)
	for i := range windows {
		windows[i] = p.newGroups()
	}
	parts := windows[0].parts()
	job := vec.Func(func(worker, i int) {
		for part := i * run; part < min((i+1)*run, parts); part++ {
			windows[worker].seek(part)
			visit(windows[worker])
		}
	})
	return func() { vec.Parallel((parts+run-1)/run, job) }
}

// stripState is a strip's coefficients, and what a method keeps for them: a number for each, and two for each group.
type stripState struct{ lx, kept, norms, rest []float32 }

// eachStrip prepares Lᵀf(Lx), where visit is f on one chunk of groups.
func (p *Prior) eachStrip(arena *vec.Arena, visit func(*groups, stripState)) *linop.Strips {
	windows := make([]*groups, vec.Workers)
	var kept, norms, rest []float32
	strips := p.Transform.InStrips(func(worker, strip int, lx []float32, from, to int) {
		g := windows[worker]
		state := stripState{lx, vec.Part(kept, strip, len(lx)), vec.Part(norms, strip, g.layers*g.pixels), vec.Part(rest, strip, g.layers*g.pixels)}
		for layer := range g.layers {
			for pixel := from; pixel < to; pixel += vec.Chunk {
				g.moveTo(layer, pixel, to)
				visit(g, state)
			}
		}
	}, arena)
	for i := range windows {
		windows[i] = p.newGroups()
		windows[i].pixels = strips.Pixels
	}
	n := strips.Count * strips.Pixels
	kept = arena.Floats(n * len(p.Transform.Gains) * p.Transform.Bands)
	norms, rest = arena.Floats(n*windows[0].layers), arena.Floats(n*windows[0].layers)
	return strips
}

// groupCount returns the number of groups.
func (p *Prior) groupCount() int { return p.newGroups().layers * p.Transform.Domain().Pixels() }

func (g *groups) chunks() int { return (g.pixels + vec.Chunk - 1) / vec.Chunk }
func (g *groups) parts() int  { return g.layers * g.chunks() }

func (g *groups) seek(part int) {
	g.part = part
	g.moveTo(part/g.chunks(), part%g.chunks()*vec.Chunk, g.pixels)
}

// moveTo takes the chunk that starts at a pixel of one layer, and stops at end or before.
func (g *groups) moveTo(layer, pixel, end int) {
	g.layer, g.first, g.n = layer, layer*g.pixels+pixel, min(vec.Chunk, end-pixel)
	for i := range g.members {
		g.members[i] = (i/g.size*g.bands+layer*g.size+i%g.size)*g.pixels + pixel
	}
}

// of returns the chunk's part of the member of w that starts at member.
func (g *groups) of(w []float32, member int) []float32 { return w[member : member+g.n] }

// each returns the chunk's part of values, which has one number for each group.
func (g *groups) each(values []float32) []float32 { return values[g.first : g.first+g.n] }

// temporary returns the i-th scratch slice.
func (g *groups) temporary(i int) []float32 { return g.scratch[i][:g.n] }

// norms writes the norms of the chunk's groups of w to dst, and returns that part of dst.
func (g *groups) norms(dst, w []float32) []float32 {
	dst = dst[:g.n]
	clear(dst)
	addSquares(dst, w, g.members)
	vec.Sqrt(dst, dst)
	return dst
}

func addSquares(dst, w []float32, members []int) {
	for _, member := range members {
		vec.MulAdd(dst, w[member:], w[member:], 1, dst)
	}
}
