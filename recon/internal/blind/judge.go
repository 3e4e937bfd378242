package blind

import (
	"cmp"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/periodogram"
	"resolvent/recon/internal/vec"
)

// judge puts every kind of blur on one scale. It is safe for concurrent use.
type judge struct {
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
	entropy, change, cost float64
}

// How many frequencies a judge looks at: to choose the winner, and for anything else.
const closely, roughly = 6000, 2500

func newJudge(s Sample, frequencies int) *judge {
	side := func(n int) int { return min(n, fft.Good(max(n/2, 96)), 256) }
	plan := periodogram.New(side(s.Picture.Rows), side(s.Picture.Cols))
	power := plan.Average(s.Picture)
	j := &judge{sample: s.richest(512), cepstrum: plan.Cepstrum(power)}
	j.plan, power = plan.Thin(power, frequencies)
	j.strict, j.lenient = j.plan.NewModel(power, false), j.plan.NewModel(power, true)
	return j
}

// weigh scores a blur as it stands, by the spectrum alone. Near, which may be nil, is a similar one.
func (j *judge) weigh(b Blur, near *candidate) *candidate {
	var start *periodogram.Fit
	if near != nil {
		start = near.fit
	}
	return &candidate{Blur: b, fit: j.strict.Fit(j.plan.Response(b.PSF), start)}
}

// allow scores a blur as the nearest thing to a real one, which has a lens's softness besides, and varies over the picture.
// That fills in the zeros of its response, and Error is set to how far.
func (j *judge) allow(b Blur) *candidate {
	exact, vague := j.plan.Response(b.PSF), j.plan.Envelope(b.PSF, envelopeReach(b.PSF))
	mixed := make([]float32, len(exact))
	var best *candidate
	var fit *periodogram.Fit
	for _, b.Error = range []float64{0, 0.03, 0.1, 0.25, 0.5, 1} {
		vec.Combine(mixed, float32(1-b.Error), exact, float32(b.Error), vague)
		if fit = j.lenient.Fit(mixed, fit); best != nil && fit.Cost > best.fit.Cost-3e-4 {
			break
		}
		if best = (&candidate{Blur: b, fit: fit}); len(b.PSF.Re) == 1 { // a point has no zeros to fill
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

// score judges a blur by the spectrum, which has its zeros, and by the deblurred picture, which has its phase.
func (j *judge) score(b Blur, arena *vec.Arena) *candidate {
	c := j.allow(b)
	c.entropy, c.change = entropy(j.sample, b.PSF, arena)
	c.cost = c.fit.Cost*(1+scatterWeight*scatter(b.PSF)*scatter(b.PSF)) + entropyWeight*c.entropy
	return c
}

// likeliest returns the best of the candidates by the spectrum. The first wins a tie.
func likeliest(candidates ...*candidate) *candidate {
	return slices.MinFunc(candidates, func(a, b *candidate) int { return cmp.Compare(a.fit.Cost, b.fit.Cost) })
}
