package deblur

import (
	"context"
	"fmt"
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
)

// jointParams say how the papers' joint minimum over image and PSF may change the PSF.
var jointParams = []param.Param{
	{
		Name: "structure", Title: "Refine what", Kind: param.Choice, Default: param.Auto, Advanced: true,
		Help: "What refining may change. Automatic is a family's numbers, or else every entry.",
		Choices: []param.Entry{
			{Name: "family", Title: "Size and angle", Help: "The numbers of a disc, a Gaussian or a straight motion."},
			{Name: "rings", Title: "Rings", Help: "The entries at each distance from the centre together, as in the papers."},
			{Name: "free", Title: "Every entry", Help: "Each entry that is not zero, by itself."},
		},
	},
	{
		Name: "uncertainty", Title: "Uncertainty", Kind: param.Number, Default: param.Auto, Min: 1e-6, Max: 10, Advanced: true,
		Help: "The standard deviation of the PSF's relative error, when refining.",
	},
}

// The automatic uncertainty of a family's numbers, and of entries.
const familyUncertainty, entryUncertainty = 2e-4, 0.01

// jointKey is all that the joint step depends on.
type jointKey struct {
	settings string
	file     *grid.Grid
}

// refined returns the PSF that was found, after the joint step if the settings ask for it.
func (j job) refined(ctx context.Context, r task.Request, f finding) (*grid.Grid, error) {
	if !r.Values.Switch(refineParam.Name) || f.region.Empty() || f.Field != nil {
		return f.PSF, nil
	}
	return task.Remember(r.Memo, jointKey{fmt.Sprint(r.Values.Text), r.Values.Grids[psfParam.Name]}, func() (*grid.Grid, error) {
		if j.pedestal > 0 { // the joint step is least squares, with a weight of its own
			values := param.Values{Text: j.choice.Values()}
			values.Text["weight"], j.shot, j.noise = param.Auto, f.shot, f.shot.noise(f.PSF)
			j.choose(values, f)
		}
		return j.correct(ctx, f.Blur, f.trialRegion(), r.Values, func(done float64) {
			r.Reporter.Report(0, estimating+done*(1-estimating)/2, "refining the blur", nil)
		})
	})
}

// structure returns the PSF and the terms that jointParams choose, and how uncertain their coefficients are.
func structure(g blind.Blur, values param.Values) (nominal *grid.Grid, terms []linop.Term, uncertainty float64, err error) {
	switch name := values.Text["structure"]; {
	case name == "family" && g.Family == nil:
		return nil, nil, 0, &param.Error{Name: "structure", Reason: "this PSF is not a disc, a Gaussian or a straight motion: choose rings or free"}
	case name == "family" || name == param.Auto && g.Family != nil:
		// The likelihood has fitted these numbers already, and the joint minimum favours too small a blur.
		nominal, terms = g.Family.Derivatives(g.Numbers)
		return nominal, terms, values.NumberOr("uncertainty", familyUncertainty), nil
	case name == "rings":
		return g.PSF, psf.Rings(g.PSF), values.NumberOr("uncertainty", entryUncertainty), nil
	}
	return g.PSF, psf.Entries(g.PSF), values.NumberOr("uncertainty", entryUncertainty), nil
}

// correct returns the PSF of the joint minimum on one region of the judged frame.
func (j *job) correct(ctx context.Context, g blind.Blur, region image.Rectangle, values param.Values, progress func(float64)) (*grid.Grid, error) {
	nominal, terms, uncertainty, err := structure(g, values)
	if err != nil || len(terms) == 0 {
		return g.PSF, err
	}
	p, _ := j.part(nominal, region)
	structured := linop.NewStructured(p.A, nominal, terms, p.Arena)
	structured.Conserve = true
	p.Model = &solve.Model{Structured: structured, Y: make([]float32, len(terms)), Weight: j.noise * j.noise / (uncertainty * uncertainty)}
	if err := j.choice.Correct(ctx, p, progress); err != nil {
		return nil, err
	}
	corrected := structured.Set(p.Model.Y)
	for i, value := range corrected.Re {
		corrected.Re[i] = max(value, min(nominal.Re[i], 0))
	}
	return psf.Tidy(corrected), nil
}

// trialRegion returns the part of the region on which the PSF is tried out or corrected.
func (f finding) trialRegion() image.Rectangle {
	return f.shot.richest(f.region, max(384, 4*max(f.PSF.Rows, f.PSF.Cols)))
}
