package param

import (
	"fmt"
	"strings"
)

// Empty is the Interval of a frame that has none.
const Empty = "0:0"

func checkInterval(p Param, value string) error {
	low, high, _ := strings.Cut(value, ":")
	if value == Empty && p.PerFrame {
		return nil
	}
	if checkNumber(p, low) != nil || checkNumber(p, high) != nil || parse(low) >= parse(high) {
		return fmt.Errorf("%q is not of the form LOW:HIGH, two rising numbers from %g to %g", value, p.Min, p.Max)
	}
	return nil
}

// IntervalOr returns an Interval, or the automatic ends if it was left to the engine.
func (v Values) IntervalOr(name string, autoLow, autoHigh float64) (low, high float64) {
	if first, second, given := strings.Cut(v.Text[name], ":"); given {
		return parse(first), parse(second)
	}
	v.Record(name, Format(autoLow)+":"+Format(autoHigh))
	return autoLow, autoHigh
}
