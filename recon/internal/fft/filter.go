package fft

import (
	"math"

	"resolvent/recon/internal/vec"
)

// Filter is the periodic convolution of volumes with one kernel. It goes through the slices there and back in one pass,
// so it reads and writes a spectrum half as often as Volume would. It is not safe for concurrent use, but Clone is cheap.
type Filter struct {
	plan     *Volume
	response []float32 // for each element of a slice's spectrum, a strip through the slices
	spectrum []float32
	strips   [][]element // for each worker

	multiply              func(dst, a, b []element)
	there, through, again *vec.Pass
}

// abreast is how many strips are gathered at once, so that memory is read in runs.
const abreast = 16

// NewFilter takes a kernel whose centre is at index 0. The result serves only to be cloned.
func NewFilter(plan *Volume, kernel []float32) *Filter {
	spectrum, f := make([]float32, plan.Len()), &Filter{plan: plan, response: make([]float32, plan.Len())}
	plan.Forward(spectrum, kernel)
	// A slice's transform is unitary, and the round trip through the slices multiplies by their number.
	vec.Scale(spectrum, float32(math.Sqrt(float64(len(kernel))))/float32(plan.depth), spectrum)
	stride, response := plan.slice.Len()/elementLen, elements(f.response)
	for i, e := range elements(spectrum) {
		response[i%stride*plan.depth+i/stride] = e
	}
	return f
}

// Clone returns a filter that shares the kernel, and has working space of its own.
func (f *Filter) Clone(arena *vec.Arena) *Filter {
	plan, n := f.plan, f.plan.slice.Len()
	c := &Filter{plan: plan, response: f.response, spectrum: arena.Floats(plan.Len()), strips: make([][]element, vec.Workers)}
	for i := 0; i < len(c.strips) && plan.depth > 1; i++ {
		c.strips[i] = elements(arena.Floats((abreast*plan.depth + plan.forward.workLen()) * elementLen))
	}
	c.there = vec.NewPass(plan.depth, func(_, x []float32, _, z int) {
		plan.slice.Forward(vec.Part(c.spectrum, z, n), vec.Part(x, z, len(x)/plan.depth))
	})
	c.through = vec.NewPass(ceilDiv(n/elementLen, abreast), func(_, _ []float32, worker, part int) { c.throughSlices(c.strips[worker], part*abreast) })
	c.again = vec.NewPass(plan.depth, func(x, _ []float32, _, z int) {
		plan.slice.Inverse(vec.Part(x, z, len(x)/plan.depth), vec.Part(c.spectrum, z, n))
	})
	return c
}

// Convolve filters x in place.
func (f *Filter) Convolve(x []float32) { f.apply(x, multiply) }

// Correlate is the adjoint of Convolve.
func (f *Filter) Correlate(x []float32) { f.apply(x, multiplyConj) }

func (f *Filter) apply(x []float32, product func(dst, a, b []element)) {
	f.there.Run(nil, x)
	if f.multiply = product; f.plan.depth == 1 {
		product(elements(f.spectrum), elements(f.spectrum), elements(f.response))
	} else {
		f.through.Run(nil, nil)
	}
	f.again.Run(x, nil)
}

func (f *Filter) throughSlices(room []element, first int) {
	depth, stride := f.plan.depth, f.plan.slice.Len()/elementLen
	all, count, work := elements(f.spectrum), min(abreast, stride-first), room[abreast*depth:]
	for z := range depth {
		for i := range count {
			room[i*depth+z] = all[z*stride+first+i]
		}
	}
	for i := range count {
		strip := room[i*depth:][:depth]
		f.plan.forward.transform(strip, work)
		f.multiply(strip, strip, elements(f.response)[(first+i)*depth:][:depth])
		f.plan.inverse.transform(strip, work)
	}
	for z := range depth {
		for i := range count {
			all[z*stride+first+i] = room[i*depth+z]
		}
	}
}
