package linop

import (
	"image"
	"math"

	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// leastOverlap is how far a block's frame reaches beyond it, at least.
const leastOverlap = 12

// schwarz is the Metric of a varying blur. Its direction inverts AᵀA + c·LᵀL block by block, as if the blur were the same
// throughout each, and adds the overlapping answers (the additive Schwarz method). The step has the best length along that.
type schwarz struct {
	*Varying
	gains       []float32
	frameSymbol []float32
	powers      [][]float32 // of each block's blur
	tapers      map[image.Point][]float32

	whole          *fft.Volume
	symbol         []float32 // times a spectrum of d, it has the norm of Ld
	spectra, steps []float32 // one for each worker

	x, ax, v, r []float32
	c           float32
}

func (v *Varying) newSchwarz(l *Transform, arena *vec.Arena) *schwarz {
	m := &schwarz{
		Varying: v, gains: l.Gains, frameSymbol: l.spectrum(v.plan, v.frame), tapers: map[image.Point][]float32{},
		whole: fft.NewVolume(1, v.shape.Rows, v.shape.Cols), steps: arena.Floats(len(v.rooms) * v.shape.Pixels()),
	}
	m.symbol, m.spectra = l.spectrum(m.whole, v.shape), arena.Floats(len(v.rooms)*m.whole.Len())
	m.whole.Each(func(re, im, _, ky, _ int) {
		if ky > 0 && 2*ky != v.shape.Rows { // it stands for its conjugate too
			m.symbol[re], m.symbol[im] = 2*m.symbol[re], 2*m.symbol[im]
		}
	})
	vec.AtLeast(m.symbol, m.symbol, 0)
	vec.Sqrt(m.symbol, m.symbol)
	for _, b := range v.blocks {
		power := arena.Floats(v.plan.Len())
		for _, w := range b.Windows {
			vec.Add(power, float32(math.Sqrt(vec.Dot(w.Shares, w.Shares)/float64(len(w.Shares)))), v.kernels[w.PSF].power)
		}
		m.powers = append(m.powers, power)
		if size := b.Area.Size(); m.tapers[size] == nil {
			m.tapers[size] = arena.Floats(v.frame.Pixels())
			across := taper(v.frame.Cols, v.pad.X, b.Area.Dx())
			for row, weight := range taper(v.frame.Rows, v.pad.Y, b.Area.Dy()) {
				vec.Scale(vec.Part(m.tapers[size], row, v.frame.Cols), weight, across)
			}
		}
	}
	return m
}

// taper returns the window over a frame of a block that starts at pad. Its square and those of its neighbours sum to 1.
func taper(frame, pad, length int) []float32 {
	rise := func(i int) float64 {
		return (1 + math.Sin(math.Pi/2*min(max((float64(i)+0.5)/float64(pad), -1), 1))) / 2
	}
	window := make([]float32, frame)
	for i := range window {
		window[i] = float32(math.Sqrt(max(rise(i-pad)-rise(i-pad-length), 0)))
	}
	return window
}

// Descend lowers ½‖Ad − v‖² + c/2·‖Ld‖² − ⟨r, d⟩, though not to its minimum. It may be given the leading planes of x alone.
func (m *schwarz) Descend(x, ax, v, r []float32, c float32) {
	m.x, m.ax, m.v, m.r, m.c = x, ax, v, r, c
	vec.Parallel(len(x)/m.shape.Pixels(), m)
}

func (m *schwarz) Do(worker, i int) {
	n, room, c := m.shape.Pixels(), m.rooms[worker], m.c*m.gains[i]*m.gains[i]
	step, spectrum := vec.Part(m.steps, worker, n), vec.Part(m.spectra, worker, m.whole.Len())
	blurred, slope := vec.Part(m.v, i, n), vec.Part(m.r, i, n)
	m.spread(step, blurred, room)
	vec.Add(slope, 1, step)
	m.direction(step, slope, c, room)
	m.blur(blurred, step, room)
	m.whole.Forward(spectrum, step)
	vec.Mul(spectrum, spectrum, m.symbol)
	if curvature := vec.Dot(blurred, blurred) + float64(c)*vec.Dot(spectrum, spectrum); curvature > 0 {
		length := float32(vec.Dot(step, slope) / curvature)
		vec.Add(vec.Part(m.x, i, n), length, step)
		vec.Add(vec.Part(m.ax, i, n), length, blurred)
	}
}

func (m *schwarz) direction(step, slope []float32, c float32, room blockRoom) {
	clear(step)
	for j, b := range m.blocks {
		window := m.tapers[b.Area.Size()]
		m.cut(room.plane, slope, b)
		vec.Mul(room.plane, room.plane, window)
		m.plan.Forward(room.spectrum, room.plane)
		vec.Combine(room.product, 1, m.powers[j], c, m.frameSymbol)
		vec.AtLeast(room.product, room.product, definite)
		vec.Div(room.spectrum, room.spectrum, room.product)
		m.plan.Inverse(room.plane, room.spectrum)
		vec.Mul(room.plane, room.plane, window)
		m.paste(step, room.plane, b)
	}
}
