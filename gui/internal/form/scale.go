package form

import (
	"math"
	"strconv"

	"resolvent/recon"
)

// logRatio is the ratio between a range's ends from which its slider is logarithmic.
const logRatio = 30

// Scale maps a numeric parameter to the positions of a slider, from 0 to 1.
type Scale struct {
	param recon.Param
	low   float64 // where a logarithmic scale starts; 0 on a linear one
}

// NewScale returns the scale of a number or an integer.
func NewScale(p recon.Param) Scale {
	usual, _ := strconv.ParseFloat(p.Default, 64)
	s := Scale{param: p}
	switch {
	case p.Min > 0 && p.Max >= logRatio*p.Min:
		s.low = p.Min
	case p.Min != 0:
	// A logarithm never reaches zero, so these start just above it and keep it for the very end.
	case p.Kind == recon.KindInteger && p.Max >= logRatio*logRatio:
		s.low = 1
	case p.Kind == recon.KindNumber && usual > 0 && p.Max >= logRatio*usual:
		s.low = usual / 100
	case p.Kind == recon.KindNumber && p.Default == recon.Auto && p.Name != amount:
		s.low = 1e-6
	}
	return s
}

// Slides reports whether the range is narrow enough for a slider to be of use.
func (s Scale) Slides() bool { return s.param.Max < 1e15 }

// Position returns where a value lies, and false if it is not a number.
func (s Scale) Position(value string) (float64, bool) {
	x, err := strconv.ParseFloat(value, 64)
	if err != nil || math.IsNaN(x) {
		return 0, false
	}
	position := (x - s.param.Min) / (s.param.Max - s.param.Min)
	if s.low > 0 {
		position = math.Log(max(x, s.low)/s.low) / math.Log(s.param.Max/s.low)
	}
	return min(max(position, 0), 1), true
}

// Value returns a round number near a position, always within the parameter's range.
func (s Scale) Value(position float64) string {
	p := s.param
	x, unit := p.Min+position*(p.Max-p.Min), decade(p.Max-p.Min)/100
	if s.low > 0 && position > 0 {
		x = s.low * math.Pow(p.Max/s.low, position)
		unit = decade(x) / 10
	}
	if p.Kind == recon.KindInteger {
		unit = max(unit, 1)
	}
	x = min(max(math.Round(x/unit)*unit, p.Min), p.Max)
	if x == 0 {
		return "0" // and not "-0"
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

// decade returns the largest power of ten that is at most x.
func decade(x float64) float64 { return math.Pow(10, math.Floor(math.Log10(x))) }
