package phase

import (
	"math"
	"math/rand/v2"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// transforms are the shared ones, except that Haar stands for the paper's frame.
func transforms() []param.Entry {
	entries := param.Entries(menu.Transforms)
	for i := range entries {
		if entries[i].Name == linop.Haar.Name {
			entries[i].Help = "The BC-VMFB paper's model, which builds the picture from one level of Haar coefficients."
		}
	}
	return entries
}

// scales are what the weights follow, for moduli over their unit.
type scales struct {
	noise, rms, mean float64 // the last two are the object's, within its support
	pixelNoise       float64 // the noise in a pixel that is fitted by itself, over rms
}

func newScales(s *measurement, h geometry, v []float32, noise float64) scales {
	area := vec.Dot(s.support, s.support)
	vec.Mul(v, v, s.support)
	l := scales{noise: max(noise, 1e-5), rms: max(math.Sqrt(vec.Dot(v, v)/area), 1e-12), mean: vec.Dot(v, s.support) / area}

	probe, field := make([]float32, len(v)), make([]float32, h.Len()) // white noise finds the mean of HᵀH's diagonal
	task.AddNoise(probe, 1, rand.New(rand.NewPCG(1, 0)))
	vec.Mul(probe, probe, s.support)
	h.Forward(field, probe)
	l.pixelNoise = l.noise / l.rms * math.Sqrt(vec.Dot(probe, probe)/max(vec.Dot(field, field), 1e-30))
	return l
}

// These are for an object whose level is 1, and noise whose variance is 1. A larger slope or ϑa is smoother.
const (
	ordinaryEdge = 0.1 // the size of an ordinary gradient
	edgeSlope    = 8   // λφ′ there
	tipRadius    = 0.1 // the share of that size over which φ is rounded; less is sharper, and slower
	detailSlope  = 4   // λφ′ at an ordinary Haar detail
	meanWeight   = 5   // ϑa
)

// The best weights follow the variance only near a usual pixel noise, and lag behind it by this power of that noise.
const usualPixelNoise, weightLag = 0.055, 0.75

// choosePrior weighs the penalties as the logarithms of densities whose widths follow the object's level.
func choosePrior(values param.Values, s *measurement, l scales, within bounds) prior {
	filters := linop.Curvature
	if values.Text["hold"] != param.Auto || values.Text["mean"] != param.Auto { // the settings of the paper's model ask for it
		filters = linop.Haar
	}
	filters = param.Pick(menu.Transforms, values.Text["on"], filters)
	values.Record("on", filters.Name)
	kind := menu.Adaptive
	if filters == linop.Haar {
		kind = penalty.L1
	}
	kind = param.Pick(menu.Penalties, values.Text["reg"], kind)
	values.Record("reg", kind.Name)

	group := filters.Group
	if kind.Separate {
		group = 1
	}
	size := filters.Size * math.Sqrt(float64(group)/float64(filters.Group))
	typical, slope, hold := ordinaryEdge*size, edgeSlope/(size*float64(filters.Bands/group)), 0.0
	lag := math.Pow(usualPixelNoise/l.pixelNoise, weightLag)
	if filters == linop.Haar { // these measure best without a lag in strong noise
		slope, hold, lag = detailSlope, meanWeight, max(lag, 1)
	}
	phi := kind.New(values, typical)
	unit, variance := float64(s.unit), values.Number("strength")*l.noise*l.noise*lag
	setting := func(name string, automatic, unit float64) float32 {
		return float32(min(max(values.NumberOr(name, min(automatic*unit, 1e30))/unit, -1e15), 1e15))
	}
	// φ sees the object over its level, so its weight is in the units of ℓ1's.
	w := weights{
		bounds: within, penalty: relative{phi, float32(l.rms)},
		hold:   setting("hold", hold*variance/(l.rms*l.rms), 1),
		weight: setting("weight", slope*variance/l.rms/penalty.Slope(phi, typical), unit),
		mean:   min(max(setting("mean", l.mean, unit), within.low), within.high),
	}
	if filters == linop.Haar {
		return &synthesis{weights: w}
	}
	w.penalty = relative{&penalty.Smoothed{Penalty: phi, Radius: float32(tipRadius * typical)}, float32(l.rms)}
	return newAnalysis(w, filters, group, s.Shape)
}

// relative is scale·φ(t/scale).
type relative struct {
	penalty.Penalty
	scale float32
}

func (r relative) Value(t float64) float64 {
	return float64(r.scale) * r.Penalty.Value(t/float64(r.scale))
}

// Tangent destroys t, which must differ from dst.
func (r relative) Tangent(dst, t []float32) {
	vec.Scale(t, 1/r.scale, t)
	if r.Penalty.Tangent(dst, t); r.Quadratic() {
		vec.Scale(dst, 1/r.scale, dst)
	}
}
