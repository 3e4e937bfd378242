package kspace

import (
	"errors"
	"math"
	"math/cmplx"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/scan"
	"resolvent/recon/grid"
)

// What a complex array may be said to hold.
const (
	Auto    = "auto"
	Centred = "kspace"
	Corner  = "corner"
	Images  = "image"
)

func notCartesian(why string) error {
	return &array.Question{
		Text: "It does not look like Cartesian k-space, as " + why + ". Radial, spiral and other non-Cartesian data must come with their trajectory, " +
			"and data transformed along one axis only are not supported. If it is none of these, what does it hold?",
		Answers: []array.Answer{{Label: "Cartesian k-space", Domain: Centred}, {Label: "Coil images", Domain: Images}},
	}
}

// Levels of a profile's sharpness, which is 1 if it is even.
const (
	flat, weakPeak, clearPeak = 1.5, 2, 4
	sharpPeak, verySharpPeak  = 8, 12
)

const (
	// imageRatio is the ratio below which an axis is plainly one of an image.
	imageRatio = 0.5
	// wrappedRatio is the edgeRatio above which an object plainly lies across the ends of an axis, and maybeWrappedRatio that above which it may.
	wrappedRatio, maybeWrappedRatio = 10, 0.25
	// minSide is the fewest samples along an axis whose content is judged, and maxAspect the most for each along the other.
	minSide, maxAspect = 16, 32
)

// spectra says how the energy lies along the rows and the columns: as stored, and after a Fourier transform.
// It is sharper in k-space than in an image. Steps is that of the differences between neighbours after the transform.
type spectra struct{ own, transformed, steps [2]profile }

// spectraOf returns nil for a grid that is too small or large to judge, or holds no finite energy.
func spectraOf(g *grid.Grid) *spectra {
	if min(g.Rows, g.Cols) < minSide || max(g.Rows, g.Cols) > scan.MaxSide {
		return nil
	}
	s := &spectra{own: profiles(g)}
	if total := s.own[0].sum(); !(total > 0) || math.IsInf(total, 0) {
		return nil
	}
	for i := range s.transformed {
		s.transformed[i], s.steps[i] = transformedProfile(g, i, s.own)
	}
	return s
}

// ratio is above 1 along an axis of k-space, and below 1 along one of an image.
func (s *spectra) ratio(i int) float64 { return s.own[i].sharpness() / s.transformed[i].sharpness() }

// wrapped reports whether the image lies across the ends of an axis, as after a transform that lacked its shift.
// That affects both axes, so one settles a doubt about the other.
func (s *spectra) wrapped(i int) bool {
	own, other := s.transformed[i].edgeRatio(), s.transformed[1-i].edgeRatio()
	return own > wrappedRatio || other > wrappedRatio && own > maybeWrappedRatio || min(own, other) > 0 && (s.steps[0].seam() || s.steps[1].seam())
}

// spokes reports whether one axis only counts readouts that all pass through the centre.
func (s *spectra) spokes() bool {
	for i := range s.own {
		if s.own[i].sharpness() < flat && s.ratio(i) < imageRatio && s.ratio(1-i) > 1 {
			return true
		}
	}
	return false
}

// checkCartesian refuses readouts that a header calls Cartesian, but which are not.
func checkCartesian(g *grid.Grid) error {
	if s := spectraOf(g); s != nil && s.spokes() {
		return errors.New("every readout passes through the centre of k-space: non-Cartesian data must come with their trajectory")
	}
	return nil
}

// domain returns Images, or Auto for k-space whose centre is yet to be found.
func (s *spectra) domain() (string, error) {
	low, high := min(s.ratio(0), s.ratio(1)), max(s.ratio(0), s.ratio(1))
	blunter, sharper := min(s.own[0].sharpness(), s.own[1].sharpness()), max(s.own[0].sharpness(), s.own[1].sharpness())
	switch {
	case low < imageRatio && high < 1 && !(blunter < flat && sharper > sharpPeak):
		return Images, nil
	case low < imageRatio || blunter < weakPeak && sharper > verySharpPeak:
		return "", notCartesian("its energy peaks along one axis only")
	}
	return Auto, nil
}

// centre makes centred k-space of p. Its mask moves with it.
func centre(p *raster.Picture, domain string) (err error) {
	var s *spectra
	if domain == Auto {
		if short, long := min(p.Grid.Rows, p.Grid.Cols), max(p.Grid.Rows, p.Grid.Cols); short > 1 && long > maxAspect*short {
			return notCartesian("it is long and thin, like a list of samples")
		}
		if s = spectraOf(p.Grid); s == nil {
			return nil
		}
		if domain, err = s.domain(); err != nil {
			return err
		}
		if domain == Auto && max(s.own[0].sharpness(), s.own[1].sharpness()) < flat {
			p.Note("It was taken for k-space, though it has no peak of energy: it may be only noise, or hold images.")
		}
	}
	for i, direction := range imageAxes {
		switch n := direction.of(p.Grid).length; domain {
		case Images:
			if n > scan.MaxSide {
				return errors.New("its images are too large to be turned into k-space")
			}
			direction.of(p.Grid).transform(p.Grid, false)
		case Corner:
			shift(p, i, n/2, n)
		case Auto:
			s.centreAlong(p, i)
		}
	}
	if domain == Images {
		p.Note("It holds images, which were transformed into k-space.")
	}
	return nil
}

// centreAlong moves the centre of k-space to the middle of the rows (0) or the columns (1), and then the object.
func (s *spectra) centreAlong(p *raster.Picture, i int) {
	own, name := s.own[i], imageAxes[i].name
	n, peak := len(own), own.peak()
	if s.ratio(i) < 1 || own.sharpness() < weakPeak {
		return
	}
	length := 2 * max(peak, n-peak)
	switch {
	case own.inCorner():
		shift(p, i, n/2, n)
		p.Note("The centre of k-space was at the edge of the %s, and was moved to their middle.", name)
	case length > n+n/5 && p.Arrays["maps"] == nil && own.sharpness() > clearPeak:
		shift(p, i, length/2-peak, length)
		p.Note("The centre of k-space is at %d of %d %s, as with partial Fourier, so they were padded to %d.", peak, n, name, length)
	}
	if s.wrapped(i) {
		unwrap(p.Grid, imageAxes[i].of(p.Grid))
		if lines := p.Arrays["calibration"]; lines != nil {
			unwrap(lines, imageAxes[i].of(lines))
		}
		p.Note("The object lay across the edge of the %s, and was moved to their middle.", name)
	}
}

// shift moves k-space and its mask alike.
func shift(p *raster.Picture, which, by, length int) {
	move(p.Grid, which, by, length)
	if mask := p.Arrays["mask"]; mask != nil {
		move(mask, which, by, length)
	}
}

// unwrap shifts the image by half its size, which is what a missing ifftshift before the transform calls for.
func unwrap(k *grid.Grid, a axis) {
	n := a.length
	ramp := make([]complex128, n)
	for i := range ramp {
		ramp[i] = cmplx.Rect(1, 2*math.Pi*float64((i-n/2)*(n/2)%n)/float64(n))
	}
	a.apply(k, n, func() lineOp {
		return func(dst, line []complex128) {
			for i, z := range line {
				dst[i] = z * ramp[i]
			}
		}
	})
}
