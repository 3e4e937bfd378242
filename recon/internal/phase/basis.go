package phase

// basis is W. Each position has a coefficient in every band, and covers a square of 1 + overlap pixels a side.
type basis struct {
	bands, overlap int
	// toPixels applies W to a block, and fromPixels its adjoint.
	toPixels, fromPixels func(b *block, dst, src []float32)
}

// pixelBasis is the identity.
var pixelBasis = &basis{bands: 1, toPixels: same, fromPixels: same}

func same(_ *block, dst, src []float32) { copy(dst, src) }

// haarFrame is one level of the undecimated Haar transform. Each square of 2 × 2 pixels has an average and three details.
// Squares overlap the image's edge, so that every pixel lies in four and WWᵀ = I.
var haarFrame = &basis{
	bands: haarBands, overlap: 1,
	toPixels: func(b *block, patch, x []float32) {
		n := b.positions()
		clear(patch)
		b.eachPosition(func(i, top, bottom int) {
			p, q, r, s := haar(x[i], x[n+i], x[2*n+i], x[3*n+i])
			patch[top] += p
			patch[top+1] += q
			patch[bottom] += r
			patch[bottom+1] += s
		})
	},
	fromPixels: func(b *block, x, patch []float32) {
		n := b.positions()
		b.eachPosition(func(i, top, bottom int) {
			x[i], x[n+i], x[2*n+i], x[3*n+i] = haar(patch[top], patch[top+1], patch[bottom], patch[bottom+1])
		})
	},
}

const haarBands = 4

// haar turns a square's pixels into its coefficients, and those into their shares of the pixels.
func haar(a, b, c, d float32) (_, _, _, _ float32) {
	return (a + b + c + d) / 4, (a - b + c - d) / 4, (a + b - c - d) / 4, (a - b - c + d) / 4
}
