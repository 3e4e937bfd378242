package espirit

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// eigenproblem is a Hermitian matrix over coils at every pixel. The maps are its eigenvectors with eigenvalues near 1.
type eigenproblem struct {
	coils, cols           int
	matrix, start         []series // the upper triangle; a smooth image from each coil
	matrixDown, startDown waves
}

func newEigenproblem(centre *grid.Grid, kernels [][]complex64, kernelWidth, rows, cols int) *eigenproblem {
	coils := centre.Channels
	e := &eigenproblem{
		coils: coils, cols: cols, matrix: make([]series, coils*coils), start: make([]series, coils),
		matrixDown: newWaves(len(kernels[0])/kernelWidth, rows), startDown: newWaves(centre.Rows, rows),
	}
	matrixAcross, startAcross := newWaves(kernelWidth, cols), newWaves(centre.Cols, cols)
	vec.Parallel(coils, vec.Func(func(_, a int) {
		e.start[a] = newSeries(tapered(centre, a), startAcross)
		for b := a; b < coils; b++ {
			e.matrix[a*coils+b] = newSeries(kernels[a*coils+b], matrixAcross)
		}
	}))
	return e
}

// powerIterations must part the two sets where the object folds over. Half as many cost such a scan 0.6 dB.
const powerIterations = 8

// A map fades in between these eigenvalues, the first for each set. Below them there is no signal.
var fadeFrom = [2]float32{0.5, 0.8}

const fadeTo = 0.95

// field is a vector over coils at each pixel of a row.
type field []Vector

// rowSolver runs power iterations on all pixels of a row at once.
type rowSolver struct {
	*eigenproblem
	entries       field
	sets          [2]field
	product       field
	overlap       Vector
	length, spare []float32
}

func (e *eigenproblem) newRowSolver() *rowSolver {
	newField := func(n int) field {
		f := make(field, n)
		for i := range f {
			f[i] = make(Vector, 2*e.cols)
		}
		return f
	}
	return &rowSolver{
		eigenproblem: e, entries: newField(e.coils * e.coils), sets: [2]field{newField(e.coils), newField(e.coils)}, product: newField(e.coils),
		overlap: make(Vector, 2*e.cols), length: make([]float32, e.cols), spare: make([]float32, e.cols),
	}
}

func (s *rowSolver) solve(maps *grid.Grid, y int) {
	for i, entry := range s.matrix {
		if entry != nil {
			entry.row(s.entries[i], s.matrixDown, y)
		}
	}
	// Smooth starts give smooth phases. The first takes the object's own phase into the map, which leaves a simpler image.
	for coil := range s.coils {
		s.start[coil].row(s.sets[0][coil], s.startDown, y)
		clear(s.sets[1][coil])
		vec.Fill(s.sets[1][coil][:s.cols], 1)
	}
	for set := range maps.Frames {
		if set > 0 && !s.mayFold(fadeFrom[set]) {
			break
		}
		for range powerIterations {
			s.iterate(set)
		}
		// The length of the last product is the eigenvalue.
		fade := s.spare
		vec.Affine(fade, 1, s.length, -fadeFrom[set])
		vec.Scale(fade, 1/(fadeTo-fadeFrom[set]), fade)
		vec.AtLeast(fade, fade, 0)
		vec.AtMost(fade, fade, 1)
		for coil, v := range s.sets[set] {
			vec.Mul(vec.Part(maps.Plane(set, coil), y, s.cols), fade, v)
			vec.Mul(vec.Part(maps.ImagPlane(set, coil), y, s.cols), fade, v[s.cols:])
		}
	}
}

// mayFold reports whether a second eigenvalue can exceed least anywhere in the row, once the first set is found.
// The squares of all eigenvalues sum to those of the entries.
func (s *rowSolver) mayFold(least float32) bool {
	squares := s.overlap
	clear(squares)
	for a := range s.coils {
		for b := range s.coils {
			entry := s.entries[min(a, b)*s.coils+max(a, b)]
			vec.MulAdd(squares, entry, entry, 1, squares)
		}
	}
	for x, first := range s.length {
		if squares[x]+squares[s.cols+x]-first*first > least*least {
			return true
		}
	}
	return false
}

// iterate multiplies one set by the matrix, and makes it orthogonal to the first and of length 1.
func (s *rowSolver) iterate(set int) {
	for a, sum := range s.product {
		clear(sum)
		for b, v := range s.sets[set] {
			if a <= b {
				sum.addProduct(s.entries[a*s.coils+b], v, 1)
			} else {
				sum.addProduct(s.entries[b*s.coils+a], v, -1)
			}
		}
	}
	if set > 0 {
		clear(s.overlap)
		for coil, v := range s.product {
			s.overlap.addProduct(s.sets[0][coil], v, -1)
		}
		vec.Scale(s.overlap, -1, s.overlap)
		for coil, v := range s.product {
			v.addProduct(s.overlap, s.sets[0][coil], 1)
		}
	}
	vec.Fill(s.length, 1e-30)
	for _, v := range s.product {
		vec.MulAdd(s.length, v, v, 1, s.length)
		vec.MulAdd(s.length, v[s.cols:], v[s.cols:], 1, s.length)
	}
	vec.Sqrt(s.length, s.length)
	vec.Reciprocal(s.spare, 1, s.length, 0)
	for coil, v := range s.sets[set] {
		vec.Mul(v[:s.cols], s.spare, s.product[coil])
		vec.Mul(v[s.cols:], s.spare, s.product[coil][s.cols:])
	}
}

// addProduct adds x·y to v, element by element, or conj(x)·y if sign is -1.
func (v Vector) addProduct(x, y Vector, sign float32) {
	n := len(v) / 2
	vec.ComplexMulAdd(v[:n], v[n:], x, x[n:], y, y[n:], sign)
}
