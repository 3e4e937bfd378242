// Package nifti writes NIfTI-1 single files.
package nifti

import (
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
)

const (
	headerSize    = 348
	dataOffset    = 352
	typeFloat32   = 16
	typeComplex64 = 32
	millimetres   = 2
)

// Encode writes float32 or complex64 as columns × rows × slices [× other frames] [× channels].
// It gives voxel sizes but no orientation.
func Encode(w io.Writer, p *raster.Picture) error {
	g, parts := p.Grid, 1
	if max(g.Cols, g.Rows, g.Frames, g.Channels) > math.MaxInt16 {
		return fmt.Errorf("NIfTI holds at most %d values along an axis", math.MaxInt16)
	}
	if g.Im != nil {
		parts = 2
	}
	order, depth := slicesFirst(p.Axes.Frames, g.Frames)
	if _, err := w.Write(header(p, parts, depth)); err != nil {
		return err
	}
	raw := make([]byte, 4*parts*g.Rows*g.Cols)
	for channel := range g.Channels {
		for _, frame := range order {
			for part, plane := range [][]float32{g.Plane(frame, channel), g.ImagPlane(frame, channel)}[:parts] {
				stored.Encode(raw[4*part:], plane, parts, stored.Float, 1)
			}
			if _, err := w.Write(raw); err != nil {
				return err
			}
		}
	}
	return nil
}

// EncodeCompressed is Encode through gzip.
func EncodeCompressed(w io.Writer, p *raster.Picture) error {
	packed, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // noise does not shrink with more effort
	if err := Encode(packed, p); err != nil {
		return err
	}
	return packed.Close()
}

// slicesFirst returns the frames in the order in which the slices run fastest, and how many slices there are.
// Those are the axes of space, or without such the fastest axis that has no meaning.
func slicesFirst(axes []grid.Axis, frames int) (order []int, depth int) {
	spatial := func(a grid.Axis) bool { return a.Meaning == grid.Space || a.Meaning == grid.Slice }
	inner, outer, stride, found := []int{0}, []int{0}, 1, slices.ContainsFunc(axes, spatial)
	for _, a := range slices.Backward(axes) {
		offsets := &outer
		if spatial(a) || a.Meaning == "" && !found {
			offsets, found = &inner, true
		}
		for i, faster := 1, *offsets; i < a.Length; i++ {
			for _, at := range faster {
				*offsets = append(*offsets, i*stride+at)
			}
		}
		stride *= a.Length
	}
	for i := range frames {
		order = append(order, outer[i/len(inner)]+inner[i%len(inner)])
	}
	return order, len(inner)
}

func header(p *raster.Picture, parts, depth int) []byte {
	h, g := make([]byte, dataOffset), p.Grid
	short := func(at, v int) { binary.LittleEndian.PutUint16(h[at:], uint16(v)) }
	float := func(at int, v float64) { binary.LittleEndian.PutUint32(h[at:], math.Float32bits(float32(v))) }
	short(0, headerSize)
	further := slices.DeleteFunc([]int{g.Frames / depth, g.Channels}, func(n int) bool { return n == 1 })
	for i, n := range slices.Concat([]int{3 + len(further), g.Cols, g.Rows, depth}, further, []int{1, 1, 1, 1})[:8] {
		short(40+2*i, n)
	}
	short(70, []int{typeFloat32, typeComplex64}[parts-1])
	short(72, 32*parts)
	for i, size := range []float64{1, p.Spacing[1], p.Spacing[0], p.Spacing[2], 1, 1, 1, 1} {
		float(76+4*i, cmp.Or(size, 1))
	}
	float(108, dataOffset)
	float(112, 1) // the slope of the values
	if p.Spacing[0] > 0 {
		h[123] = millimetres
	}
	copy(h[344:], "n+1")
	return h
}
