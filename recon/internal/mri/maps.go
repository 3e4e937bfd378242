package mri

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// givenMaps returns the user's maps for k, which is one of so many frames, or nil. Their frames are sets, or one for each slice.
// They are scaled so that encoding amplifies nothing.
func givenMaps(maps, k *grid.Grid, frame, frames int) (*grid.Grid, error) {
	if maps == nil {
		return nil, nil
	}
	refuse := func(format string, args ...any) (*grid.Grid, error) {
		return nil, &param.Error{Name: "maps", Reason: fmt.Sprintf(format, args...)}
	}
	const maxSets = 4
	switch {
	case maps.Channels != k.Channels || maps.Rows != k.Rows || maps.Cols != k.Cols:
		return refuse("they are %d × %d for %d coils, and the k-space is %d × %d for %d", maps.Rows, maps.Cols, maps.Channels, k.Rows, k.Cols, k.Channels)
	case frames > 1 && maps.Frames%frames == 0:
		sets := maps.Frames / frames
		n := sets * k.Channels * k.Rows * k.Cols
		part := &grid.Grid{Frames: sets, Channels: k.Channels, Rows: k.Rows, Cols: k.Cols, Re: vec.Part(maps.Re, frame, n)}
		if maps.Im != nil {
			part.Im = vec.Part(maps.Im, frame, n)
		}
		maps = part
	case maps.Frames > maxSets:
		return refuse("they have %d frames, which are neither sets (at most %d) nor the %d slices", maps.Frames, maxSets, frames)
	}
	scaled := grid.NewComplex(maps.Frames, maps.Channels, maps.Rows, maps.Cols)
	copy(scaled.Re, maps.Re)
	copy(scaled.Im, maps.Im)
	divide(scaled, rootMeanSquare(scaled))
	peak := amplification(scaled)
	if peak == 0 && rootMeanSquare(k) < 1e-36 { // an empty slice needs none
		return nil, nil
	}
	if !(peak > 0) || math.IsInf(peak, 0) {
		return refuse("they are all zeros, or hold NaN or infinity")
	}
	divide(scaled, peak)
	return scaled, nil
}

// mapsOfCoils returns the slice's maps for the real coils, or nil.
func (s *slice) mapsOfCoils() *grid.Grid {
	if s.given != nil || s.maps == nil || s.back == nil {
		return cmp.Or(s.given, s.maps)
	}
	maps := s.back.apply(s.maps)
	orthogonalise(maps, lengths(s.maps, s.arena), s.arena)
	return maps
}

// joinMaps lays out the maps of several slices as givenMaps takes them. Zeros make up for a set or a slice that has none.
func joinMaps(each []*grid.Grid) *grid.Grid {
	var most *grid.Grid
	for _, maps := range each {
		if maps != nil && (most == nil || maps.Frames > most.Frames) {
			most = maps
		}
	}
	if most == nil || len(each) == 1 {
		return most
	}
	all := grid.NewComplex(len(each)*most.Frames, most.Channels, most.Rows, most.Cols)
	for i, maps := range each {
		if maps != nil {
			copy(all.Re[i*len(most.Re):], maps.Re)
			copy(all.Im[i*len(most.Im):], maps.Im)
		}
	}
	return all
}

// amplification bounds the norm of the maps at any pixel, by the row sums of the sets' inner products.
func amplification(maps *grid.Grid) float64 {
	n := maps.Rows * maps.Cols
	var peak float32
	re, im, sum := make([]float32, n), make([]float32, n), make([]float32, n)
	for a := range maps.Frames {
		clear(sum)
		for b := range maps.Frames {
			clear(re)
			clear(im)
			for coil := range maps.Channels {
				vec.ComplexMulAdd(re, im, maps.Plane(a, coil), maps.ImagPlane(a, coil), maps.Plane(b, coil), maps.ImagPlane(b, coil), -1)
			}
			vec.Mul(re, re, re)
			vec.MulAdd(re, im, im, 1, re)
			vec.Sqrt(re, re)
			vec.Add(sum, 1, re)
		}
		peak = max(peak, slices.Max(sum))
	}
	return math.Sqrt(float64(peak))
}
