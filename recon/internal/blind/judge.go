package blind

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/periodogram"
)

// judge puts every kind of blur on one scale: the marginal likelihood of the picture's periodogram.
type judge struct {
	plan  *periodogram.Plan
	power []float32
	model *periodogram.Model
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
	// The bump is noise that demosaicking or JPEG has smoothed, which must not pass for detail.
	return &judge{plan, power, plan.NewModel(power, 0.3)}
}

// weigh scores a blur. Near, which may be nil, is a similar one.
func (j *judge) weigh(b Blur, near *candidate) *candidate {
	var start *periodogram.Fit
	if near != nil {
		start = near.fit
	}
	return &candidate{b, j.model.Fit(j.plan.Response(b.PSF), start)}
}

// longest is the extent of the largest blur that the periodogram resolves.
func (j *judge) longest() float64 { return float64(min(j.plan.Rows, j.plan.Cols)) / 2 }

// likelier returns the better of two candidates. The first may be nil, and wins a tie.
func likelier(a, b *candidate) *candidate {
	if a == nil || b.fit.Cost < a.fit.Cost {
		return b
	}
	return a
}
