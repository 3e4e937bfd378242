// Package blind finds out what blurred a picture, from the picture alone.
package blind

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
)

// Sample is the part of a picture to judge by.
type Sample struct {
	Picture *grid.Grid // one plane of brightness, with a range of about 1
	Usable  *grid.Grid // 1, or 0 where a pixel is clipped or missing
}

// MinSide is the least width and height of a Sample.
const MinSide = 32

// Blur is what was found.
type Blur struct {
	PSF *grid.Grid // nil if the picture is sharp
	// Family is nil for a free form, and otherwise gives PSF with Numbers.
	Family  *psf.Family
	Numbers []float64
	// Doubtful says that the blur explains the picture little better than none does.
	Doubtful bool
}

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

// Estimate compares no blur, each family and camera shake, and returns the likeliest. Progress gets the fraction done.
func Estimate(ctx context.Context, s Sample, progress func(float64)) (Blur, error) {
	j := newJudge(s.Picture)
	none := j.weigh(Blur{PSF: psf.Gaussian.New(0.1)}, nil)
	best := none
	for _, f := range []struct {
		*psf.Family
		least, most float64
	}{{psf.Gaussian, 0.5, j.longest() / 8}, {psf.Disc, 1, j.longest() / 3}, {psf.Motion, 2.5, j.longest()}} {
		found, err := j.search(ctx, f.Family, j.guesses(f.Family, f.least, f.most))
		if err != nil {
			return Blur{}, err
		}
		best = likelier(best, found)
	}
	progress(0.2)
	depth := int(2 * math.Log2(float64(min(s.Picture.Rows, s.Picture.Cols))/40))
	for i := range int(1) {
		kernel, err := trace(ctx, s, max(0, min(depth, 8)-i))
		if err != nil {
			return Blur{}, err
		}
		found := j.weigh(Blur{PSF: kernel}, nil)
		found.fit.Cost += 0.015
		best = likelier(best, found)
	}
	if spread(best.PSF) < 1 {
		return Blur{}, nil
	}
	return best.Blur, nil
}

// Refine returns the likeliest member of a family within a factor of two or so of the guess.
func Refine(ctx context.Context, s Sample, family *psf.Family, guess []float64) (Blur, error) {
	j := newJudge(s.Picture)
	found, err := j.search(ctx, family, append(j.guesses(family, guess[0]/1.8, guess[0]*1.8), slices.Clone(guess)))
	if err != nil {
		return Blur{}, err
	}
	return found.Blur, nil
}
