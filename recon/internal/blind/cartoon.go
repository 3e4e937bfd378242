package blind

import (
	"math"

	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// drawCartoon is the image block, by the half-quadratic splitting of Xu, Zheng and Jia, "Unnatural L0 Sparse
// Representation for Natural Image Deblurring". It starts afresh from the shot, and admits ever weaker edges.
// In print it also counts the pixels that are not blank, after Pan, Hu, Su and Yang,
// "Deblurring Text Images via L0-Regularized Intensity and Gradient Prior".
func (l *level) drawCartoon(weight float32, printed bool) {
	defer l.arena.Scope()()
	spectrum, pull, power := l.arena.Floats(l.plan.Len()), l.arena.Floats(l.plan.Len()), l.arena.Floats(l.plan.Len())
	fft.MulConj(power, l.transfer, l.transfer)
	vec.Fill(spectrum, 1) // 1 + i copies the real part into the imaginary one
	fft.Mul(power, power, spectrum)

	copy(l.cartoon, l.shot)
	const settling = 3 // the passes in which the unobserved pixels follow the cartoon
	strongest, flat, ink := float32(0.1), float32(0), []float32(nil)
	if printed {
		const contrast = 8 // squared; thin strokes have much more than their blur shows
		weight, strongest, flat, ink = contrast*weight, contrast*strongest, 0.3, l.arena.Floats(len(l.shot))
	}
	weakest := min(weight/10, strongest/2)
	var divisor [vec.Chunk]float32
	for pass, threshold := 0, strongest; threshold > weakest; pass, threshold = pass+1, threshold/2 {
		if pass <= settling {
			l.plan.Forward(pull, l.shot)
			fft.MulConj(pull, pull, l.transfer)
		}
		coupling := weight / threshold
		l.keepEdges(threshold)
		if printed {
			step(ink, l.cartoon, float32(math.Sqrt(3*float64(threshold))))
			vec.Mul(ink, ink, l.cartoon)
		}
		l.diverge()
		vec.Add(l.cartoon[:len(ink)], flat, ink)
		l.plan.Forward(spectrum, l.cartoon)
		for at := 0; at < len(spectrum); at += vec.Chunk {
			part := spectrum[at:min(at+vec.Chunk, len(spectrum))]
			q := divisor[:len(part)]
			vec.Combine(q, 1, power[at:], coupling, l.laplacian[at:])
			vec.Affine(q, 1, q, coupling*flat+1e-9)
			vec.Combine(part, coupling, part, 1, pull[at:])
			vec.Div(part, part, q)
		}
		if pass < settling || threshold/2 <= weakest {
			fft.Mul(pull, spectrum, l.transfer)
			l.plan.Inverse(l.cartoon, pull)
			l.impute(l.cartoon)
		}
		l.plan.Inverse(l.cartoon, spectrum)
	}
	l.keepEdges(weakest)
}

// impute moves the unobserved pixels of the shot to what is expected there, and beyond, as they are slow to settle.
// It destroys expected.
func (l *level) impute(expected []float32) {
	const relaxation = 1.7
	vec.Combine(expected, relaxation, expected, 1-relaxation, l.shot)
	vec.Add(l.shot, -1, expected)
	vec.MulAdd(l.shot, l.shot, l.mask, 1, expected)
}

// keepEdges sets edges to the cartoon's gradient where its square is above threshold.
func (l *level) keepEdges(threshold float32) {
	l.difference(l.edges[0], l.cartoon, 0)
	l.difference(l.edges[1], l.cartoon, 1)
	var scratch [vec.Chunk]float32
	for at := 0; at < len(l.cartoon); at += vec.Chunk {
		end := min(at+vec.Chunk, len(l.cartoon))
		across, down, keep := l.edges[0][at:end], l.edges[1][at:end], scratch[:end-at]
		vec.Mul(keep, across, across)
		vec.MulAdd(keep, down, down, 1, keep)
		step(keep, keep, threshold)
		vec.Mul(across, across, keep)
		vec.Mul(down, down, keep)
	}
}

// diverge overwrites the cartoon with ∇ᵀ of the edges.
func (l *level) diverge() {
	for row := range l.rows {
		line, across := vec.Part(l.cartoon, row, l.cols), vec.Part(l.edges[0], row, l.cols)
		vec.Combine(line, 1, vec.Part(l.edges[1], (row+l.rows-1)%l.rows, l.cols), -1, l.edges[1][row*l.cols:])
		vec.Accumulate(line[1:], 1, across, -1, across[1:])
		line[0] += across[l.cols-1] - across[0]
	}
}
