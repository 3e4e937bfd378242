package meta

import (
	"math"

	"resolvent/io/internal/ifd"
)

// Units of resolution, as TIFF numbers them.
const (
	NoUnit     = 1
	Inch       = 2
	Centimetre = 3
)

// Resolution is pixels per unit, as fractions.
type Resolution struct {
	X, Y [2]uint32
	Unit int
}

// NewResolution returns the resolution of x by y pixels in so many units.
func NewResolution(x, y, units uint32, unit int) Resolution {
	return Resolution{[2]uint32{x, units}, [2]uint32{y, units}, unit}
}

// ResolutionOfPixel returns the resolution of pixels so many millimetres wide and high. It is not known if either is zero.
func ResolutionOfPixel(width, height float64) Resolution {
	const centimetres = 1000
	if !(min(width, height) > 1e-5) {
		return Resolution{}
	}
	return NewResolution(uint32(math.Round(10*centimetres/width)), uint32(math.Round(10*centimetres/height)), centimetres, Centimetre)
}

// Known is false for the zero value, and for the 1 by 1 without a unit that formats write when they know nothing.
func (r Resolution) Known() bool {
	placeholder := r.Unit == NoUnit && r.X[0] == r.X[1] && r.Y[0] == r.Y[1]
	return r.Unit >= NoUnit && r.Unit <= Centimetre && min(r.X[0], r.X[1], r.Y[0], r.Y[1]) > 0 && !placeholder
}

// Per returns the whole pixels in so many centimetres, or without a unit the numbers as they are.
// It reports whether those are true to within one percent, and no larger than limit.
func (r Resolution) Per(centimetres float64, limit uint32) (x, y uint32, ok bool) {
	scale := map[int]float64{NoUnit: 1, Inch: centimetres / 2.54, Centimetre: centimetres}[r.Unit]
	var whole [2]uint32
	for i, fraction := range [][2]uint32{r.X, r.Y} {
		exact := scale * float64(fraction[0]) / float64(fraction[1])
		if !r.Known() || exact > float64(limit) || math.Abs(math.Round(exact)-exact) > exact/100 {
			return 0, 0, false
		}
		whole[i] = uint32(math.Round(exact))
	}
	return whole[0], whole[1], true
}

// Fields returns the resolution as TIFF tags, which a page must have even if it is not known.
func (r Resolution) Fields(order ifd.Order) []ifd.Field {
	if !r.Known() {
		r = NewResolution(1, 1, 1, NoUnit)
	}
	return []ifd.Field{
		ifd.Numbers(order, ifd.XResolution, ifd.Rational, r.X[:]...),
		ifd.Numbers(order, ifd.YResolution, ifd.Rational, r.Y[:]...),
		ifd.Numbers(order, ifd.ResolutionUnit, ifd.Short, uint32(r.Unit)),
	}
}

func readResolution(d *ifd.Directory) Resolution {
	x, y := d.Ints(ifd.XResolution), d.Ints(ifd.YResolution)
	if len(x) != 2 || len(y) != 2 {
		return Resolution{}
	}
	return Resolution{[2]uint32{uint32(x[0]), uint32(x[1])}, [2]uint32{uint32(y[0]), uint32(y[1])}, d.Int(ifd.ResolutionUnit, Inch)}
}
