package blind

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
)

// Blur is what was found.
type Blur struct {
	PSF *grid.Grid // nil if the picture is sharp
	// Family is nil for a free form, and otherwise gives PSF with Numbers.
	Family  *psf.Family
	Numbers []float64
	// Print says that the picture has two tones, once this is undone.
	Print bool
	// Error, from 0 to 1, is how much of the PSF's fine structure the picture does not bear out.
	Error float64

	noise float64 // in the sample
}

// Mild reports whether it is a free form of only a few pixels.
func (b Blur) Mild() bool { return b.Family == nil && !b.Print && spread(b.PSF) < 1.8 }

// String puts the blur into words.
func (b Blur) String() string {
	if b.Family != nil {
		return b.Family.Describe(b.Numbers)
	}
	return fmt.Sprintf("camera shake, about %.0f px long", math.Sqrt(12)*spread(b.PSF))
}

// Spec spells a family's member as the setting that gives it.
func (b Blur) Spec() string {
	numbers := make([]string, len(b.Numbers))
	for i, n := range b.Numbers {
		numbers[i] = strconv.FormatFloat(n, 'f', -1, 64)
	}
	return b.Family.Name + ":" + strings.Join(numbers, ",")
}
