package mri

import (
	"fmt"
	"image"
	"math"
	"math/cmplx"
	"slices"

	"resolvent/internal/remedy"
	"resolvent/recon/grid"
	"resolvent/recon/internal/espirit"
	"resolvent/recon/internal/vec"
)

// calibrate finds the maps of several coils. That of one coil is 1.
func (s *slice) calibrate() (*grid.Grid, error) {
	k := s.k
	if k.Channels == 1 {
		s.reference = nil
		return uniformMap(k.Rows, k.Cols), nil
	}
	centre, offset := s.calibrationData()
	if centre == nil {
		return nil, &remedy.Error{
			Cause:   fmt.Sprintf("the k-space has no fully sampled centre of at least %d × %[1]d to find the coil maps from", espirit.MinSide),
			Command: "give them with --maps", Window: "give them as Coil maps, under Advanced",
		}
	}
	maps := espirit.Maps(centre, k.Rows, k.Cols)
	if offset != (image.Point{}) {
		return withRamp(maps, offset), nil
	}
	return maps, nil
}

func uniformMap(rows, cols int) *grid.Grid {
	maps := grid.NewComplex(1, 1, rows, cols)
	vec.Fill(maps.Re, 1)
	return maps
}

// calibrationData returns a fully sampled part of the reference, or else of the slice itself, and how far that is from the middle.
// It returns nil if there is none, and drops a reference that has none.
func (s *slice) calibrationData() (centre *grid.Grid, offset image.Point) {
	k := s.k
	if s.reference != nil {
		if area := findSampling(s.reference, nil).centre(middleOf(s.reference)); !area.Empty() {
			return s.reference.Crop(area), offset
		}
		s.reference = nil
	}
	if !s.echo.In(around(middleOf(k), espirit.MinSide, espirit.MinSide).Inset(-1)) {
		if area := s.centre(s.echo); !area.Empty() { // as when partial Fourier was stored without its zeros
			return k.Crop(area), s.echo.Sub(middleOf(k))
		}
	}
	if area := s.centre(middleOf(k)); !area.Empty() {
		return k.Crop(area), offset
	}
	return nil, offset
}

func strongest(k *grid.Grid) image.Point {
	size := make([]float32, k.Rows*k.Cols)
	rootSumOfSquares(size, k, 1)
	i := slices.Index(size, slices.Max(size))
	return image.Pt(i%k.Cols, i/k.Cols)
}

// withRamp gives the maps the phase that an echo away from the middle causes, so that the image is left smooth.
func withRamp(maps *grid.Grid, offset image.Point) *grid.Grid {
	n := maps.Rows * maps.Cols
	for i := range n {
		y, x := float64(i/maps.Cols-maps.Rows/2)/float64(maps.Rows), float64(i%maps.Cols-maps.Cols/2)/float64(maps.Cols)
		turn := complex64(cmplx.Rect(1, 2*math.Pi*(y*float64(offset.Y)+x*float64(offset.X))))
		for at := i; at < len(maps.Re); at += n {
			z := turn * complex(maps.Re[at], maps.Im[at])
			maps.Re[at], maps.Im[at] = real(z), imag(z)
		}
	}
	return maps
}

// centre returns the fully sampled area around a sample that offers the most to calibrate from. It may be empty.
func (s *sampling) centre(at image.Point) (area image.Rectangle) {
	best := 0
	for height := espirit.MinSide; height <= 2*espirit.BestSide; height++ {
		for width := espirit.MinSide; width <= 2*espirit.BestSide && s.full(around(at, height, width)); width++ {
			// A narrow centre may make up for it in length.
			if worth := height*width + min(height, width); height*width <= espirit.BestSide*espirit.BestSide && worth > best {
				area, best = around(at, height, width), worth
			}
		}
	}
	return area
}

func (s *sampling) full(area image.Rectangle) bool {
	if !area.In(image.Rect(0, 0, s.cols, s.rows)) {
		return false
	}
	for row := area.Min.Y; row < area.Max.Y; row++ {
		if line := s.measured[row*s.cols:][area.Min.X:area.Max.X]; vec.Dot(line, line) < float64(area.Dx()) {
			return false
		}
	}
	return true
}
