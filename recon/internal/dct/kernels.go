package dct

import "resolvent/recon/internal/vec"

//go:generate go run resolvent/internal/kernelgen -out kernels_amd64.s

// A column is the cosine transform of Side pixels, one above the other. A strip has one for each pixel of a row.
// The patches along that row share it, and so are left with only the transform across, which needs no shuffle.
type column = [Side]float32

// analyse fills a strip, whose length is a multiple of Side, from the first rows of plane.
func analyse(strip []column, plane []float32, stride int) {
	plane = plane[:(Side-1)*stride+len(strip)]
	if vec.Assembly {
		analyseSIMD(strip, plane, stride)
		return
	}
	for i := range strip {
		x := plane[i:]
		forward(&strip[i], x[0], x[stride], x[2*stride], x[3*stride], x[4*stride], x[5*stride], x[6*stride], x[7*stride])
	}
}

// synthesise is the adjoint of analyse. It adds to plane, and may destroy the strip.
func synthesise(plane []float32, strip []column, stride int) {
	plane = plane[:(Side-1)*stride+len(strip)]
	if vec.Assembly {
		synthesiseSIMD(plane, strip, stride)
		return
	}
	for i := range strip {
		inverse(&strip[i])
	}
	for row := range Side {
		line := plane[row*stride:][:len(strip)]
		for i := range strip {
			line[i] += strip[i][row]
		}
	}
}

// patches filters the patches that start every spacing columns, as far as sum reaches, and at least one.
// It adds each to sum, and its weight to coverage. The assembly's arithmetic is in internal/kernelgen/dct.go.
func patches(sum, noisy, pilot []column, coverage []float32, spacing int, variance float32) {
	_, noisy, pilot, coverage = sum[Side-1], noisy[:len(sum)], pilot[:len(sum)], coverage[:len(sum)]
	least := variance * 0x1p-30 // too little to see, but it keeps the gains clear of subnormals, which can be slow
	if vec.Assembly {
		patchesSIMD(sum, noisy, pilot, coverage, spacing, variance, least)
		return
	}
	var guide [Side]float32
	var patch [Side][Side]float32
	for at := 0; at+Side <= len(sum); at += spacing {
		p, x, out := (*[Side]column)(pilot[at:]), (*[Side]column)(noisy[at:]), (*[Side]column)(sum[at:])
		var energy float32 // of the noise that is left
		for i := range Side {
			forward(&guide, p[0][i], p[1][i], p[2][i], p[3][i], p[4][i], p[5][i], p[6][i], p[7][i])
			forward(&patch[i], x[0][i], x[1][i], x[2][i], x[3][i], x[4][i], x[5][i], x[6][i], x[7][i])
			for j := range Side {
				power := guide[j]*guide[j] + least
				gain := power / (power + variance)
				if i+j == 0 { // the mean is kept
					gain = 1
				}
				patch[i][j] *= gain
				energy += gain * gain
			}
			inverse(&patch[i])
		}
		weight := 1 / energy
		for j := range Side {
			for i := range Side {
				out[j][i] += weight * patch[i][j]
			}
			coverage[at+j] += weight
		}
	}
}
