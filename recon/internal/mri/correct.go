package mri

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// smoother is a Gaussian low-pass filter for complex planes.
type smoother struct {
	plan               *fft.Complex
	response, spectrum []float32
}

// newSmoother takes the standard deviation of the response, in samples of k-space.
func (f *fourier) newSmoother(width float64, arena *vec.Arena) smoother {
	s := smoother{f.plan, arena.Floats(f.plan.Len()), arena.Floats(vec.Workers * f.plan.Len())}
	bell := func(n int) []float32 {
		values := make([]float32, n)
		for i := range values {
			if t := float64(i-n/2) / width; t*t < 36 {
				values[i] = float32(math.Exp(-t * t / 2))
			}
		}
		return values
	}
	down, across := bell(f.rows), bell(f.cols)
	for i := range f.re {
		gain := down[i/f.cols] * across[i%f.cols]
		s.response[f.re[i]], s.response[f.im[i]] = gain, gain
	}
	return s
}

func (s smoother) apply(worker int, re, im []float32) {
	spectrum := vec.Part(s.spectrum, worker, s.plan.Len())
	s.plan.Forward(spectrum, re, im)
	vec.Mul(spectrum, spectrum, s.response)
	s.plan.Inverse(re, im, spectrum)
}

const (
	// correctionWidth is the standard deviation, in samples of k-space, of the frequencies by which maps are corrected. More fits noise.
	correctionWidth = 5
	// Maps stay as they are where the image is darker than so many times the noise, or than that share of its bright parts.
	darkOverNoise, darkShare = 10, 0.01
)

// correctMaps takes a step on the maps S, the second block of ½‖MF(Sx) − b‖², given the coils' images of b − MF(Sx).
// The gradient is smoothed, and scaled by the local mean of |x|². After Ying and Sheng's joint estimation in SENSE.
func (s *slice) correctMaps(x []float32, coils *grid.Grid) {
	defer s.arena.Scope()()
	n, sets, smooth := s.k.Rows*s.k.Cols, s.maps.Frames, s.newSmoother(correctionWidth, s.arena)
	step, spare := s.arena.Floats(n), s.arena.Floats(2*n*vec.Workers)
	for plane := range 2 * sets {
		vec.MulAdd(step, vec.Part(x, plane, n), vec.Part(x, plane, n), 1, step)
	}
	smooth.apply(0, step, spare[:n])
	vec.AtLeast(step, step, 0)
	vec.Reciprocal(step, 1, step, float32(darkOverNoise*darkOverNoise*s.sigma*s.sigma+darkShare*darkShare))
	vec.Parallel(sets*coils.Channels, vec.Func(func(worker, i int) {
		set, coil := i/coils.Channels, i%coils.Channels
		re, im := vec.Part(spare, 2*worker, n), vec.Part(spare, 2*worker+1, n)
		clear(re)
		clear(im)
		vec.ComplexMulAdd(re, im, vec.Part(x, 2*set, n), vec.Part(x, 2*set+1, n), coils.Plane(0, coil), coils.ImagPlane(0, coil), -1)
		smooth.apply(worker, re, im)
		vec.MulAdd(s.maps.Plane(set, coil), re, step, 1, s.maps.Plane(set, coil))
		vec.MulAdd(s.maps.ImagPlane(set, coil), im, step, 1, s.maps.ImagPlane(set, coil))
	}))
}

// lengths returns the norm of each set at each pixel.
func lengths(maps *grid.Grid, arena *vec.Arena) []float32 {
	n := maps.Rows * maps.Cols
	all := arena.Floats(maps.Frames * n)
	for set := range maps.Frames {
		rootSumOfSquares(vec.Part(all, set, n), maps.Frame(set), 1)
	}
	return all
}

// orthogonalise makes two sets orthogonal at each pixel, as linop.Coils needs them, and gives each set these lengths.
func orthogonalise(maps *grid.Grid, lengths []float32, arena *vec.Arena) {
	defer arena.Scope()()
	n := maps.Rows * maps.Cols
	norm, re, im := arena.Floats(n), arena.Floats(n), arena.Floats(n)
	for set := range maps.Frames {
		if set > 0 {
			for coil := range maps.Channels {
				vec.ComplexMulAdd(re, im, maps.Plane(0, coil), maps.ImagPlane(0, coil), maps.Plane(set, coil), maps.ImagPlane(set, coil), -1)
			}
			vec.Mul(norm, lengths[:n], lengths)
			vec.Reciprocal(norm, -1, norm, -1e-12)
			vec.Mul(re, re, norm)
			vec.Mul(im, im, norm)
			for coil := range maps.Channels {
				vec.ComplexMulAdd(maps.Plane(set, coil), maps.ImagPlane(set, coil), re, im, maps.Plane(0, coil), maps.ImagPlane(0, coil), 1)
			}
		}
		rootSumOfSquares(norm, maps.Frame(set), 1)
		vec.AtLeast(norm, norm, 1e-12)
		vec.Div(norm, vec.Part(lengths, set, n), norm)
		for coil := range maps.Channels {
			vec.Mul(maps.Plane(set, coil), maps.Plane(set, coil), norm)
			vec.Mul(maps.ImagPlane(set, coil), maps.ImagPlane(set, coil), norm)
		}
	}
}

// movePhase moves the smooth phase of the first set's image into its maps. That leaves an image that is nearly real,
// and so k-space that is nearly symmetric.
func (s *slice) movePhase(x []float32, width float64) {
	defer s.arena.Scope()()
	n := s.k.Rows * s.k.Cols
	re, im, norm, old := s.arena.Clone(x[:n]), s.arena.Clone(x[n:2*n]), s.arena.Floats(n), s.arena.Floats(2*n)
	s.newSmoother(width, s.arena).apply(0, re, im)
	vec.Affine(re, 1, re, 1e-12)
	vec.Mul(norm, re, re)
	vec.MulAdd(norm, im, im, 1, norm)
	vec.Sqrt(norm, norm)
	vec.AtLeast(norm, norm, 1e-18)
	vec.Div(re, re, norm)
	vec.Div(im, im, norm)
	turn := func(a, b []float32, sign float32) {
		copy(old, a)
		copy(old[n:], b)
		clear(a)
		clear(b)
		vec.ComplexMulAdd(a, b, re, im, old[:n], old[n:], sign)
	}
	turn(x[:n], x[n:2*n], -1)
	for coil := range s.maps.Channels {
		turn(s.maps.Plane(0, coil), s.maps.ImagPlane(0, coil), 1)
	}
}
