package blind

import (
	"cmp"
	"image"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

// proposeStreaks returns the trails of small lamps, which are pictures of the kernel (Hu, Cho, Wang and Yang,
// "Deblurring low-light images with light streaks"). It prefers those that are thin, and like the others.
func proposeStreaks(s Sample) (blurs []Blur) {
	const examined, proposed = 24, 3
	streaks := findStreaks(s)
	slices.SortStableFunc(streaks, func(a, b streak) int { return cmp.Compare(b.contrast, a.contrast) })
	streaks = streaks[:min(len(streaks), examined)]
	for i := range streaks {
		for j := range i {
			alike := math.Pow(likeness(streaks[i].kernel, streaks[j].kernel), 4)
			streaks[i].support, streaks[j].support = streaks[i].support+alike, streaks[j].support+alike
		}
	}
	slices.SortStableFunc(streaks, func(a, b streak) int { return cmp.Compare(b.support*b.thinness, a.support*a.thinness) })
	for _, s := range streaks[:min(len(streaks), proposed)] {
		blurs = append(blurs, Blur{PSF: s.kernel})
	}
	return blurs
}

type streak struct {
	kernel                      *grid.Grid
	contrast, thinness, support float64
}

// findStreaks lists the islands that stand well above the background about them, and could be a kernel.
func findStreaks(s Sample) (streaks []streak) {
	const shortest, standsOut = 5, 0.15 // pixels; a share of the picture's range
	p, excess := s.Picture, soften(s.Picture, 16)
	vec.Combine(excess.Re, 1, p.Re, -1, excess.Re)
	var island []int
	claimed := make([]bool, len(p.Re))
	for seed, value := range excess.Re {
		if value < 2*standsOut || claimed[seed] {
			continue
		}
		island, claimed[seed] = append(island[:0], seed), true
		var box image.Rectangle
		var peak float32
		for i := 0; i < len(island); i++ {
			at := island[i]
			box, peak = box.Union(image.Rect(at%p.Cols, at/p.Cols, at%p.Cols+1, at/p.Cols+1)), max(peak, p.Re[at])
			neighbours(p, at, func(next int) {
				if !claimed[next] && excess.Re[next] > standsOut/2 {
					island, claimed[next] = append(island, next), true
				}
			})
		}
		length := max(box.Dx(), box.Dy())
		if length < shortest || length > min(longest, p.Rows/3, p.Cols/3) || !box.In(image.Rect(1, 1, p.Cols-1, p.Rows-1)) {
			continue
		}
		background := peak
		for _, at := range island {
			background = min(background, p.Re[at])
		}
		k := grid.New(1, 1, box.Dy()|1, box.Dx()|1)
		for _, at := range island { // the square undoes the encoding
			k.Re[(at/p.Cols-box.Min.Y)*k.Cols+at%p.Cols-box.Min.X] = p.Re[at]*p.Re[at] - background*background
		}
		if !(total(k.Re) > 0) {
			continue
		}
		vec.AtLeast(k.Re, k.Re, 0)
		k = centred(psf.Tidy(k))
		streaks = append(streaks, streak{kernel: k, contrast: float64(peak - background), thinness: spread(k) * vec.Dot(k.Re, k.Re), support: 0.1})
	}
	return streaks
}

// likeness is the cosine between two centred kernels, after a slight blur.
func likeness(a, b *grid.Grid) float64 {
	down, across := max(a.Rows, b.Rows)/2, max(a.Cols, b.Cols)/2
	x, y := soften(reframe(a, down, across, 0, 0), 1.5).Re, soften(reframe(b, down, across, 0, 0), 1.5).Re
	return vec.Dot(x, y) / math.Sqrt(vec.Dot(x, x)*vec.Dot(y, y))
}
