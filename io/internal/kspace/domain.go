package kspace

import (
	"errors"
	"math"
	"math/cmplx"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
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

// look is how the energy lies along the rows and the columns: as stored, and after a Fourier transform.
// It is sharper in k-space than in an image.
type look struct{ own, other, steps [2]profile }

// lookAt returns nil for a grid that is too small or large to judge, or holds no finite energy.
func lookAt(g *grid.Grid) *look {
	if min(g.Rows, g.Cols) < 16 || max(g.Rows, g.Cols) > MaxSide {
		return nil
	}
	l := &look{own: profiles(g)}
	if total := l.own[0].sum(); !(total > 0) || math.IsInf(total, 0) {
		return nil
	}
	for i := range l.other {
		l.other[i], l.steps[i] = transformedProfile(g, i, l.own)
	}
	return l
}

func (l *look) ratio(i int) float64 { return l.own[i].sharpness() / l.other[i].sharpness() }

const plainlyWrapped = 10

// wrapped reports whether the image lies across the ends of an axis, as after a transform that lacked its shift.
// That affects both axes, so one settles a doubt about the other.
func (l *look) wrapped(i int) bool {
	own, other := l.other[i].outward(), l.other[1-i].outward()
	return own > plainlyWrapped || other > plainlyWrapped && own > 0.25 || min(own, other) > 0 && (l.steps[0].seam() || l.steps[1].seam())
}

// spokes reports whether one axis only counts readouts that all pass through the centre.
func (l *look) spokes() bool {
	for i := range l.own {
		if l.own[i].sharpness() < 1.5 && l.ratio(i) < 0.5 && l.ratio(1-i) > 1 {
			return true
		}
	}
	return false
}

// checkCartesian refuses readouts that a header calls Cartesian, but which are not.
func checkCartesian(g *grid.Grid) error {
	if l := lookAt(g); l != nil && l.spokes() {
		return errors.New("every readout passes through the centre of k-space: non-Cartesian data must come with their trajectory")
	}
	return nil
}

func (l *look) domain() (string, error) {
	low, high := min(l.ratio(0), l.ratio(1)), max(l.ratio(0), l.ratio(1))
	flat, sharp := min(l.own[0].sharpness(), l.own[1].sharpness()), max(l.own[0].sharpness(), l.own[1].sharpness())
	switch {
	case low < 0.5 && high < 1 && !(flat < 1.5 && sharp > 8):
		return Images, nil
	case low < 0.5 || flat < 2 && sharp > 12:
		return "", notCartesian("its energy peaks along one axis only")
	}
	return Auto, nil
}

// centre makes centred k-space of p. Its mask moves with it.
func centre(p *raster.Picture, domain string) (err error) {
	var l *look
	if domain == Auto {
		if short, long := min(p.Grid.Rows, p.Grid.Cols), max(p.Grid.Rows, p.Grid.Cols); short > 1 && long > 32*short {
			return notCartesian("it is long and thin, like a list of samples")
		}
		if l = lookAt(p.Grid); l == nil {
			return nil
		}
		if domain, err = l.domain(); err != nil {
			return err
		}
		if domain == Auto && max(l.own[0].sharpness(), l.own[1].sharpness()) < 1.5 {
			p.Note("It was taken for k-space, though it has no peak of energy: it may be only noise, or hold images.")
		}
	}
	for i, direction := range imageAxes {
		switch n := direction.of(p.Grid).length; domain {
		case Images:
			if n > MaxSide {
				return errors.New("its images are too large to be turned into k-space")
			}
			direction.of(p.Grid).transform(p.Grid, false)
		case Corner:
			shift(p, i, n/2, n)
		case Auto:
			l.centreAlong(p, i)
		}
	}
	if domain == Images {
		p.Note("It holds images, which were transformed into k-space.")
	}
	return nil
}

func (l *look) centreAlong(p *raster.Picture, i int) {
	own, name := l.own[i], imageAxes[i].name
	n, peak := len(own), own.peak()
	if l.ratio(i) < 1 || own.sharpness() < 2 {
		return
	}
	length := 2 * max(peak, n-peak)
	switch {
	case own.inCorner():
		shift(p, i, n/2, n)
		p.Note("The centre of k-space was at the edge of the %s, and was moved to their middle.", name)
	case length > n+n/5 && p.Arrays["maps"] == nil && own.sharpness() > 4:
		shift(p, i, length/2-peak, length)
		p.Note("The centre of k-space is at %d of %d %s, as with partial Fourier, so they were padded to %d.", peak, n, name, length)
	}
	if l.wrapped(i) {
		unwrap(p.Grid, imageAxes[i].of(p.Grid))
		if lines := p.Arrays["calibration"]; lines != nil {
			unwrap(lines, imageAxes[i].of(lines))
		}
		p.Note("The object lay across the edge of the %s, and was moved to their middle.", name)
	}
}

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
	a.apply(k, n, func() change {
		return func(dst, line []complex128) {
			for i, z := range line {
				dst[i] = z * ramp[i]
			}
		}
	})
}
