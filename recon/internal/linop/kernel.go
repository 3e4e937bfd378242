package linop

import (
	"math"
	"sync"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
)

// Kernel is a PSF prepared for periodic planes of one size. Tiles share it.
type Kernel struct {
	rows, cols      int
	plan            *fft.Real
	spectrum, power []float32
	bound           float32
	symbols         sync.Map // *Filters to a function that returns their spectrum
}

// NewKernel prepares psf, whose centre is at half its size, rounded down.
func NewKernel(psf *grid.Grid, rows, cols int) *Kernel {
	plan := fft.NewReal(rows, cols)
	k := &Kernel{rows: rows, cols: cols, plan: plan, spectrum: make([]float32, plan.Len()), power: make([]float32, plan.Len())}
	k.set(psf, make([]float32, rows*cols))
	return k
}

// set changes the PSF. It needs a plane of room.
func (k *Kernel) set(psf *grid.Grid, wrapped []float32) {
	k.transform(k.spectrum, psf, wrapped)
	k.bound = 0
	k.plan.Each(func(re, im, _, _ int) {
		power := k.spectrum[re]*k.spectrum[re] + k.spectrum[im]*k.spectrum[im]
		k.power[re], k.power[im] = power, power
		if power > k.bound {
			k.bound = power
		}
	})
}

// transform sets spectrum to the eigenvalues of the convolution with psf.
func (k *Kernel) transform(spectrum []float32, psf *grid.Grid, wrapped []float32) {
	clear(wrapped)
	for i, value := range psf.Re {
		wrapped[k.place(psf, i)] += k.unitary() * value
	}
	k.plan.Forward(spectrum, wrapped)
}

// place returns where an entry of psf lies in a plane whose origin is its centre.
func (k *Kernel) place(psf *grid.Grid, i int) int {
	return wrap(i/psf.Cols-psf.Rows/2, k.rows)*k.cols + wrap(i%psf.Cols-psf.Cols/2, k.cols)
}

// unitary undoes the transform's scaling.
func (k *Kernel) unitary() float32 { return float32(math.Sqrt(float64(k.rows * k.cols))) }

// Power returns the squared modulus of the kernel's spectrum, laid out as fft.Real does.
func (k *Kernel) Power() []float32 { return k.power }

// symbol returns the eigenvalues of the filters' normal operator, as a spectrum.
func (k *Kernel) symbol(filters *Filters) []float32 {
	compute, _ := k.symbols.LoadOrStore(filters, sync.OnceValue(func() []float32 {
		down, across, symbol := secondDifference(k.rows), secondDifference(k.cols), make([]float32, k.plan.Len())
		k.plan.Each(func(re, im, ky, kx int) {
			symbol[re] = filters.Symbol(down[ky], across[kx])
			symbol[im] = symbol[re]
		})
		return symbol
	}))
	return compute.(func() []float32)()
}

// secondDifference returns 2 − 2cos ω at each of n frequencies.
func secondDifference(n int) []float32 {
	values := make([]float32, n)
	for k := range values {
		values[k] = float32(2 - 2*math.Cos(2*math.Pi*float64(k)/float64(n)))
	}
	return values
}
