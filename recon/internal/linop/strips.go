package linop

import "resolvent/recon/internal/vec"

// Strips computes Lᵀf(Lx), for an f that acts pixel by pixel, on a few rows at a time.
// The coefficients, which are many times the image's size, then never leave the cache.
type Strips struct {
	// Count is the number of strips, and Pixels the length of one band of a strip.
	Count, Pixels int

	l       *Transform
	plane   plane // of a strip: its own rows, and those around them that the filters reach
	height  int   // its own rows
	visit   func(worker, strip int, lx []float32, from, to int)
	workers []stripSpace
	fringes []float32 // what each strip adds to the rows around it
	dst, x  []float32
	scale   float32
}

type stripSpace struct{ x, lx, scratch []float32 }

// stripBytes is about what the coefficients of one strip may take of the second cache.
const stripBytes = 384 << 10

// InStrips prepares Lᵀf(Lx). Visit is f: it changes the pixels from one index to another in each band of lx.
func (t *Transform) InStrips(visit func(worker, strip int, lx []float32, from, to int), arena *vec.Arena) *Strips {
	shape, reach := t.shape, t.above+t.below
	most := max(stripBytes/(4*shape.Planes*t.Bands*shape.Cols), 4*reach, 1)
	count := (shape.Rows + most - 1) / most
	height := (shape.Rows + count - 1) / count
	s := &Strips{Count: (shape.Rows + height - 1) / height, Pixels: (height + reach) * shape.Cols, l: t, plane: plane{height + reach, shape.Cols}, height: height, visit: visit}
	s.fringes = arena.Floats(s.Count * shape.Planes * reach * shape.Cols)
	for range min(vec.Workers, s.Count) {
		s.workers = append(s.workers, stripSpace{arena.Floats(s.Pixels), arena.Floats(shape.Planes * t.Bands * s.Pixels), arena.Floats(t.scratch * s.Pixels)})
	}
	return s
}

// Run sets dst = scale·Lᵀf(Lx). Given only the leading planes of x, it leaves the other planes of lx undefined.
func (s *Strips) Run(dst, x []float32, scale float32) {
	s.dst, s.x, s.scale = dst, x, scale
	vec.Parallel(s.Count, s)
	shape, above := s.l.shape, s.l.above
	shape.Planes = len(x) / shape.Pixels()
	reach := above + s.l.below
	for i := range s.Count * shape.Planes * reach {
		strip, row := i/reach/shape.Planes, i%reach
		if row >= above {
			row += s.rows(strip)
		}
		line := i/reach%shape.Planes*shape.Rows + wrap(strip*s.height-above+row, shape.Rows)
		vec.Add(vec.Part(dst, line, shape.Cols), 1, vec.Part(s.fringes, i, shape.Cols))
	}
}

func (s *Strips) rows(strip int) int { return min(s.height, s.l.shape.Rows-strip*s.height) }

// Do makes Strips a Job.
func (s *Strips) Do(worker, strip int) {
	l, space, cols, top := s.l, s.workers[worker], s.plane.cols, strip*s.height
	gains := l.Gains[:len(s.x)/l.shape.Pixels()]
	from, to := l.above*cols, (l.above+s.rows(strip))*cols
	for i, gain := range gains {
		x := vec.Part(s.x, i, l.shape.Pixels())
		for row := range s.plane.rows {
			copy(vec.Part(space.x, row, cols), x[wrap(top-l.above+row, l.shape.Rows)*cols:])
		}
		l.Filters.forward(s.plane, vec.Part(space.lx, i, l.Bands*s.Pixels), space.x, space.scratch, gain)
	}
	s.visit(worker, strip, space.lx, from, to)
	for i, gain := range gains {
		lx := vec.Part(space.lx, i, l.Bands*s.Pixels)
		for at := 0; at < len(lx); at += s.Pixels {
			clear(lx[at : at+from])
			clear(lx[at+to : at+s.Pixels])
		}
		l.Filters.adjoint(s.plane, space.x, lx, space.scratch, s.scale*gain)
		copy(vec.Part(s.dst, i, l.shape.Pixels())[top*cols:], space.x[from:to])
		fringe := vec.Part(s.fringes, strip*len(gains)+i, (l.above+l.below)*cols)
		copy(fringe[copy(fringe, space.x[:from]):], space.x[to:])
	}
}
