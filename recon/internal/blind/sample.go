package blind

import (
	"image"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// Sample is a part of a picture to estimate from.
type Sample struct {
	Picture *grid.Grid // one plane of brightness, with a range of about 1
	Usable  *grid.Grid // 1, or 0 where a pixel is clipped or missing
}

// MinSide is the least width and height of a Sample.
const MinSide = 32

func planeLike(g *grid.Grid) *grid.Grid { return grid.New(1, 1, g.Rows, g.Cols) }

// usableShare returns the usable fraction of the pixels.
func (s Sample) usableShare() float64 {
	return vec.Dot(s.Usable.Re, s.Usable.Re) / float64(len(s.Usable.Re))
}

// trusted returns the sample, with every pixel usable if most are not: white paper is only just clipped, and is all the edges have.
func (s Sample) trusted() Sample {
	const leastUsable = 0.6
	if s.usableShare() < leastUsable {
		s.Usable = planeLike(s.Usable)
		vec.Fill(s.Usable.Re, 1)
	}
	return s
}

func (s Sample) crop(area image.Rectangle) Sample {
	if area.Dx() == s.Picture.Cols && area.Dy() == s.Picture.Rows {
		return s
	}
	return Sample{s.Picture.Crop(area), s.Usable.Crop(area)}
}

// richest returns the part, at most side long and high, that has the most edges.
func (s Sample) richest(side int) Sample { return s.crop(s.richestArea(side)) }

func (s Sample) richestArea(side int) image.Rectangle {
	p := s.Picture
	return Richest(p.Re, p.Cols, image.Rect(0, 0, p.Cols, p.Rows), side, 1, math.MaxFloat32)
}

func (s Sample) shrink(scale float64) Sample {
	small := shrink(s.Picture, scale)
	if s.usableShare() < 1 {
		return Sample{small, shrink(s.Usable, scale)}
	}
	return Sample{small, &grid.Grid{Frames: 1, Channels: 1, Rows: small.Rows, Cols: small.Cols, Re: s.Usable.Re[:len(small.Re)]}}
}

// How many times the bright end of the background a lamp begins, and how many times that a picture must reach to have lamps.
const aboveBackground, aboveLampLevel = 1.3, 1.5

// lampLevel returns the brightness above which a pixel belongs to a lamp: well above the bright end of the background.
func (s Sample) lampLevel() float32 {
	return aboveBackground * vec.Quantile(s.Picture.Re, 0.9)
}

// hasLamps reports whether the picture has lamps far brighter than its background.
func (s Sample) hasLamps() bool { return slices.Max(s.Picture.Re) > aboveLampLevel*s.lampLevel() }

func (s Sample) hasClippedLamps() bool { return s.usableShare() < 1 && s.hasLamps() }

func (s Sample) withoutClipped() Sample {
	if s.usableShare() == 1 {
		return s
	}
	return s.inpainted(math.MaxFloat32)
}

// withoutLamps returns the sample with its clipped pixels inpainted, and with them all lamps if some are clipped.
func (s Sample) withoutLamps() Sample {
	if s = s.trusted(); s.hasClippedLamps() {
		return s.inpainted(s.lampLevel())
	}
	return s.withoutClipped()
}

// equalised returns the sample with the same contrast everywhere, but for its flattest parts.
// That changes slowly enough to leave the blur as it is.
func (s Sample) equalised() Sample {
	const reach, contrast, flattest = 40, 0.15, 0.3
	low, detail, squares := soften(s.Picture, reach), planeLike(s.Picture), planeLike(s.Picture)
	vec.Combine(detail.Re, 1, s.Picture.Re, -1, low.Re)
	vec.Mul(squares.Re, detail.Re, detail.Re)
	local := soften(squares, reach).Re
	vec.Affine(local, 1, local, vec.Quantile(local, flattest)+1e-6)
	vec.Sqrt(local, local)
	vec.Div(detail.Re, detail.Re, local)
	vec.Combine(detail.Re, contrast, detail.Re, contrast/vec.Quantile(local, 0.9), low.Re)
	return Sample{detail, s.Usable}
}

// inpainted returns the sample with some bright pixels and their rims inpainted and not usable, and scaled to what remains.
// Those are the clipped ones, and any above level. A streak's rim is sharp whatever the blur, and would speak for no blur at all.
func (s Sample) inpainted(level float32) Sample {
	const rim, touched = 2, 0.03 // a Gaussian's width, and the share of it on hidden pixels that hides one more
	n, hidden, some := len(s.Picture.Re), planeLike(s.Picture), false
	near := soften(s.Usable, 3*rim).Re
	lamp := s.lampLevel()
	for i, value := range s.Picture.Re {
		if value > level || s.Usable.Re[i] < 1 || near[i] < 0.98 && value > lamp {
			hidden.Re[i], some = 1, true
		}
	}
	if !some {
		return s
	}
	rest := Sample{planeLike(s.Picture), soften(hidden, rim)}
	keep := rest.Usable.Re
	step(keep, keep, touched)
	vec.Affine(keep, -1, keep, 1)
	if rest.usableShare() < 0.4 {
		return s
	}
	vec.Mul(rest.Picture.Re, s.Picture.Re, keep)
	const tiny = 1e-6
	sum, weight := make([]float32, n), make([]float32, n)
	vec.Fill(sum, tiny*vec.Quantile(s.Picture.Re, 0.5))
	vec.Fill(weight, tiny)
	for i, sigma := range []float64{3, 12, 40} { // the nearest background that there is
		factor := float32(math.Pow(0.03, float64(i)))
		vec.Add(sum, factor, soften(rest.Picture, sigma).Re)
		vec.Add(weight, factor, soften(rest.Usable, sigma).Re)
	}
	vec.Div(sum, sum, weight)
	vec.Add(rest.Picture.Re, 1, sum)
	vec.Mul(sum, sum, keep)
	vec.Add(rest.Picture.Re, -1, sum)
	if span := vec.Quantile(rest.Picture.Re, 0.995) - vec.Quantile(rest.Picture.Re, 0.005); span > 1e-3 {
		vec.Scale(rest.Picture.Re, 0.8/span, rest.Picture.Re)
	}
	return rest
}

// soften blurs a plane by about a Gaussian: an exponential window, forwards and backwards along each axis.
func soften(g *grid.Grid, sigma float64) *grid.Grid {
	keep := float32((sigma*sigma + 1 - math.Sqrt(2*sigma*sigma+1)) / (sigma * sigma)) // gives that variance
	soft := g
	for range 2 {
		soft = transpose(soft)
		for _, direction := range []int{1, -1} {
			for i := 1; i < soft.Rows; i++ {
				row := (soft.Rows + direction*i + (direction-1)/2) % soft.Rows
				line := vec.Part(soft.Re, row, soft.Cols)
				vec.Combine(line, 1-keep, line, keep, vec.Part(soft.Re, row-direction, soft.Cols))
				vec.Affine(line, 1, line, 1e-20) // a long decay would reach the subnormal numbers, which are slow
			}
		}
	}
	return soft
}
