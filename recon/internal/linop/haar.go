package linop

import (
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

const (
	haarLevels = 3
	haarBands  = 3 * haarLevels
)

// Haar is the detail bands of the undecimated Haar frame, three for each level. The coarse band goes unpenalised.
// A volume is taken slice by slice.
var Haar = &Filters{
	Entry: param.Entry{Name: "haar", Title: "Haar frame", Help: "Differences at three scales: for detail of many sizes, as in anatomy."},
	Bands: haarBands, Group: 1, Bound: 1, Size: 0.3,
	Symbol: func(_, down, across float32) float32 {
		coarse := float32(1)
		for range haarLevels {
			coarse *= (1 - down/4) * (1 - across/4)
			down, across = down*(4-down), across*(4-across) // at twice the frequency
		}
		return 1 - coarse
	},
	after: 1<<haarLevels - 1, scratch: 3, forward: haar, adjoint: haarAdjoint,
}

// Frame is Haar and then its coarse band. Its adjoint undoes it, and keeps its argument.
var Frame = &Filters{
	Entry: param.Entry{Name: "frame"},
	Bands: haarBands + 1, Group: 1, Free: 1, Bound: 1,
	Symbol: func(_, _, _ float32) float32 { return 1 },
	after:  1<<haarLevels - 1, scratch: 3, forward: haar, adjoint: haarAdjoint,
}

func haar(p plane, dst, x, scratch []float32, gain float32) {
	n := len(x)
	low, high, coarse := vec.Part(scratch, 0, n), vec.Part(scratch, 1, n), vec.Part(scratch, 2, n)
	for level := range haarLevels {
		step, bands := 1<<level, vec.Part(dst, level, 3*n)
		p.along(down, vec.Combine, low, gain/2, x, gain/2, x, step)
		p.along(down, vec.Combine, high, gain/2, x, -gain/2, x, step)
		p.along(across, vec.Combine, vec.Part(bands, 0, n), 0.5, low, -0.5, low, step)
		p.along(across, vec.Combine, vec.Part(bands, 1, n), 0.5, high, 0.5, high, step)
		p.along(across, vec.Combine, vec.Part(bands, 2, n), 0.5, high, -0.5, high, step)
		if level == haarLevels-1 {
			coarse = dst[haarBands*n:] // empty, unless the coarse band is kept
		}
		p.along(across, vec.Combine, coarse, 0.5, low, 0.5, low, step)
		x, gain = coarse, 1
	}
}

func haarAdjoint(p plane, dst, y, scratch []float32, gain float32) {
	n := len(dst)
	low, high, coarse := vec.Part(scratch, 0, n), vec.Part(scratch, 1, n), y[haarBands*n:]
	for level := haarLevels - 1; level >= 0; level-- {
		step, bands := -1<<level, vec.Part(y, level, 3*n)
		a, b, c := vec.Part(bands, 0, n), vec.Part(bands, 1, n), vec.Part(bands, 2, n)
		p.along(across, vec.Combine, low, 0.5, a, -0.5, a, step)
		p.along(across, vec.Accumulate, low[:len(coarse)], 0.5, coarse, 0.5, coarse, step)
		p.along(across, vec.Combine, high, 0.5, b, 0.5, b, step)
		p.along(across, vec.Accumulate, high, 0.5, c, -0.5, c, step)
		half := float32(0.5)
		if level == 0 {
			half = gain / 2
		}
		p.along(down, vec.Combine, dst, half, low, half, low, step)
		p.along(down, vec.Accumulate, dst, half, high, -half, high, step)
		coarse = dst
	}
}
