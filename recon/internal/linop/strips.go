package linop

import "resolvent/recon/internal/vec"

// Strips computes Lᵀf(Lx), for an f that acts pixel by pixel, on a few lines at a time: rows, or the slices of a volume.
// The coefficients, which are many times the image's size, then never leave the cache.
type Strips struct {
	// Count is the number of strips, and Pixels the length of one band of a strip.
	Count, Pixels int

	l            *Transform
	plane        plane // of a strip: its own lines, and those around them that the filters reach
	lines, width int   // of the image, and the length of each
	height       int   // a strip's own lines
	visit        func(worker, strip int, lx []float32, from, to int)
	workers      []stripSpace
	overlaps     []float32 // what each strip adds to the lines around it
	dst, x       []float32
	scale        float32
}

type stripSpace struct{ x, lx, scratch []float32 }

// stripBytes is about what the coefficients of one strip may take of the second cache.
const stripBytes = 768 << 10

// InStrips prepares Lᵀf(Lx). Visit is f: it changes the pixels from one index to another in each band of lx.
func (t *Transform) InStrips(visit func(worker, strip int, lx []float32, from, to int), arena *vec.Arena) *Strips {
	s, planes, reach := &Strips{l: t, plane: planeOf(t.shape), visit: visit}, t.shape.Planes, t.before+t.after
	outer := s.plane.axes - 1
	s.lines, s.width = s.plane.size[outer], s.plane.stride(outer)
	most := max(stripBytes/(4*planes*t.Bands*s.width), 4*reach, 1)
	count := (s.lines + most - 1) / most
	s.height = (s.lines + count - 1) / count
	s.Count, s.Pixels, s.plane.size[outer] = (s.lines+s.height-1)/s.height, (s.height+reach)*s.width, s.height+reach
	s.overlaps = arena.Floats(s.Count * planes * reach * s.width)
	for range min(vec.Workers, s.Count) {
		s.workers = append(s.workers, stripSpace{arena.Floats(s.Pixels), arena.Floats(planes * t.Bands * s.Pixels), arena.Floats(t.scratch * s.Pixels)})
	}
	return s
}

// Run sets dst = scale·Lᵀf(Lx). Given only the leading planes of x, it leaves the other planes of lx undefined.
func (s *Strips) Run(dst, x []float32, scale float32) {
	s.dst, s.x, s.scale = dst, x, scale
	vec.Parallel(s.Count, s)
	planes, before, reach := len(x)/s.l.shape.Pixels(), s.l.before, s.l.before+s.l.after
	for i := range s.Count * planes * reach {
		strip, line := i/reach/planes, i%reach
		if line >= before {
			line += s.own(strip)
		}
		line = i/reach%planes*s.lines + wrap(strip*s.height-before+line, s.lines)
		vec.Add(vec.Part(dst, line, s.width), 1, vec.Part(s.overlaps, i, s.width))
	}
}

func (s *Strips) own(strip int) int { return min(s.height, s.lines-strip*s.height) }

// cut returns a strip of a plane from its first line on. One that wraps around is put together in room.
func (s *Strips) cut(room, plane []float32, first int) []float32 {
	if start := first * s.width; start >= 0 && start+s.Pixels <= len(plane) {
		return plane[start : start+s.Pixels]
	}
	for line := range s.Pixels / s.width {
		copy(vec.Part(room, line, s.width), plane[wrap(first+line, s.lines)*s.width:])
	}
	return room
}

// Do makes Strips a Job.
func (s *Strips) Do(worker, strip int) {
	l, space, top := s.l, s.workers[worker], strip*s.height
	gains := l.Gains[:len(s.x)/l.shape.Pixels()]
	from, to := l.before*s.width, (l.before+s.own(strip))*s.width
	for i, gain := range gains {
		x := s.cut(space.x, vec.Part(s.x, i, l.shape.Pixels()), top-l.before)
		l.Filters.forward(s.plane, vec.Part(space.lx, i, l.Bands*s.Pixels), x, space.scratch, gain)
	}
	s.visit(worker, strip, space.lx, from, to)
	for i, gain := range gains {
		lx := vec.Part(space.lx, i, l.Bands*s.Pixels)
		for at := 0; at < len(lx); at += s.Pixels {
			clear(lx[at : at+from])
			clear(lx[at+to : at+s.Pixels])
		}
		l.Filters.adjoint(s.plane, space.x, lx, space.scratch, s.scale*gain)
		copy(vec.Part(s.dst, i, l.shape.Pixels())[top*s.width:], space.x[from:to])
		overlap := vec.Part(s.overlaps, strip*len(gains)+i, (l.before+l.after)*s.width)
		copy(overlap[copy(overlap, space.x[:from]):], space.x[to:])
	}
}
