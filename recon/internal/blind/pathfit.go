package blind

import (
	"cmp"
	"context"
	"math"
	"slices"

	"resolvent/recon/internal/periodogram"
	"resolvent/recon/internal/vec"
)

// spectra are the periodograms of patches that are each small enough to have one kernel. They are not safe for concurrent use.
type spectra struct {
	likelihoods []*periodogram.Likelihood
	places      []offset
	arenas      []vec.Arena // one for each worker
}

// refit fits each patch's scene under a path, and returns their costs.
func (s *spectra) refit(p path) []float32 {
	costs := make([]float32, len(s.places))
	vec.Parallel(len(costs), vec.Func(func(_, i int) {
		costs[i] = float32(s.likelihoods[i].Refit(p.smoothKernel(s.places[i])))
	}))
	return costs
}

// cost returns the mean of those costs, in nats for each frequency.
func (s *spectra) cost(p path) float64 { return float64(total(s.refit(p))) / float64(len(s.places)) }

// slopes returns the derivatives of cost, with the scenes as they were last fitted.
func (s *spectra) slopes(p path) []slope {
	each, mean := make([]slope, len(s.places)*len(p)), make([]slope, len(p))
	vec.Parallel(len(s.places), vec.Func(func(worker, i int) {
		k := p.smoothKernel(s.places[i])
		s.likelihoods[i].Slope(k, &s.arenas[worker])
		p.backpropagate(each[i*len(p):], k, s.places[i])
	}))
	for i, one := range each {
		sum := &mean[i%len(p)]
		*sum = slope{sum.plus(1/float64(len(s.places)), one.pose), sum.share + one.share/float64(len(s.places))}
	}
	return mean
}

// A path costs lengthWeight nats for each pixel of its length, and less for each beyond lengthKnee pixels.
// Without that, the poses scatter to fit the noise of the periodograms.
const lengthWeight, lengthKnee = 0.0016, 45

// lengthPenalty returns that cost, and adds its derivatives to slopes.
func (p path) lengthPenalty(slopes []slope) float64 {
	tree := p.tree()
	length := p.length(tree)
	factor := lengthWeight * lengthKnee / (lengthKnee + length) * float64(len(p)) / length
	for i, parent := range tree {
		gap := p[i].plus(-1, p[parent])
		gap.turn /= turnDiscount
		slopes[i].pose, slopes[parent].pose = slopes[i].plus(factor, gap), slopes[parent].plus(-factor, gap)
	}
	return lengthWeight * lengthKnee * math.Log1p(length/lengthKnee)
}

// fit moves the poses to where the spectra are likeliest, by Kingma and Ba's Adam, and returns the cost with the penalty on its length.
// A branch in a wrong place cannot slide to the right one, so the poses that help least are also moved to those that help most.
func (p path) fit(ctx context.Context, s *spectra, steps int) (float64, error) {
	const (
		stepSize              = 0.5     // pixels
		inertia, memory       = 0.7, 10 // Adam's β₁, and 1/(1 − β₂)
		refitEvery, moveEvery = 10, 2   // steps
		posesPerMove          = 32
	)
	velocities, squares := make([]pose, len(p)), make([]float64, len(p))
	for step := range steps {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if step%refitEvery == 0 {
			s.refit(p)
		}
		slopes, done := s.slopes(p), float64(step)/float64(steps)
		p.lengthPenalty(slopes)
		for i, slope := range slopes {
			slope.turn *= turnDiscount
			velocities[i] = velocities[i].plus(1-inertia, slope.plus(-1, velocities[i]))
			squares[i] += (slope.square() - squares[i]) / float64(min(step+1, memory))
			p[i] = p[i].plus(-stepSize*min(1, 2*(1-done))/math.Sqrt(squares[i]+1e-30), velocities[i])
		}
		if step%moveEvery == 0 && done > 0.1 && done < 0.75 {
			order := make([]int, len(p))
			for i := range order {
				order[i] = i
			}
			slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(slopes[a].share, slopes[b].share) })
			for i, best := range order[:max(len(p)/posesPerMove, 1)] {
				worst := order[len(p)-1-i]
				p[worst], velocities[worst], squares[worst] = p[best].plus(0.1, pose{x: 1}), pose{}, squares[best]
			}
		}
	}
	return s.cost(p) + p.lengthPenalty(make([]slope, len(p))), nil
}
