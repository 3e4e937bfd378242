package blind

import (
	"fmt"
	"image"
	"math"
	"strconv"
	"strings"

	"resolvent/recon/grid"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/psf"
)

// Blur is what was found.
type Blur struct {
	PSF *grid.Grid // nil if the picture is sharp
	// Field is nil unless the blur varies. PSF is then its typical kernel.
	Field *field.Field
	// Family is nil for a free form, and otherwise gives PSF with Numbers.
	Family  *psf.Family
	Numbers []float64
	// Print says that the picture has two tones, once this is undone.
	Print bool
	// Error, from 0 to 1, is how much of the PSF's fine structure the picture does not confirm.
	Error float64

	noise       float64 // in the sample
	ambiguity   float64 // a lower bound on its Confidence's Ringing
	description string  // of a Field
}

// Varying returns the Blur of a field.
func Varying(f *field.Field) Blur { return Blur{PSF: f.Typical(), Field: f} }

// In returns the blur in the middle of an area, as one kernel.
func (b Blur) In(area image.Rectangle) Blur {
	if b.Field != nil {
		b.PSF, b.Field = b.Field.At(area.Min.Add(area.Max).Div(2)), nil
	}
	return b
}

// Mild reports whether it is a free form of only a few pixels.
func (b Blur) Mild() bool {
	const mildSpread = 1.8 // pixels
	return b.Field == nil && b.Family == nil && !b.Print && spread(b.PSF) < mildSpread
}

// String puts the blur into words.
func (b Blur) String() string {
	if b.Field != nil {
		return b.description
	}
	if b.Family != nil {
		return b.Family.Describe(b.Numbers)
	}
	return fmt.Sprintf("camera shake, about %.0f px long", evenLength*spread(b.PSF))
}

// evenLength is the length of an even streak over its standard deviation.
var evenLength = math.Sqrt(12)

// Spec spells a family's member as the setting that gives it.
func (b Blur) Spec() string {
	numbers := make([]string, len(b.Numbers))
	for i, n := range b.Numbers {
		numbers[i] = strconv.FormatFloat(n, 'f', -1, 64)
	}
	return b.Family.Name + ":" + strings.Join(numbers, ",")
}
