package deblur

import (
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/counts"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
)

// measurement is what one channel shows of its detector.
type measurement struct {
	counts.Transfer
	levels counts.Levels
	white  float32 // from which values are clipped
}

func measure(r task.Request) measurement {
	white := float32(r.Values.NumberOr(whiteParam.Name, float64(newSurvey(r.Data, r.Description.White).white)))
	m := measurement{white: fullWhite * white}
	if white == 0 {
		m.white = math.MaxFloat32
	}
	m, _ = task.Remember(r.Memo, m, func() (measurement, error) {
		return measurement{counts.MeasureTransfer(r.Data, m.white), counts.MeasureLevels(r.Data), m.white}, nil
	})
	return m
}

func (m measurement) line() counts.Detector { return counts.Detector{Gain: m.Gain, Offset: m.Zero} }

// hasEightBits reports whether a picture's values are 255ths, as those of photographs are.
func hasEightBits(g *grid.Grid) bool {
	return !slices.ContainsFunc(g.Re, func(value float32) bool {
		level := math.MaxUint8 * float64(value)
		return level > math.MaxUint8 || math.Abs(level-math.Round(level)) > 1e-6*math.Abs(level)
	})
}

// storedUnit returns the value of one stored count.
func storedUnit(in task.Input) float64 {
	switch {
	case in.Description.White != 1:
		return 1
	case hasEightBits(in.Data):
		return 1.0 / math.MaxUint8
	}
	return 1.0 / math.MaxUint16
}

// detector completes the settings of the noise from the picture's transfer curve, and records them in stored counts of that unit.
// The curve tells only how far the offset exceeds the read noise's share, so the lesser of the two is taken as 0 unless one is given.
func detector(values param.Values, t counts.Transfer, levels counts.Levels, unit float64) (d counts.Detector, err error) {
	if values.Text[noiseParam.Name] == gaussian { // the variance at the median holds at all levels
		const even = 1e-3 // the share by which it rises over one deviation
		deviation := math.Sqrt(t.Gain * max(levels.Median-t.Zero, t.Gain))
		return counts.Detector{Gain: even * deviation, ReadNoise: deviation}, nil
	}
	number := func(p param.Param, automatic float64) float64 {
		x := values.NumberOr(p.Name, min(max(automatic/unit, p.Min), p.Max))
		values.Used[p.Name] = param.Format(x)
		return param.Round(x) * unit
	}
	values.Record(noiseParam.Name, photons)
	d.Gain = number(gainParam, t.Gain)
	// With a gain that is given, the line still goes through the variance of the dark parts.
	zero := levels.Dark - (levels.Dark-t.Zero)*t.Gain/d.Gain
	if math.Abs(zero) < 1e-4*math.Abs(levels.Dark) {
		zero = 0
	}
	read := values.Number(readNoiseParam.Name) * unit
	d.Offset = number(offsetParam, max(min(zero+read*read/d.Gain, levels.Darkest), 0))
	if math.Abs(d.Offset-zero) < 1e-4*math.Abs(zero) { // they differ by rounding
		zero = d.Offset
	}
	d.ReadNoise = number(readNoiseParam, math.Sqrt(d.Gain*max(d.Offset-zero, 0)))
	const deviations = 3
	if d.Offset > max(levels.Median+deviations*max(d.ReadNoise, d.Gain), 0) && d.Offset > levels.Darkest {
		reason := fmt.Sprintf("it lies above most of the picture, whose median is %.4g", levels.Median/unit)
		return d, &param.Error{Name: offsetParam.Name, Reason: reason}
	}
	return d, nil
}
