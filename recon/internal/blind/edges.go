package blind

import (
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// findEdges is the image block for photographs: a picture with few edges, by the half-quadratic splitting of Xu, Zheng and Jia,
// "Unnatural L0 Sparse Representation for Natural Image Deblurring". It starts afresh from the blurred picture, and admits ever weaker edges:
// the threshold halves in each pass. Any faster, and a thin kernel does not show.
func (l *level) findEdges(weight float32) {
	const strongest = 0.1 // the first threshold on a squared gradient
	const imputing = 3    // the passes after which the unobserved pixels are imputed
	defer l.arena.Scope()()
	spectrum, rhs, power := l.arena.Floats(l.plan.Len()), l.arena.Floats(l.plan.Len()), l.power()
	copy(l.latent, l.blurred)
	weakest := min(weight/10, strongest/2)
	var divisor [vec.Chunk]float32
	for pass, threshold := 0, float32(strongest); threshold > weakest; pass, threshold = pass+1, threshold/2 {
		if pass <= imputing {
			l.plan.Forward(rhs, l.blurred)
			fft.MulConj(rhs, rhs, l.transfer)
		}
		coupling := weight / threshold
		l.keepEdges(threshold)
		l.differenceAdjoint()
		l.plan.Forward(spectrum, l.latent)
		for at := 0; at < len(spectrum); at += vec.Chunk {
			part := spectrum[at:min(at+vec.Chunk, len(spectrum))]
			q := divisor[:len(part)]
			vec.Combine(q, 1, power[at:], coupling, l.laplacian[at:])
			vec.Affine(q, 1, q, 1e-9)
			vec.Combine(part, coupling, part, 1, rhs[at:])
			vec.Div(part, part, q)
		}
		if pass < imputing || threshold/2 <= weakest {
			l.impute(spectrum, rhs)
		}
		l.plan.Inverse(l.latent, spectrum)
	}
	l.keepEdges(weakest)
}

// keepEdges sets edges to the latent picture's gradient where its square is above threshold.
func (l *level) keepEdges(threshold float32) {
	l.difference(l.edges[0], l.latent, 0)
	l.difference(l.edges[1], l.latent, 1)
	vec.KeepLong(l.edges[0], l.edges[1], threshold)
}

// differenceAdjoint overwrites the latent picture with ∇ᵀ of the edges.
func (l *level) differenceAdjoint() {
	for row := range l.rows {
		line, across := vec.Part(l.latent, row, l.cols), vec.Part(l.edges[0], row, l.cols)
		vec.Combine(line, 1, vec.Part(l.edges[1], (row+l.rows-1)%l.rows, l.cols), -1, l.edges[1][row*l.cols:])
		vec.Accumulate(line[1:], 1, across, -1, across[1:])
		line[0] += across[l.cols-1] - across[0]
	}
}
