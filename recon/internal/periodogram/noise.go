package periodogram

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// Quiet returns the tenth of the frequencies at which a photograph blurred by psf has the least power.
func (p *Plan) Quiet(psf *grid.Grid) []int {
	expected := p.Response(psf)
	for i := range expected {
		square := p.Down[i]*p.Down[i] + p.Across[i]*p.Across[i]
		expected[i] /= square * float32(math.Sqrt(math.Sqrt(float64(square)))) // f^2.5
	}
	var quiet []int
	limit := vec.Quantile(expected, 0.1)
	for i, power := range expected {
		if power <= limit {
			quiet = append(quiet, i)
		}
	}
	return quiet
}

// Noise returns the standard deviation of the white noise that has this power at the quiet frequencies.
func Noise(power []float32, quiet []int) float64 {
	samples := make([]float32, len(quiet))
	for i, at := range quiet {
		samples[i] = power[at]
	}
	return math.Sqrt(float64(vec.Quantile(samples, 0.5)) / math.Ln2) // the power is exponentially distributed
}

// Coarseness returns how much stronger the noise is where it limits the undoing of psf than at the quiet frequencies.
// It is 1 for white noise, and for whatever the fit's own error could explain.
func (p *Plan) Coarseness(power []float32, psf *grid.Grid) float64 {
	if min(p.Rows, p.Cols) < 64 {
		return 1
	}
	p, power = p.Thin(power, 4000)
	response, quiet := p.Response(psf), p.Quiet(psf)
	fit := p.NewModel(power, true).Fit(response, nil)
	var finest float64
	for _, at := range quiet {
		finest += float64(fit.Floor[at]) / float64(len(quiet))
	}
	// The weight matters where the signal sinks into the floor. Where the blur lets much through, the floor may be texture.
	weights := 0.002 * float64(len(power)) // for white, which a slight blur leaves no room to refute
	sum := weights
	for i, floor := range fit.Floor {
		share, through := floor/(floor+fit.Signal[i]), response[i]/0.05
		weight := float64(share * (1 - share) / (1 + through*through))
		sum, weights = sum+weight*math.Sqrt(float64(floor)/finest), weights+weight
	}
	const slack, most = 1.1, 4
	return min(max(sum/(slack*weights), 1), most)
}

// Share returns the part of white noise's power that remains if it is only where mask is 1.
func (p *Plan) Share(mask []float32) float64 {
	var seen, all float64
	for i, w := range p.window {
		seen, all = seen+float64(w*w*mask[i]), all+float64(w*w)
	}
	return seen / all
}
