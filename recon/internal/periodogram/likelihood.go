package periodogram

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Likelihood is Whittle's for one periodogram, as a smooth function of the blur. The scene and the floor stay as they were last fitted.
type Likelihood struct {
	plan  *Plan
	model *Model
	fit   *Fit
	scene []float32
}

const (
	// highest is the frequency, in cycles a pixel, above which a blurred picture holds little but the traces of its compression.
	highest = 0.4
	// patchSoftness is the spread of a small patch's own Gaussian blur, as a Model's coefficient. It may lie in a soft background.
	patchSoftness = 150
)

// Likelihoods returns that of each periodogram.
func (p *Plan) Likelihoods(powers [][]float32) []*Likelihood {
	band, kept := *p, make([][]float32, len(powers))
	band.Down, band.Across, band.re, band.im = nil, nil, nil, nil
	for i, y := range p.Down {
		if x := p.Across[i]; y > 0 && x*x+y*y <= highest*highest { // the first row is its own mirror image, which Slope cannot take
			band.Down, band.Across, band.re = append(band.Down, y), append(band.Across, x), append(band.re, p.re[i])
			for j, power := range powers {
				kept[j] = append(kept[j], power[i])
			}
		}
	}
	model, all := band.NewModel(kept[0], true), make([]*Likelihood, len(powers))
	model.spread[len(model.traits)-1] = patchSoftness
	for i, power := range kept {
		all[i] = &Likelihood{plan: &band, model: model.of(power), scene: make([]float32, len(power))}
	}
	return all
}

// Refit fits the scene and the floor under a blur, and returns the cost as in Fit.
func (l *Likelihood) Refit(psf *grid.Grid) float64 {
	response := l.plan.Response(psf)
	l.fit = l.model.Fit(response, l.fit)
	vec.Div(l.scene, l.fit.Signal, response)
	return l.fit.Cost
}

// Slope overwrites a blur with the cost's derivative by each of its entries. Refit must have been called.
func (l *Likelihood) Slope(psf *grid.Grid, arena *vec.Arena) {
	defer arena.Scope()()
	p, n := l.plan, len(l.scene)
	plane, transfer, spectrum := arena.Floats(len(p.window)), arena.Floats(p.transform.Len()), arena.Floats(p.transform.Len())
	tapered := func() { // is its own adjoint
		p.transform.Inverse(plane, spectrum)
		vec.Mul(plane, plane, p.overlap)
		p.transform.Forward(spectrum, plane)
	}
	eachEntry := func(visit func(i, at int)) {
		for row := range psf.Rows {
			for col, first := 0, row%p.Rows*p.Cols; col < psf.Cols; col++ {
				visit(row*psf.Cols+col, first+col%p.Cols)
			}
		}
	}
	eachEntry(func(i, at int) { plane[at] += psf.Re[i] })
	p.transform.Forward(transfer, plane)
	fft.MulConj(spectrum, transfer, transfer)
	tapered()
	expected, slope := arena.Floats(n), arena.Floats(n)
	for i, at := range p.re {
		expected[i] = spectrum[at]
	}
	vec.AtLeast(expected, expected, leastResponse)
	vec.MulAdd(expected, expected, l.scene, 1, l.fit.Floor)
	vec.Div(slope, l.model.power, expected)
	vec.AtMost(slope, slope, outlier)
	vec.Affine(slope, -1/float32(n), slope, 1/float32(n))
	vec.Mul(slope, slope, l.scene)
	vec.Div(slope, slope, expected)
	clear(spectrum)
	for i, at := range p.re {
		spectrum[at] = slope[i]
	}
	tapered()
	fft.Mul(spectrum, spectrum, transfer)
	p.transform.Inverse(plane, spectrum)
	eachEntry(func(i, at int) { psf.Re[i] = plane[at] })
}
