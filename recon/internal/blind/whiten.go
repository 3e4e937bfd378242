package blind

import (
	"context"
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// cellSide is that of the squares of a sample that each get one kernel.
const cellSide = 8

// whitener says how likely each cell of a sample is under a kernel. Blurred so, a scene with a power-law spectrum and white noise
// has a known spectrum, and the filter that flattens it leaves the least where the kernel is right. The contrast and the noise
// are free in each cell, as in Chakrabarti, Zickler and Freeman, "Analyzing Spatially-varying Blur". It is safe for concurrent use.
type whitener struct {
	*level
	sample   Sample
	cells    image.Point
	spectrum []float32 // of the sample, within the band
	scene    []float32 // the power of a sharp scene, which is 1 at a quarter cycle a pixel
	band     []float32 // sums to 1
	trust    []float32 // of each cell, from 0 to 1
}

func newWhitener(s Sample) *whitener {
	const border = 33 // pixels between opposite edges
	w := &whitener{level: newLevel(s, reframe(point(), border/2, border/2, 0, 0), &vec.Arena{}), sample: s, cells: image.Pt(s.Picture.Cols, s.Picture.Rows).Div(cellSide)}
	n := w.plan.Len()
	w.spectrum, w.scene, w.band = make([]float32, n), make([]float32, n), make([]float32, n)
	vec.Fill(w.scene, 1) // a spectrum has padding
	low := K("LOW", 0.05)
	slope, lens, top := K("SLOPE", 1.1), K("LENS", 0.5), K("TOPF", 0.42)
	w.plan.Each(func(re, im, ky, kx int) {
		y, x := float64(ky)/float64(w.rows), float64(min(kx, w.cols-kx))/float64(w.cols)
		square := x*x + y*y
		w.scene[re], w.scene[im] = float32(16*square+1e-3), float32(16*square+1e-3)
		w.spectrum[re], w.spectrum[im] = float32(square), float32(square)
		w.band[re] = float32(ramp(math.Sqrt(square), top+0.08, top-0.08) * ramp(math.Sqrt(square), low/4, low))
		w.band[im] = w.band[re]
	})
	vec.Pow(w.scene, w.scene, float32(-slope))
	vec.Scale(w.spectrum, float32(-4*math.Pi*math.Pi*lens*lens), w.spectrum)
	vec.Exp(w.spectrum, w.spectrum)
	vec.Mul(w.scene, w.scene, w.spectrum)
	w.plan.Forward(w.spectrum, w.shot)
	vec.Mul(w.spectrum, w.spectrum, w.band)
	vec.Mul(w.band, w.band, w.band)
	var sum float64
	for _, b := range w.band {
		sum += float64(b)
	}
	vec.Scale(w.band, float32(1/sum), w.band)
	w.trust = blockMeans(s.Usable, cellSide).Re
	step(w.trust, w.trust, 0.9)
	for i := range w.trust { // the picture's edge is a sharp one
		if !image.Pt(i%w.cells.X, i/w.cells.X).In(image.Rectangle{Max: w.cells}.Inset(1)) {
			w.trust[i] = 0
		}
	}
	return w
}

// costs returns each cell's negative log-likelihood under each kernel, in nats for two pixels.
func (w *whitener) costs(ctx context.Context, kernels []*grid.Grid) ([][]float32, error) {
	costs := make([][]float32, len(kernels))
	return costs, task.Each(ctx, len(kernels), func(_ context.Context, i int, arena *vec.Arena) error {
		costs[i] = w.cost(kernels[i], 0, arena)
		return nil
	})
}

func (w *whitener) cost(kernel *grid.Grid, env float64, arena *vec.Arena) []float32 {
	defer arena.Scope()()
	l := *w.level
	l.arena, l.transfer = arena, arena.Floats(w.plan.Len())
	l.transform(l.transfer, psf.Gaussian.New(max(spread(kernel), 0.1)))
	vague := l.power()
	l.transform(l.transfer, kernel)
	signal, expected, spare, plane := l.power(), arena.Floats(w.plan.Len()), arena.Floats(w.plan.Len()), arena.Floats(len(w.shot))
	if env > 0 {
		w.plan.Each(func(_, im, _, _ int) { signal[im] = 0 })
		w.plan.Inverse(plane, signal)
		reach := max(1.5, env*spread(kernel))
		bell := func(n int) []float32 {
			v := make([]float32, n)
			for i := range v {
				v[i] = float32(math.Exp(-min(math.Pow(float64(min(i, n-i))/reach, 2)/2, 20)))
			}
			return v
		}
		across := bell(w.cols)
		for row, weight := range bell(w.rows) {
			line := vec.Part(plane, row, w.cols)
			vec.Mul(line, line, across)
			vec.Scale(line, weight, line)
		}
		w.plan.Forward(signal, plane)
		w.plan.Each(func(re, im, _, _ int) { signal[im] = signal[re] })
		vec.AtLeast(signal, signal, 0)
	}
	vec.Combine(signal, 1, signal, float32(K("VAGUE", 0.02)), vague)
	vec.Affine(signal, 1, signal, float32(K("LEAK", 0.001)))
	vec.Mul(signal, signal, w.scene)
	best := make([]float32, w.cells.X*w.cells.Y)
	vec.Fill(best, math.MaxFloat32)
	dither := K("DITHER", 0.003)
	for ratio := K("R0", 0.3); ratio < K("R1", 1000); ratio *= K("RS", 6) {
		vec.Affine(expected, float32(ratio), signal, 1)
		vec.Log(spare, expected)
		determinant := float32(vec.Dot(spare, w.band))
		vec.Reciprocal(expected, 1, expected, 0)
		floor := float32(0.5 * dither * dither * vec.Dot(expected, w.band))
		vec.Sqrt(expected, expected)
		vec.Mul(spare, expected, w.spectrum)
		w.plan.Inverse(plane, spare)
		vec.Mul(plane, plane, plane)
		means := blockMeans(&grid.Grid{Rows: w.cells.Y * cellSide, Cols: w.cols, Re: plane}, cellSide)
		vec.Affine(means.Re, 1, means.Re, floor)
		vec.Log(means.Re, means.Re)
		for i := range best {
			best[i] = min(best[i], means.Re[i/w.cells.X*means.Cols+i%w.cells.X]+determinant)
		}
	}
	vec.Mul(best, best, w.trust)
	_ = fft.Good
	return best
}

// phaseCost returns for each cell how much more variation there is once a kernel is undone than under its twin without phase, as a share.
// Both leave the same spectrum, but only the right one gathers edges.
func (w *whitener) phaseCost(kernel *grid.Grid, arena *vec.Arena) []float32 {
	defer arena.Scope()()
	l := *w.level
	l.arena, l.transfer = arena, arena.Floats(w.plan.Len())
	l.latent, l.edges = arena.Floats(len(w.shot)), [2][]float32{arena.Floats(len(w.shot)), arena.Floats(len(w.shot))}
	l.transform(l.transfer, kernel)
	modulus, inverse, spectrum := l.power(), l.power(), arena.Floats(w.plan.Len())
	vec.AtLeast(modulus, modulus, 0)
	vec.Sqrt(modulus, modulus)
	vec.Add(inverse, float32(K("PT", trialWeight)), w.laplacian)
	vec.Reciprocal(inverse, 1, inverse, 1e-9)
	vec.Mul(inverse, inverse, w.spectrum)
	var sizes [2][]float32
	for i := range sizes {
		if fft.MulConj(spectrum, inverse, l.transfer); i == 1 {
			vec.Mul(spectrum, inverse, modulus)
		}
		w.plan.Inverse(l.latent, spectrum)
		l.gradientSums()
		sizes[i] = w.cellMeans(l.edges[1])
	}
	costs := make([]float32, len(sizes[0]))
	vec.Combine(costs, 1, sizes[0], -1, sizes[1])
	usual := w.smooth(sizes[1], 2)
	vec.Affine(usual, 1, usual, float32(K("PE", 0.003)))
	vec.Div(costs, costs, usual)
	vec.Mul(costs, costs, w.trust)
	return costs
}

// cellMeans returns the mean of a plane in each cell.
func (w *whitener) cellMeans(plane []float32) []float32 {
	means := blockMeans(&grid.Grid{Rows: w.cells.Y * cellSide, Cols: w.cols, Re: plane}, cellSide)
	for row := range w.cells.Y {
		copy(vec.Part(means.Re, row, w.cells.X), means.Re[row*means.Cols:])
	}
	return means.Re[:w.cells.X*w.cells.Y]
}
