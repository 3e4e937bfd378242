package deblur

import (
	"context"
	"maps"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/counts"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/task"
)

// countsSettings are those that the deconvolution of counts reads, beside the regularizer's own.
var countsSettings = []string{
	psfParam.Name, psfPixelParam.Name, psfStepParam.Name, amountParam.Name, "reg", "on", "strength", "weight", "iters", "tol",
	noiseParam.Name, gainParam.Name, offsetParam.Name, readNoiseParam.Name, whiteParam.Name, keepOutliersParam.Name,
}

var countsDifferences = map[string]counts.Differences{
	linop.Curvature.Name: {First: 0.65, Second: 1}, linop.Gradient.Name: {First: 1}, linop.Pixels.Name: {Zeroth: 0.2},
}

const (
	countsIterations, countsTolerance = 56, 1e-4
	// countsEdge is the roughness of an ordinary edge, in roots of a photon. Every regularizer pulls on that alike.
	countsEdge = 0.5
	// evenAdaptation is the share of the adaptive regularizer's weight that suits one that is the same everywhere.
	evenAdaptation = 0.25
)

// unfitForCounts returns the setting that the deconvolution of counts cannot follow, or nil.
func unfitForCounts(values param.Values) error {
	const reason = "it is for photographs, and cannot be used on a volume, or with a blur from optics or points"
	if values.Text["on"] == linop.Haar.Name {
		return &param.Error{Name: "on", Reason: reason}
	}
	for _, p := range params {
		text := values.Text[p.Name]
		if !slices.Contains(countsSettings, p.Name) && (text != p.Default || values.Grids[p.Name] != nil) && (p.Name != lightParam.Name || text == "linear") {
			return &param.Error{Name: p.Name, Reason: reason}
		}
	}
	return nil
}

// isCounts reports whether a picture with a blur of one plane is to be taken for the counts of a linear detector.
func isCounts(r task.Request) bool {
	text := r.Values.Text
	if r.Data.Channels > 1 || unfitForCounts(r.Values) != nil || text[noiseParam.Name] == gaussian {
		return false
	}
	if blur, _ := givenPSF(r.Values); blur == nil || takesPhotons(r.Values, blur) != nil {
		return false
	}
	if text[noiseParam.Name] == photons && (text[offsetParam.Name] != param.Auto || r.Description.Channels.Meaning == grid.Channel) {
		return true
	}
	// As among photographs, a weight that is given belongs to the Gaussian term unless another is named.
	if r.Camera || r.Description.Transfer != nil || text[noiseParam.Name] == param.Auto && text["weight"] != param.Auto {
		return false
	}
	if r.Description.Channels.Meaning != grid.Channel && planesOf(r.Description).Length == 0 && hasEightBits(r.Data) {
		return false
	}
	r.Values = r.Values.Recording()
	m := measure(r)
	return text[noiseParam.Name] == photons || m.Counted || m.Noisy && m.levels.IsSky(m.line().Noise(m.levels.Median))
}

// runCounts deconvolves one channel.
func runCounts(ctx context.Context, r task.Request) (*task.Result, error) {
	if err := unfitForCounts(r.Values); err != nil {
		return nil, err
	}
	r.Values = r.Values.Recording()
	r.Reporter.Report(0, 0, "measuring the noise", nil)
	values, measured := r.Values, measure(r)
	blur, stack, notes, err := instrumentPSF(r, measured)
	if err != nil {
		return nil, err
	}
	levels := measured.levels
	found, err := detector(values, measured.Transfer, levels, storedUnit(r.Input))
	if err != nil {
		return nil, err
	}
	var leastNoise float64
	if coarse := counts.Coarseness(r.Data, blur, measured.Transfer); coarse > 1 {
		leastNoise = coarse * measured.line().Noise(levels.Bright)
	}
	job := counts.Job{
		Stack: stack, PSF: blur, Detector: levels.Assumed(found, leastNoise), Floor: levels.Floor(found),
		White: measured.white, KeepOutliers: values.Switch(keepOutliersParam.Name), Axial: axialScale(r, stack),
		Iterations: int(values.NumberOr("iters", countsIterations)), Tolerance: values.NumberOr("tol", countsTolerance),
		Amount: float32(values.NumberOr(amountParam.Name, 1)),
	}
	kind := choosePrior(&job, values)

	result, outliers, err := job.Run(ctx, r)
	if err != nil {
		return nil, err
	}
	if outliers > 0 {
		notes = append(notes, outliersNote(outliers))
	}
	maps.DeleteFunc(values.Used, func(name, _ string) bool {
		return !slices.Contains(countsSettings, name) && !slices.ContainsFunc(kind.Params, func(p param.Param) bool { return p.Name == name })
	})
	result.Grids, result.Values, result.Notes, result.Noise = map[string]*grid.Grid{"psf": blur}, values.Used, notes, found.Noise(levels.Median)
	return result, nil
}

// choosePrior sets the job's regularizer and its weight, and records them.
func choosePrior(job *counts.Job, values param.Values) *penalty.Kind {
	on := param.Pick(menu.Transforms, values.Text["on"], linop.Curvature).Name
	values.Record("on", on)
	kind, weight := param.Pick(menu.Penalties, values.Text["reg"], nil), counts.UsualWeight(job.PSF)
	job.Differences, job.Penalty, job.Adaptive = countsDifferences[on], kind.New(values, countsEdge), kind.Name == defaults.Penalty
	if job.Adaptive {
		job.Penalty = penalty.TV.New(values, countsEdge)
	} else {
		weight *= evenAdaptation / penalty.Slope(job.Penalty, countsEdge)
	}
	job.Weight = float32(values.NumberOr("weight", values.Number("strength")*weight))
	return kind
}

// axialScale returns the width of a pixel over the step between planes. It is 1 where that is not known, and never more.
func axialScale(r task.Request, stack counts.Stack) float32 {
	pixel, step := r.Description.Cols.Spacing, planesOf(r.Description).Spacing
	if kind := microscope(r); kind != "" {
		pixel, step = known(r, kind)["pixel"], known(r, kind)["step"]
	}
	if stack.Depth == 1 || pixel == 0 || step <= pixel {
		return 1
	}
	return float32(pixel / step)
}
