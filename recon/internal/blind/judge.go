package blind

import (
	"cmp"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/periodogram"
	"resolvent/recon/internal/vec"
)

// judge puts every kind of blur on one scale: the marginal likelihood of the picture's periodogram.
// It is safe for concurrent use.
type judge struct {
	plan            *periodogram.Plan
	cepstrum        []float32
	strict, lenient *periodogram.Model
}

// candidate is a blur with its score.
type candidate struct {
	Blur
	fit *periodogram.Fit
}

func newJudge(picture *grid.Grid) *judge {
	side := func(n int) int { return min(n, fft.Good(max(n/2, 96)), 256) }
	plan := periodogram.New(side(picture.Rows), side(picture.Cols))
	power := plan.Average(picture)
	j := &judge{cepstrum: plan.Cepstrum(power)}
	j.plan, power = plan.Thin(power, 6000)
	j.strict, j.lenient = j.plan.NewModel(power, false), j.plan.NewModel(power, true)
	return j
}

// weigh scores a blur as it stands. Near, which may be nil, is a similar one.
func (j *judge) weigh(b Blur, near *candidate) *candidate {
	var start *periodogram.Fit
	if near != nil {
		start = near.fit
	}
	return &candidate{b, j.strict.Fit(j.plan.Response(b.PSF), start)}
}

// allow scores a blur as the nearest thing to a real one, which has a lens's softness besides, and varies over the picture.
// That fills in the zeros of its response, and Doubt is set to how far.
func (j *judge) allow(b Blur) *candidate {
	exact, vague := j.plan.Response(b.PSF), j.plan.Envelope(b.PSF, max(1.5, spread(b.PSF)/2))
	mixed := make([]float32, len(exact))
	var best *candidate
	var fit *periodogram.Fit
	for _, b.Doubt = range []float64{0, 0.03, 0.1, 0.25, 0.5, 1} {
		vec.Combine(mixed, float32(1-b.Doubt), exact, float32(b.Doubt), vague)
		if fit = j.lenient.Fit(mixed, fit); best != nil && fit.Cost > best.fit.Cost-3e-4 {
			break
		}
		best = &candidate{b, fit}
	}
	return best
}

// likeliest returns the best of the candidates. The first wins a tie.
func likeliest(candidates ...*candidate) *candidate {
	return slices.MinFunc(candidates, func(a, b *candidate) int { return cmp.Compare(a.fit.Cost, b.fit.Cost) })
}
