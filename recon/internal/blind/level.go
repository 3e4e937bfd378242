package blind

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// level is the problem at one scale: minimise ‖k∗x − b‖²ₘ + prior(x) + γ‖k‖² over a latent picture x and a kernel k ≥ 0.
// Its planes are periodic, and larger than the picture by an unobserved border.
type level struct {
	rows, cols int
	plan       *fft.Real
	arena      *vec.Arena

	kernel    *grid.Grid
	transfer  []float32 // the kernel's spectrum
	blurred   []float32 // b, with the latest k∗x where it was not observed
	mask      []float32
	latent    []float32
	edges     [2][]float32 // the latent picture's differences, across and down, where they are strong
	laplacian []float32    // the spectrum of ∇ᵀ∇
}

func newLevel(s Sample, kernel *grid.Grid, arena *vec.Arena) *level {
	picture, usable := s.Picture, s.Usable
	const gap = 8
	rows, cols := fft.Good(picture.Rows+kernel.Rows+gap), fft.Good(picture.Cols+kernel.Cols+gap)
	plan, n := fft.NewReal(rows, cols), rows*cols
	l := &level{
		rows: rows, cols: cols, plan: plan, arena: arena, kernel: kernel,
		transfer: arena.Floats(plan.Len()), laplacian: arena.Floats(plan.Len()),
		blurred: arena.Floats(n), mask: arena.Floats(n), latent: arena.Floats(n), edges: [2][]float32{arena.Floats(n), arena.Floats(n)},
	}
	// The border starts as a ramp from each edge to the opposite one.
	for row := range picture.Rows {
		line := vec.Part(l.blurred, row, cols)
		copy(line, vec.Part(picture.Re, row, picture.Cols))
		for col := picture.Cols; col < cols; col++ {
			line[col] = line[col-1] + (line[0]-line[col-1])/float32(cols-col+1)
		}
		copy(l.mask[row*cols:], vec.Part(usable.Re, row, picture.Cols))
	}
	for row := picture.Rows; row < rows; row++ {
		part := 1 / float32(rows-row+1)
		vec.Combine(vec.Part(l.blurred, row, cols), 1-part, l.blurred[(row-1)*cols:], part, l.blurred)
	}
	step(l.mask, l.mask, 0.9)

	stencil := &grid.Grid{Rows: 3, Cols: 3, Re: []float32{0, -1, 0, -1, 4, -1, 0, -1, 0}}
	l.transform(l.laplacian, stencil)
	plan.Each(func(re, im, _, _ int) { l.laplacian[im] = l.laplacian[re] })
	l.transform(l.transfer, kernel)
	return l
}

// transform sets spectrum to the factors by which a kernel multiplies each frequency.
func (l *level) transform(spectrum []float32, k *grid.Grid) {
	defer l.arena.Scope()()
	plane := l.arena.Floats(len(l.blurred))
	wrap(plane, l.rows, l.cols, k, float32(math.Sqrt(float64(len(plane)))))
	l.plan.Forward(spectrum, plane)
}

// power returns the squared modulus of the kernel's spectrum, in both parts of each frequency.
func (l *level) power() []float32 {
	power := l.arena.Floats(l.plan.Len())
	vec.Fill(power, 1) // 1 + i copies the real part into the imaginary one
	fft.Mul(power, power, l.transfer)
	fft.MulConj(power, power, l.transfer)
	return power
}

// impute moves the unobserved pixels of b to what a latent picture with this spectrum gives there, and beyond,
// as they are slow to settle. It overwrites spare and latent.
func (l *level) impute(spectrum, spare []float32) {
	const relaxation = 1.7
	expected := l.latent
	fft.Mul(spare, spectrum, l.transfer)
	l.plan.Inverse(expected, spare)
	vec.Combine(expected, relaxation, expected, 1-relaxation, l.blurred)
	vec.Add(l.blurred, -1, expected)
	vec.MulAdd(l.blurred, l.blurred, l.mask, 1, expected)
}

// wrap writes a multiple of k into a periodic plane, with its middle at the origin.
func wrap(plane []float32, rows, cols int, k *grid.Grid, factor float32) {
	for row := range k.Rows {
		line, from := vec.Part(plane, (row-k.Rows/2+rows)%rows, cols), vec.Part(k.Re, row, k.Cols)
		vec.Scale(line[cols-k.Cols/2:], factor, from)
		vec.Scale(line[:k.Cols/2+1], factor, from[k.Cols/2:])
	}
}

// unwrap fills k with a multiple of what lies about the origin of a periodic plane.
func unwrap(k *grid.Grid, plane []float32, rows, cols int, factor float32) {
	for row := range k.Rows {
		line, to := vec.Part(plane, (row-k.Rows/2+rows)%rows, cols), vec.Part(k.Re, row, k.Cols)
		vec.Scale(to[:k.Cols/2], factor, line[cols-k.Cols/2:])
		vec.Scale(to[k.Cols/2:], factor, line)
	}
}

// step sets dst to 1 where x is above a positive threshold, else to 0.
func step(dst, x []float32, threshold float32) {
	const steep = 100
	vec.Affine(dst, steep/threshold, x, 0.5-steep)
	vec.AtLeast(dst, dst, 0)
	vec.AtMost(dst, dst, 1)
}

// difference sets dst to the forward differences of x across (axis 0) or down (1).
func (l *level) difference(dst, x []float32, axis int) {
	shift := 1 + axis*(l.cols-1)
	seam := len(x) - shift
	vec.Combine(dst[:seam], -1, x, 1, x[shift:])
	vec.Combine(dst[seam:], -1, x[seam:], 1, x)
	if axis == 0 {
		for end := l.cols - 1; end < len(x); end += l.cols {
			dst[end] = x[end+1-l.cols] - x[end]
		}
	}
}
