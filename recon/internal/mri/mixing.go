package mri

import (
	"math"
	"math/cmplx"

	"resolvent/recon/grid"
	"resolvent/recon/internal/espirit"
	"resolvent/recon/internal/vec"
)

// mixing is a matrix over coils. Each row makes one new coil.
type mixing [][]complex128

func newMixing(rows, cols int, at func(i, j int) complex128) mixing {
	m := make(mixing, rows)
	for i := range m {
		for j := range cols {
			m[i] = append(m[i], at(i, j))
		}
	}
	return m
}

// times returns the mixing that applies n, and then m.
func (m mixing) times(n mixing) mixing {
	return newMixing(len(m), len(n[0]), func(i, j int) (sum complex128) {
		for k := range n {
			sum += m[i][k] * n[k][j]
		}
		return sum
	})
}

func (m mixing) scaled(by float64) mixing {
	return newMixing(len(m), len(m[0]), func(i, j int) complex128 { return m[i][j] * complex(by, 0) })
}

// gain returns the root mean square of the columns' norms, which is 1 for a nil mixing.
func (m mixing) gain() float64 {
	if m == nil {
		return 1
	}
	var sum float64
	for _, row := range m {
		for _, z := range row {
			sum += real(z)*real(z) + imag(z)*imag(z)
		}
	}
	return math.Sqrt(sum / float64(len(m[0])))
}

func (m mixing) adjoint() mixing {
	return newMixing(len(m[0]), len(m), func(i, j int) complex128 { return cmplx.Conj(m[j][i]) })
}

// apply returns each frame of g as the new coils see it. A nil mixing returns g itself.
func (m mixing) apply(g *grid.Grid) *grid.Grid {
	if m == nil || g == nil {
		return g
	}
	return m.into(grid.NewComplex(g.Frames, len(m), g.Rows, g.Cols), g)
}

// overwrite is apply for a g that is no longer needed. It takes that memory if the number of coils stays.
func (m mixing) overwrite(g *grid.Grid) *grid.Grid {
	if g == nil || len(m) != g.Channels {
		return m.apply(g)
	}
	return m.into(g, g)
}

// into mixes a run of pixels at a time, whose coils stay in the cache. Out may be g.
func (m mixing) into(out, g *grid.Grid) *grid.Grid {
	const run = 2 * vec.Chunk
	n := g.Rows * g.Cols
	runs, room := (n+run-1)/run, make([]float32, vec.Workers*2*len(m)*run)
	vec.Parallel(g.Frames*runs, vec.Func(func(worker, i int) {
		frame, from, sums := i/runs, i%runs*run, vec.Part(room, worker, 2*len(m)*run)
		part := func(i int) []float32 { return vec.Part(sums, i, run)[:min(run, n-from)] }
		clear(sums)
		for row := range m {
			for coil, z := range m[row] {
				a, b, re, im := float32(real(z)), float32(imag(z)), g.Plane(frame, coil)[from:], g.ImagPlane(frame, coil)[from:]
				vec.Accumulate(part(2*row), a, re, -b, im)
				vec.Accumulate(part(2*row+1), a, im, b, re)
			}
		}
		for row := range m {
			copy(out.Plane(frame, row)[from:], part(2*row))
			copy(out.ImagPlane(frame, row)[from:], part(2*row+1))
		}
	}))
	return out
}

// Coils are compressed to the fewest that keep all but lostShare of the signal's energy, and to no fewer than leastCoils.
// What holds less than silentShare is a dead or repeated coil.
const leastCoils, lostShare, silentShare = 8, 2e-4, 1e-10

// compression returns orthonormal combinations of the coils of k, strongest first, given an upper bound on their noise.
func compression(k *grid.Grid, sigma float64) mixing {
	const side = 32
	samples := k.Crop(around(middleOf(k), min(side, k.Rows), min(side, k.Cols)))
	if energy(samples) < energy(k)/100 { // the echo is elsewhere
		samples = k
	}
	all := energy(samples)
	n, coils := samples.Rows*samples.Cols, samples.Channels
	rows := make([]espirit.Vector, n)
	for i := range rows {
		rows[i] = make(espirit.Vector, 2*coils)
		for coil := range coils {
			rows[i][coil], rows[i][coils+coil] = samples.Re[coil*n+i], samples.Im[coil*n+i]
		}
	}
	basis := espirit.Principal(rows, func(count int, _, left float64) bool {
		noise := 2 * sigma * sigma * float64(n*(coils-count))
		return count < coils && left > silentShare*all && (count < leastCoils || left > lostShare*all+noise)
	})
	return newMixing(len(basis), coils, func(i, j int) complex128 { return cmplx.Conj(complex128(basis[i].At(j))) })
}
