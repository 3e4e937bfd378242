package fringe

import (
	"fmt"
	"math"

	"resolvent/recon/internal/param"
)

// pattern is the part of the spectrum where the fringes lie. Frequencies are in cycles a pixel.
type pattern struct {
	Angle     float64 // of the fringes, in radians anticlockwise from the right; NaN if unknown
	Low, High float64 // across them; zero if unknown
	Spread    float64 // along them; zero if unknown
}

func givenPattern(values param.Values) (p pattern) {
	values.Used = nil // what is unknown is still to be found
	p.Angle, p.Spread = values.NumberOr("angle", math.NaN())*math.Pi/180, values.NumberOr("spread", 0)
	p.Low, p.High = values.IntervalOr("band", 0, 0)
	return p
}

// record writes p as settings. It rounds p likewise, so that those give the same again. Nil is no fringes.
func (p *pattern) record(values param.Values) {
	if p == nil {
		values.Record("band", param.Empty)
		values.NumberOr("angle", 0)
		values.NumberOr("spread", leastSpread)
		return
	}
	p.Low, p.High = param.Round(max(p.Low, lowestBand)), param.Round(p.High)
	values.IntervalOr("band", p.Low, p.High)
	p.Angle = values.NumberOr("angle", math.Remainder(p.Angle*180/math.Pi, 180)) * math.Pi / 180
	p.Spread = values.NumberOr("spread", min(max(p.Spread, leastSpread), 0.5))
}

// The least frequencies that the settings take, in cycles a pixel.
const lowestBand, leastSpread = 0.001, 1e-5

func (p pattern) String() string {
	degrees := float64(int(math.Round(p.Angle*1800/math.Pi))) / 10 // an int has no −0
	return fmt.Sprintf("at %.1f° from the horizontal, with %.3f to %.3f cycles a pixel", degrees, p.Low, p.High)
}

// horizontal says that the fringes run more nearly along the rows than down the columns.
func (p pattern) horizontal() bool { return math.Abs(p.Angle) <= math.Pi/4 }

// turningWidths is the distance, over the inverse of their band's width, in which fringes can turn into any others.
const turningWidths = 2.5

// stride is the distance to the next pixel on the axis that is more nearly across the fringes.
func (p pattern) stride(cols int) int {
	if p.horizontal() {
		return cols
	}
	return 1
}

// margins returns the rows and columns within which fringes that keep to p can turn into any others.
func (p pattern) margins() (rows, cols float64) {
	sin, cos := math.Sincos(math.Abs(p.Angle))
	across, along := turningWidths/(p.High-p.Low), 2/p.Spread
	return max(cos*across, sin*along), max(sin*across, cos*along)
}

// stopband returns our mask M over the frequencies down and to the right: 0 for fringes, rising to 1 for all else.
func (p pattern) stopband() func(down, right float64) float64 {
	sin, cos := math.Sincos(p.Angle)
	one := func(down, right float64) float64 {
		across, along := math.Abs(down*cos+right*sin), (right*cos-down*sin)/p.Spread
		if across < p.Low || across > p.High {
			return 1
		}
		return min(1, along*along*along*along)
	}
	// A frequency and its alias are one, and must be treated alike to keep the filter real.
	return func(down, right float64) float64 {
		return min(one(down, right), one(down-math.Copysign(1, down), right), one(down, right-math.Copysign(1, right)))
	}
}

// onAxis is margins and stopband for the paper's own M, which is 0 or 1 by the frequency along the axis of stride alone.
func (p pattern) onAxis() (rows, cols float64, stopband func(down, right float64) float64) {
	sin, cos := math.Sincos(math.Abs(p.Angle))
	low, high := p.Low*max(sin, cos), p.High*max(sin, cos)
	mask := func(frequency float64) float64 {
		if frequency = math.Abs(math.Remainder(frequency, 1)); frequency < low || frequency > high {
			return 1
		}
		return 0
	}
	if p.horizontal() {
		return turningWidths / (high - low), 0, func(down, _ float64) float64 { return mask(down) }
	}
	return 0, turningWidths / (high - low), func(_, right float64) float64 { return mask(right) }
}
