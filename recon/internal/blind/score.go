package blind

import (
	"cmp"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/periodogram"
	"resolvent/recon/internal/vec"
)

// scorer puts every kind of blur on one scale. It is safe for concurrent use.
type scorer struct {
	sample          Sample
	plan            *periodogram.Plan
	cepstrum        []float32
	strict, lenient *periodogram.Model
}

// candidate is a blur with its score.
type candidate struct {
	Blur
	fit *periodogram.Fit
	// Only score sets these.
	entropy, change, scatter, cost float64
}

// How many frequencies a scorer looks at: to choose the winner, and for anything else.
const manyFrequencies, fewFrequencies = 6000, 2500

func newScorer(s Sample, frequencies int) *scorer {
	side := func(n int) int { return min(n, fft.Good(max(n/2, 96)), 256) }
	plan := periodogram.New(side(s.Picture.Rows), side(s.Picture.Cols))
	power := plan.Average(s.Picture)
	sc := &scorer{sample: s.richest(512), cepstrum: plan.Cepstrum(power)}
	sc.plan, power = plan.Thin(power, frequencies)
	sc.strict, sc.lenient = sc.plan.NewModel(power, false), sc.plan.NewModel(power, true)
	return sc
}

// fitExact scores a blur as it stands, by the spectrum alone. Near, which may be nil, is a similar one.
func (sc *scorer) fitExact(b Blur, near *candidate) *candidate {
	var start *periodogram.Fit
	if near != nil {
		start = near.fit
	}
	return &candidate{Blur: b, fit: sc.strict.Fit(sc.plan.Response(b.PSF), start)}
}

// fitRelaxed is fitExact for a real blur, which has a lens's softness besides, and varies over the picture.
// That fills in the zeros of its response, and Error is set to how far.
func (sc *scorer) fitRelaxed(b Blur) *candidate {
	const leastGain = 3e-4 // nats, for each further step of Error
	exact, envelope := sc.plan.Response(b.PSF), sc.plan.Envelope(b.PSF, envelopeReach(b.PSF))
	mixed := make([]float32, len(exact))
	var best *candidate
	var fit *periodogram.Fit
	for _, b.Error = range []float64{0, 0.03, 0.1, 0.25, 0.5, 1} {
		vec.Combine(mixed, float32(1-b.Error), exact, float32(b.Error), envelope)
		if fit = sc.lenient.Fit(mixed, fit); best != nil && fit.Cost > best.fit.Cost-leastGain {
			break
		}
		if best = (&candidate{Blur: b, fit: fit}); field.IsSharp(b.PSF) { // a point has no zeros to fill
			break
		}
	}
	return best
}

// envelopeReach is how far apart the parts of a kernel may lie and still shape its envelope, in pixels.
func envelopeReach(k *grid.Grid) float64 { return max(1.5, spread(k)/2) }

// entropyWeight trades the spectrum's nats against the deblurred picture's entropy. More takes sharpened pictures for sharp ones.
const entropyWeight = 0.1

// scatterWeight raises the cost of a kernel in loose specks, which is how it fits the echoes of a repeating pattern.
const scatterWeight = 1.5

// score rates a blur by the spectrum, which has its zeros, and by the deblurred picture, which has its phase.
func (sc *scorer) score(b Blur, arena *vec.Arena) *candidate {
	c := sc.fitRelaxed(b)
	c.entropy, c.change = entropy(sc.sample, b.PSF, arena)
	c.scatter = scatter(b.PSF)
	c.cost = c.fit.Cost*(1+scatterWeight*c.scatter*c.scatter) + entropyWeight*c.entropy
	return c
}

// likeliest returns the best of the candidates by the spectrum. The first wins a tie.
func likeliest(candidates ...*candidate) *candidate {
	return slices.MinFunc(candidates, func(a, b *candidate) int { return cmp.Compare(a.fit.Cost, b.fit.Cost) })
}
