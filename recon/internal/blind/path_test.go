package blind

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/vec"
)

func randomPath(count int) (p path) {
	random := rand.New(rand.NewPCG(2, 3))
	for range count {
		p = append(p, pose{}.plus(1.5, randomPose(random)))
	}
	return p
}

var axes = []pose{{x: 1}, {y: 1}, {turn: 1}}

func along(p, axis pose) float64 { return p.x*axis.x + p.y*axis.y + p.turn*axis.turn }

func TestTheSlopesOfAPathAreThoseOfItsCost(t *testing.T) {
	picture := scene.Grey(scene.Harbour(64, 64))
	vec.Add(picture.Re, 0.01, check.Random(len(picture.Re), 1))
	s, p := newSpectra([]patch{{Sample{picture, picture}, offset{0.5, -0.3}}}, 32), randomPath(4)
	s.refit(p)
	slopes, penalties := s.slopes(p), make([]slope, len(p))
	p.lengthPenalty(penalties)
	for i := range p {
		for _, axis := range axes {
			const h = 0.02
			ahead, behind := slices.Clone(p), slices.Clone(p)
			ahead[i], behind[i] = p[i].plus(h, axis), p[i].plus(-h, axis)
			s.refit(p) // at its best scene, the cost changes as if that stayed
			want := (s.cost(ahead) - s.cost(behind)) / (2 * h)
			if got := along(slopes[i].pose, axis); math.Abs(got-want) > 0.003+0.1*math.Abs(want) {
				t.Errorf("pose %d along %v: %.4f, want %.4f", i, axis, got, want)
			}
			want = (ahead.lengthPenalty(make([]slope, len(p))) - behind.lengthPenalty(make([]slope, len(p)))) / (2 * h)
			if got := along(penalties[i].pose, axis); math.Abs(got-want) > 1e-6 {
				t.Errorf("strain of pose %d along %v: %g, want %g", i, axis, got, want)
			}
		}
	}
}

// A chain has no loops, so the least cost is within reach.
func TestTheLabelsOfAChainAreTheBest(t *testing.T) {
	const cells, count, jump, step = 7, 4, 0.9, 0.3
	for seed := range uint64(20) {
		m := labelling{cells: image.Pt(cells, 1), graded: 3, step: step, jump: func(_, _ int) float32 { return jump }}
		for label := range uint64(count) {
			m.costs = append(m.costs, check.Random(cells, count*seed+label))
		}
		cost := func(labels []uint8) (sum float64) {
			for i, label := range labels {
				sum += float64(m.costs[label][i])
				if last := labels[max(i-1, 0)]; max(last, label) < 3 {
					sum += jump * step * math.Abs(float64(last)-float64(label))
				} else if last != label {
					sum += jump
				}
			}
			return sum
		}
		least, labels := math.Inf(1), make([]uint8, cells)
		for code := range 1 << (2 * cells) {
			for i := range labels {
				labels[i] = uint8(code >> (2 * i) % count)
			}
			least = min(least, cost(labels))
		}
		if got, err := m.solve(t.Context()); err != nil || cost(got) > least+1e-4 {
			t.Errorf("seed %d: %v costs %g, and the best %g", seed, got, cost(got), least)
		}
	}
}

func TestTheTrunkOfAPathHasNoBranch(t *testing.T) {
	var p path
	for i := range 30 {
		p = append(p, pose{x: float64((i + 11) % 30)})
	}
	for i := range 6 {
		p = append(p, pose{x: 15, y: float64(i + 2)})
	}
	trunk, moved := p.trunk()
	if len(trunk) != len(p) || math.Abs(moved-6.0/36) > 1e-9 || slices.ContainsFunc(trunk, func(at pose) bool { return at.y != 0 }) {
		t.Errorf("%.2f were moved: %v", moved, trunk)
	}
}
