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

// cost returns their mean, in nats for each frequency.
func (s *spectra) cost(p path) float64 { return float64(total(s.refit(p))) / float64(len(s.places)) }

// slopes returns the derivatives of cost, with the scenes as they were last fitted.
func (s *spectra) slopes(p path) []slope {
	each, mean := make([]slope, len(s.places)*len(p)), make([]slope, len(p))
	vec.Parallel(len(s.places), vec.Func(func(worker, i int) {
		k := p.smoothKernel(s.places[i])
		s.likelihoods[i].Slope(k, &s.arenas[worker])
		p.pullBack(each[i*len(p):], k, s.places[i])
	}))
	for i, one := range each {
		sum := &mean[i%len(p)]
		*sum = slope{sum.plus(1/float64(len(s.places)), one.pose), sum.share + one.share/float64(len(s.places))}
	}
	return mean
}

// A path costs tension nats for each pixel of its length, and less for each once it is longer than slack.
// Without that, the poses scatter to fit the noise of the periodograms.
const tension, slack = 0.0016, 45

// strain returns that cost, and adds its derivatives to slopes.
func (p path) strain(slopes []slope) float64 {
	tree := p.tree()
	length := p.length(tree)
	pull := tension * slack / (slack + length) * float64(len(p)) / length
	for i, parent := range tree {
		gap := p[i].plus(-1, p[parent])
		gap.turn /= lever
		slopes[i].pose, slopes[parent].pose = slopes[i].plus(pull, gap), slopes[parent].plus(-pull, gap)
	}
	return tension * slack * math.Log1p(length/slack)
}

// settle moves the poses to where the spectra are likeliest, by Kingma and Ba's Adam, and returns the cost with the strain.
// A branch in a wrong place cannot slide to the right one, so the poses that help least are also moved to those that help most.
func (p path) settle(ctx context.Context, s *spectra, steps int) (float64, error) {
	const (
		stride, inertia, memory = 0.5, 0.7, 10 // pixels; a share; steps
		refitting, moving       = 10, 2        // steps from one time to the next
		posesPerMove            = 32
	)
	velocities, squares := make([]pose, len(p)), make([]float64, len(p))
	for step := range steps {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if step%refitting == 0 {
			s.refit(p)
		}
		slopes, done := s.slopes(p), float64(step)/float64(steps)
		p.strain(slopes)
		for i, slope := range slopes {
			slope.turn *= lever
			velocities[i] = velocities[i].plus(1-inertia, slope.plus(-1, velocities[i]))
			squares[i] += (slope.square() - squares[i]) / float64(min(step+1, memory))
			p[i] = p[i].plus(-stride*min(1, 2*(1-done))/math.Sqrt(squares[i]+1e-30), velocities[i])
		}
		if step%moving == 0 && done > 0.1 && done < 0.75 {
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
	return s.cost(p) + p.strain(make([]slope, len(p))), nil
}
