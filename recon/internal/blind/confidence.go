package blind

import (
	"context"
	"image"

	"resolvent/recon/internal/field"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// Confidence is how well a blur holds in separate regions of a picture. Each part runs from 0 to 1.
type Confidence struct {
	// Support is the share of the change that undoing the blur would make in regions whose own spectrum shows it.
	Support float64
	// Conflict is the share of the regions whose spectrum speaks against it.
	Conflict float64
	// Ringing is how much more evenly the deblurred regions' gradients are spread than the blurred ones', or how scattered the kernel is.
	Ringing float64
	// Evidence is the regions' mean, in nats for each frequency. It compares blurs that were tried in the same regions.
	Evidence float64
}

// Value joins the three. Any of them can bring it to 0.
func (c Confidence) Value() float64 {
	return c.Support * (1 - c.Conflict) * (1 - c.Conflict) * (1 - c.Ringing)
}

const (
	// The nats for each frequency at which a region supports a blur in full, and below which it speaks against it.
	fullSupport, conflicting = 0.008, -0.003
	// softnessShare is how much a fall of power towards fine detail counts beside the blur's zeros. A scene can be soft by itself.
	softnessShare = 0.15
	// The rise of entropy that amplified noise explains, and that which is all ringing.
	noiseEntropy, ringingEntropy = 0.05, 0.3
	// The scatter of a broken trail, and that of a kernel whose specks would each print an echo.
	brokenTrail, looseSpecks = 0.15, 0.4
)

// Assess tries a blur in each of some regions of a picture that is in its stored values.
func Assess(ctx context.Context, b Blur, p Picture, regions []image.Rectangle) (c Confidence, err error) {
	type trial struct{ evidence, rise, change float64 }
	trials := make([]trial, len(regions))
	err = task.Each(ctx, len(regions), func(_ context.Context, i int, arena *vec.Arena) error {
		sc, none, b := newScorer(p.Sample(regions[i]).trusted().withoutClipped(), fewFrequencies), Blur{PSF: field.Sharp()}, b.In(regions[i])
		with, without := sc.score(b, arena), sc.score(none, arena)
		softness := sc.fitExact(none, nil).fit.Cost - sc.fitExact(b, nil).fit.Cost
		rise := with.entropy - without.entropy
		trials[i] = trial{without.fit.Cost - with.fit.Cost + softnessShare*softness + entropyWeight*max(0, -rise), rise, with.change}
		return nil
	})
	// A region counts by the change that it would undergo, which is greatest where it is in fact sharp.
	var change, rise float64
	for _, t := range trials {
		c.Evidence += t.evidence / float64(len(trials))
		change, rise = change+t.change, rise+t.change*t.rise
		if c.Support += t.change * ramp(t.evidence, 0, fullSupport); t.evidence < conflicting {
			c.Conflict += 1 / float64(len(trials))
		}
	}
	if !(change > 0) {
		return Confidence{}, err
	}
	const compact = 8 // a spread in pixels, at which the gaps of a long, thin trail have closed
	coarse := shrink(reframe(b.PSF, b.PSF.Rows, b.PSF.Cols, 0, 0), min(1, compact/spread(b.PSF)))
	vec.AtLeast(coarse.Re, coarse.Re, 0)
	c.Support, c.Ringing = c.Support/change, max(ramp(rise/change, noiseEntropy, ringingEntropy), ramp(scatter(coarse), brokenTrail, looseSpecks), b.ambiguity)
	return c, err
}

// ramp rises from 0 at low to 1 at high.
func ramp(x, low, high float64) float64 { return min(max((x-low)/(high-low), 0), 1) }
