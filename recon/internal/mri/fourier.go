package mri

import (
	"math"
	"math/cmplx"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// fourier fixes the convention: k-space and image both have their centre at half their size, rounded down,
// and the transform between them is unitary.
type fourier struct {
	rows, cols int
	plan       *fft.Complex
	re, im     []int32   // where each sample of k-space is in a spectrum
	centring   []float32 // the spectrum's factor that moves the image's centre from the corner to the middle
}

func newFourier(rows, cols int) *fourier {
	f := &fourier{rows: rows, cols: cols, plan: fft.NewComplex(rows, cols), re: make([]int32, rows*cols), im: make([]int32, rows*cols)}
	f.centring = make([]float32, f.plan.Len())
	down, across := halfShift(rows), halfShift(cols)
	f.plan.Each(func(re, im, ky, kx int) {
		sample := (ky+rows/2)%rows*cols + (kx+cols/2)%cols
		f.re[sample], f.im[sample] = int32(re), int32(im)
		z := down[ky] * across[kx]
		f.centring[re], f.centring[im] = float32(real(z)), float32(imag(z))
	})
	return f
}

func halfShift(n int) []complex128 {
	factors := make([]complex128, n)
	for k := range factors {
		factors[k] = cmplx.Rect(1, -2*math.Pi*float64(k*(n/2)%n)/float64(n))
	}
	return factors
}

// arrange lays out a plane of k-space as a spectrum.
func (f *fourier) arrange(spectrum, re, im []float32) {
	for i := range re {
		spectrum[f.re[i]], spectrum[f.im[i]] = re[i], im[i]
	}
}

// spectra returns the spectrum of each coil's image.
func (f *fourier) spectra(slice *grid.Grid, arena *vec.Arena) []float32 {
	spectra := arena.Floats(slice.Channels * f.plan.Len())
	vec.Parallel(slice.Channels, vec.Func(func(_, coil int) {
		spectrum := vec.Part(spectra, coil, f.plan.Len())
		f.arrange(spectrum, slice.Plane(0, coil), slice.ImagPlane(0, coil))
		fft.Mul(spectrum, spectrum, f.centring)
	}))
	return spectra
}

// images returns the image of each spectrum, and destroys the spectra.
func (f *fourier) images(spectra []float32, arena *vec.Arena) *grid.Grid {
	g := newSlice(len(spectra)/f.plan.Len(), f.rows, f.cols, arena)
	f.setImages(g, spectra)
	return g
}

func (f *fourier) setImages(g *grid.Grid, spectra []float32) {
	vec.Parallel(g.Channels, vec.Func(func(_, coil int) {
		f.plan.Inverse(g.Plane(0, coil), g.ImagPlane(0, coil), vec.Part(spectra, coil, f.plan.Len()))
	}))
}

// kspace turns one plane of an image into k-space, in place.
func (f *fourier) kspace(re, im []float32) {
	spectrum := make([]float32, f.plan.Len())
	f.plan.Forward(spectrum, re, im)
	fft.MulConj(spectrum, spectrum, f.centring)
	for i := range re {
		re[i], im[i] = spectrum[f.re[i]], spectrum[f.im[i]]
	}
}

// samples undoes spectra, which it overwrites.
func (f *fourier) samples(spectra []float32, arena *vec.Arena) *grid.Grid {
	k := newSlice(len(spectra)/f.plan.Len(), f.rows, f.cols, arena)
	vec.Parallel(k.Channels, vec.Func(func(_, coil int) {
		spectrum, re, im := vec.Part(spectra, coil, f.plan.Len()), k.Plane(0, coil), k.ImagPlane(0, coil)
		fft.MulConj(spectrum, spectrum, f.centring)
		for i := range re {
			re[i], im[i] = spectrum[f.re[i]], spectrum[f.im[i]]
		}
	}))
	return k
}

// kspaceOf returns the Cartesian k-space of the coils' images.
func (f *fourier) kspaceOf(coils *grid.Grid) *grid.Grid {
	k := *coils
	k.Re, k.Im = slices.Clone(coils.Re), slices.Clone(coils.Im)
	vec.Parallel(k.Channels, vec.Func(func(_, coil int) { f.kspace(k.Plane(0, coil), k.ImagPlane(0, coil)) }))
	return &k
}
