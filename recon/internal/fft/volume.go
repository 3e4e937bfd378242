package fft

import (
	"math"
	"sync"

	"resolvent/recon/internal/vec"
)

// Volume transforms real volumes of one size: each slice as Real does, and then through the slices.
// With one slice it is Real.
type Volume struct {
	slice            *Real
	depth            int
	forward, inverse line
	strips           sync.Pool // of *[]element
}

// NewVolume plans the transform of depth row-major slices.
func NewVolume(depth, rows, cols int) *Volume {
	v := &Volume{slice: NewReal(rows, cols), depth: depth}
	if depth > 1 {
		v.forward, v.inverse = newLines(depth)
		v.strips.New = func() any { return new(make([]element, depth+v.forward.workLen())) }
	}
	return v
}

// Len returns the number of float32s in a spectrum.
func (v *Volume) Len() int { return v.depth * v.slice.Len() }

// Forward sets spectrum to the transform of volume, which it leaves unchanged.
func (v *Volume) Forward(spectrum, volume []float32) {
	for z := range v.depth {
		v.slice.Forward(vec.Part(spectrum, z, v.slice.Len()), vec.Part(volume, z, len(volume)/v.depth))
	}
	v.throughSlices(spectrum, v.forward)
}

// Inverse sets volume to the inverse transform of spectrum, which it destroys.
func (v *Volume) Inverse(volume, spectrum []float32) { v.back(volume, spectrum, inverseRealColumns) }

// AddInverse is Inverse, but adds to the volume.
func (v *Volume) AddInverse(volume, spectrum []float32) {
	v.back(volume, spectrum, addInverseRealColumns)
}

func (v *Volume) back(volume, spectrum []float32, columns step) {
	v.throughSlices(spectrum, v.inverse)
	for z := range v.depth {
		slice := vec.Part(volume, z, len(volume)/v.depth)
		v.slice.plan.inverse(slice, slice, vec.Part(spectrum, z, v.slice.Len()), columns)
	}
}

func (v *Volume) throughSlices(spectrum []float32, l line) {
	if v.depth == 1 {
		return
	}
	room := v.strips.Get().(*[]element)
	defer v.strips.Put(room)
	all, strip, stride := elements(spectrum), (*room)[:v.depth], v.slice.Len()/elementLen
	for at := range stride {
		for z := range strip {
			strip[z] = all[z*stride+at]
		}
		l.transform(strip, (*room)[v.depth:])
		for z := range strip {
			all[z*stride+at] = strip[z]
		}
	}
	vec.Scale(spectrum, float32(1/math.Sqrt(float64(v.depth))), spectrum)
}

// Each visits the frequencies that Real stores, for every 0 ≤ kz < depth.
func (v *Volume) Each(visit func(re, im, kz, ky, kx int)) {
	for kz := range v.depth {
		start := kz * v.slice.Len()
		v.slice.Each(func(re, im, ky, kx int) { visit(start+re, start+im, kz, ky, kx) })
	}
}
