package blind

import (
	"context"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"resolvent/recon/grid"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// The bank, in the pixels of a map's sample: the radii of its discs, and the widths of the softness that a scene may have by itself.
var (
	radii      = []float64{1.5, 2, 2.5, 3, 3.5, 4, 4.6, 5.3, 6.1, 7, 8, 9.3, 11}
	softnesses = []float64{0.7, 1.1, 2}
)

// nearlySharp is the radius of a disc that is left as it is. A thin trail passes for one, and would only get harsher.
const nearlySharp = 1.1

// Costs in a map, in nats for each frequency of a cell.
const (
	softMargin = 0.08  // that a scene's own softness pays to pass for sharp
	discCost   = 0.033 // of any disc
	widerCost  = 0.003 // more for each step of its radius
	hintGain   = 0.04  // of any blur where the user asks for it
	mostCost   = 0.5   // the most that a cell can count against a kernel
	ruledOut   = 10
	jumpCost   = 0.4 // of unrelated kernels in two neighbours
)

// Map chooses a kernel for each small cell of a picture: none, one of some discs, or the blur of a subject.
type Map struct {
	*whitener
	size    image.Point
	factor  int         // by which the sample is smaller than the picture
	hints   []float32   // by cell, from −1 to 1
	bank    [][]float32 // the costs of no blur and of each disc, by cell
	plain   []float32   // the best of them
	subject *subject    // may be nil
}

// NewMap weighs sharpness and defocus all over a picture. Hint runs from −1 where the user wants a pixel left as it is, to 1 where it is to be sharpened.
func NewMap(ctx context.Context, p Picture, hint func(image.Point) float32) (*Map, error) {
	m := &Map{size: p.Size, factor: 1}
	for p.Size.X*p.Size.Y > mostPixels*m.factor*m.factor && min(p.Size.X, p.Size.Y) >= (m.factor+1)*MinSide {
		m.factor++
	}
	m.whitener = newWhitener(p.reduced(image.Rectangle{Max: p.Size}, m.factor).trusted())
	for i := range m.valid {
		m.hints = append(m.hints, hint(image.Pt((2*(i%m.cells.X)+1)*p.Size.X/(2*m.cells.X), (2*(i/m.cells.X)+1)*p.Size.Y/(2*m.cells.Y))))
	}
	kernels := discs(1)
	for _, width := range softnesses {
		kernels = append(kernels, softness(width))
	}
	kernels = append(kernels, psf.Disc.New(nearlySharp))
	costs := make([][]float32, len(kernels))
	err := task.Each(ctx, len(kernels), func(_ context.Context, i int, arena *vec.Arena) error {
		costs[i] = m.costs(kernels[i], arena)
		return nil
	})
	if err != nil {
		return nil, err
	}
	m.bank = costs[:1+len(radii)]
	soft, negligible := costs[len(m.bank):len(costs)-1], costs[len(costs)-1]
	m.bank[0] = m.better(m.best([][]float32{m.bank[0], negligible}), m.best(soft), softMargin)
	m.plain = m.best(m.bank)
	return m, nil
}

// discs returns no blur, and the bank's discs so many times as large.
func discs(factor int) []*grid.Grid {
	kernels := []*grid.Grid{field.Sharp()}
	for _, radius := range radii {
		kernels = append(kernels, psf.Disc.New(radius*float64(factor)))
	}
	return kernels
}

// softness returns a peaked kernel with long tails. It steepens a spectrum without ripples, as haze, cloud and skin do.
func softness(width float64) *grid.Grid {
	const tail, peak = 9, 0.45 // widths
	radius := int(tail * width)
	k := grid.New(1, 1, 2*radius+1, 2*radius+1)
	for i := range k.Re {
		r := math.Hypot(float64(i/k.Cols-radius), float64(i%k.Cols-radius)) / width
		k.Re[i] = float32(math.Exp(-r) / math.Sqrt(r+peak))
	}
	return psf.Tidy(k)
}

// better returns for each cell the cost of a, or that of b with a margin, whichever is lower about it.
// The lower in the cell itself would gain from the noise.
func (m *Map) better(a, b []float32, margin float32) []float32 {
	const reach = 2
	costs := make([]float32, len(a))
	vec.Combine(costs, 1, a, -1, b)
	for i, lead := range m.smooth(costs, reach) {
		if costs[i] = a[i]; lead > margin {
			costs[i] = b[i] + margin
		}
	}
	return costs
}

// best applies better to several, with no margin.
func (m *Map) best(costs [][]float32) []float32 {
	best := costs[0]
	for _, other := range costs[1:] {
		best = m.better(best, other, 0)
	}
	return best
}

// labelCosts returns the cost of each kernel in each cell, with the user's hints. Beside a subject that has moved,
// a defocused background is taken to be intended.
func (m *Map) labelCosts() [][]float32 {
	own := slices.Clip(m.bank)
	if m.subject != nil {
		own = append(own, m.subject.costs)
	}
	costs := make([][]float32, len(own))
	for label := range costs {
		costs[label] = make([]float32, len(m.hints))
	}
	isDisc := func(label int) bool { return label > 0 && label < len(m.bank) }
	for cell, hint := range m.hints {
		intended, least := m.subject != nil && hint <= 0, own[0][cell]
		for label := range own {
			if !intended || !isDisc(label) {
				least = min(least, own[label][cell])
			}
		}
		for label := range own {
			cost := min(own[label][cell]-least, mostCost)
			switch {
			case label > 0 && hint < -0.5 || intended && isDisc(label):
				cost = ruledOut
			case isDisc(label):
				cost += discCost + widerCost*float32(label) - hintGain*hint
			case label > 0:
				cost -= hintGain * hint
			}
			costs[label][cell] = cost
		}
	}
	return costs
}

// field returns the likeliest kernels, given that they change little but at the picture's edges.
func (m *Map) field(ctx context.Context) (*field.Field, error) {
	const edge, atEdge, stepShare = 0.1, 0.3, 0.2 // the contrast of an edge; the share of a jump's cost there, and from one disc to the next
	tones, kernels := m.cellMeans(m.blurred), discs(m.factor)
	if m.subject != nil {
		kernels = append(kernels, m.subject.PSF)
	}
	labels, err := labelling{m.cells, m.labelCosts(), len(m.bank), stepShare, func(a, b int) float32 {
		contrast := (tones[a] - tones[b]) / edge
		return jumpCost * (atEdge + (1-atEdge)/(1+contrast*contrast))
	}}.solve(ctx)
	return &field.Field{Size: m.size, Cells: m.cells, Labels: labels, Kernels: kernels}, err
}

// Blur returns the map's blur. Its PSF is nil if next to nothing is blurred.
func (m *Map) Blur(ctx context.Context) (Blur, error) {
	const negligible = 0.01 // of the picture
	const discError = 0.05  // a radius is only the nearest of the bank
	f, err := m.field(ctx)
	if err != nil {
		return Blur{}, err
	}
	shares := make([]float64, len(m.bank)+1)
	for _, label := range f.Labels {
		shares[label] += 1 / float64(len(f.Labels))
	}
	if shares[0] > 1-negligible && (slices.Max(m.hints) <= 0 || f.SharpIn(image.Rectangle{Max: f.Size})) {
		return Blur{}, nil
	}
	b := Varying(f.Compact())
	b.Error, b.description = discError, m.describe(shares)
	return b, nil
}

// describe puts into words the shares of the picture that the labels have.
func (m *Map) describe(shares []float64) string {
	var parts []string
	percent := func(share float64) float64 { return math.Ceil(100*share - 1e-6) } // a share is a rounded sum
	if moved := shares[len(m.bank)]; moved > 0 {
		parts = append(parts, fmt.Sprintf("a subject with %s, in %.0f%% of the picture", m.subject, percent(moved)))
	}
	var defocused, largest float64
	for i, radius := range radii {
		if defocused += shares[1+i]; shares[1+i] > 0.02*defocused {
			largest = radius * float64(m.factor)
		}
	}
	if defocused > 0 {
		parts = append(parts, fmt.Sprintf("defocus that varies with depth, up to a radius of %.1f px, in %.0f%% of the picture", largest, percent(defocused)))
	}
	return strings.Join(parts, ", and ")
}
