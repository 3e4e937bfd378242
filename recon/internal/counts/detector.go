package counts

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"resolvent/recon/grid"
)

// Detector turns photons into values: Gain·photons + Offset, with Gaussian noise of the deviation ReadNoise on top.
// As in Snyder, Hammoud and White, "Image recovery from data acquired with a charge-coupled-device camera", that noise is
// taken for further photons, so a value's variance is Gain times its height above one level.
type Detector struct{ Gain, Offset, ReadNoise float64 }

// zero returns that level.
func (d Detector) zero() float64 { return d.Offset - d.ReadNoise*d.ReadNoise/d.Gain }

// Noise returns the standard deviation of a value.
func (d Detector) Noise(value float64) float64 { return math.Sqrt(d.Gain * max(value-d.zero(), 0)) }

// Transfer is the photon transfer curve of a picture: the line Gain·(value − Zero) through its noise's variance.
// It follows Foi, Trimeche, Katkovnik and Egiazarian, "Practical Poissonian-Gaussian noise modeling and fitting".
type Transfer struct {
	Gain, Zero float64
	// Counted says that the noise clearly follows that line, and that the line rises.
	Counted bool
	// Noisy is false for a picture that is too small or too clean to show noise.
	Noisy bool
}

// bin is the blocks of one brightness. Error is the relative standard error of their variance.
type bin struct{ mean, variance, error float64 }

// line is a weighted least-squares fit to bins. Misfit is the mean square of their distances, in standard errors.
type line struct{ mean, variance, slope, slopeError, misfit float64 }

func (l line) at(mean float64) float64 { return l.variance + l.slope*(mean-l.mean) }

// fitLine weighs each bin by the variance that is expected of it.
func fitLine(bins []bin, expected func(bin) float64) (l line) {
	means, variances, weights := make([]float64, len(bins)), make([]float64, len(bins)), make([]float64, len(bins))
	for i, b := range bins {
		means[i], variances[i], weights[i] = b.mean, b.variance, math.Pow(b.error*expected(b), -2)
	}
	l.mean, l.variance = stat.Mean(means, weights), stat.Mean(variances, weights)
	var spread float64
	for i, b := range bins {
		spread, l.slope = spread+weights[i]*(b.mean-l.mean)*(b.mean-l.mean), l.slope+weights[i]*(b.mean-l.mean)*(b.variance-l.variance)
	}
	if spread > 0 {
		l.slope /= spread
	}
	for i, b := range bins {
		l.misfit += weights[i] * math.Pow(l.at(b.mean)-b.variance, 2) / float64(len(bins))
	}
	l.slopeError = math.Sqrt(max(l.misfit, 1) / spread)
	return l
}

const (
	// blockFreedom is the number of independent values of the noise that the high-pass filter leaves in a block.
	blockFreedom = 12
	// binError is the relative error of a bin's variance that more blocks do not remove.
	binError = 0.03
	// A picture is Counted if the variance rises from its darkest to its brightest bin by so many standard errors
	// and by such a factor, and the bins stray from the line by no more than so many of their errors.
	leastSignificance, leastRise, mostMisfit = 4, 1.8, 3
	// evenRise is the share by which the variance is taken to rise over a picture whose noise is even.
	evenRise = 0.05
	// leastNoise is the least noise that any picture is taken to have, as a share of its range.
	leastNoise = 2e-4
)

// MeasureTransfer fits the line. Values from white up are clipped, and have no noise.
func MeasureTransfer(g *grid.Grid, white float32) Transfer {
	bins := binned(sampleBlocks(g, white))
	if len(bins) == 0 {
		return noiseless(g)
	}
	// A bin's error goes with its variance. Weights from its own would favour the bins that came out low.
	l := fitLine(bins, func(b bin) float64 { return b.variance })
	l = fitLine(bins, func(b bin) float64 { return max(l.at(b.mean), b.variance/2) })
	first, last := bins[0], bins[len(bins)-1]
	rise := last.variance / first.variance
	t := Transfer{Noisy: true, Counted: l.slope > 2*l.slopeError && l.misfit < mostMisfit*mostMisfit &&
		rise > leastRise && math.Log(rise) > leastSignificance*math.Hypot(first.error, last.error)}

	extent := max(last.mean-first.mean, math.Sqrt(l.variance))
	if least := leastNoise * extent; l.variance < least*least && !t.Counted {
		l.variance, l.slope, t.Noisy = least*least, 0, false
	}
	if plain := l.variance / l.mean; first.mean > 0 && !(math.Abs(l.slope-plain) > 3*l.slopeError) { // nothing speaks for an offset or read noise
		t.Gain = plain
		return t
	}
	t.Gain = evenRise * l.variance / extent
	if l.slope > t.Gain {
		t.Gain = l.slope
	}
	t.Zero = l.mean - l.variance/t.Gain
	return t
}

// noiseless returns the line of a picture that is too small or too clean to show any noise.
func noiseless(g *grid.Grid) Transfer {
	low, high := math.Inf(1), math.Inf(-1)
	for _, value := range g.Re {
		if observed(value) {
			low, high = min(low, float64(value)), max(high, float64(value))
		}
	}
	const noise = 10 * leastNoise
	extent := cmp.Or(max(high-low, 0), 1)
	return Transfer{Gain: noise * noise * extent, Zero: min(low, 0) - extent}
}

// binned sorts blocks into bins of equal numbers, which shrink towards the bright end, where a few stars may be all there is.
func binned(blocks []block) (bins []bin) {
	const equalBins, fewest, outlying = 12, 4, 4
	slices.SortFunc(blocks, func(a, b block) int { return cmp.Compare(a.mean, b.mean) })
	for most := len(blocks) / equalBins; len(blocks) >= fewest; {
		n := max(min(most, len(blocks)/2), fewest)
		part := blocks[:n]
		blocks = blocks[n:]

		// Edges and hot pixels pass the filter too.
		slices.SortFunc(part, func(a, b block) int { return cmp.Compare(a.variance, b.variance) })
		var b bin
		var kept float64
		for _, one := range part {
			if one.variance <= outlying*part[(n-1)*3/4].variance {
				b.mean, b.variance, kept = b.mean+one.mean, b.variance+one.variance, kept+1
			}
		}
		if b.mean, b.variance = b.mean/kept, b.variance/kept; b.variance > 0 {
			b.error = math.Sqrt(2/(blockFreedom*kept) + binError*binError)
			bins = append(bins, b)
		}
	}
	return bins
}
