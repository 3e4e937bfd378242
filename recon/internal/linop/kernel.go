package linop

import (
	"math"
	"sync"

	"resolvent/internal/pages"
	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
)

// Kernel is a PSF prepared for periodic planes of one size. Tiles share it.
type Kernel struct {
	shape           Shape // of one plane
	plan            *fft.Volume
	spectrum, power []float32
	bound           float32
	cache           sync.Map // of what its metrics need
}

// NewKernel prepares psf, whose centre is at half its size, rounded down. The frames of psf are the slices of a volume.
func NewKernel(psf *grid.Grid, shape Shape) *Kernel {
	plan := fft.NewVolume(shape.slices(), shape.Rows, shape.Cols)
	k := &Kernel{shape: shape, plan: plan, spectrum: pages.Floats(plan.Len()), power: pages.Floats(plan.Len())}
	k.set(psf, pages.Floats(shape.Pixels()))
	return k
}

// set changes the PSF. It needs a plane of room.
func (k *Kernel) set(psf *grid.Grid, wrapped []float32) {
	k.transform(k.spectrum, psf, wrapped)
	k.bound = 0
	k.plan.Each(func(re, im, _, _, _ int) {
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
	z, y, x := i/psf.Cols/psf.Rows-psf.Frames/2, i/psf.Cols%psf.Rows-psf.Rows/2, i%psf.Cols-psf.Cols/2
	return (wrap(z, k.shape.slices())*k.shape.Rows+wrap(y, k.shape.Rows))*k.shape.Cols + wrap(x, k.shape.Cols)
}

// unitary undoes the transform's scaling.
func (k *Kernel) unitary() float32 { return float32(math.Sqrt(float64(k.shape.Pixels()))) }

// Residual returns the filter that leaves of a picture what its Tikhonov solution on the gradient does not explain,
// and the middle entry of that filter. The kernel that it returns is only for Forward and Adjoint.
func (k *Kernel) Residual(weight float32) (filter *Kernel, middle float32) {
	filter = &Kernel{shape: k.shape, plan: k.plan, spectrum: pages.Floats(k.plan.Len()), bound: 1}
	z, y, x := secondDifference(k.shape.slices()), secondDifference(k.shape.Rows), secondDifference(k.shape.Cols)
	var sum, count float64
	k.plan.Each(func(re, _, kz, ky, kx int) {
		prior := weight * (z[kz] + y[ky] + x[kx])
		filter.spectrum[re] = prior / (k.power[re] + prior + definite)
		sum, count = sum+float64(filter.spectrum[re]), count+1
	})
	return filter, float32(sum / count)
}

// symbol returns the eigenvalues of the filters' normal operator, as a spectrum.
func (k *Kernel) symbol(filters *Filters) []float32 {
	return cached(k, filters, func() []float32 { return filters.spectrum(k.plan, k.shape) })
}

// cached returns what compute gives, which is called once for each kernel and key.
func cached[T any](k *Kernel, key any, compute func() T) T {
	once, _ := k.cache.LoadOrStore(key, sync.OnceValue(compute))
	return once.(func() T)()
}
