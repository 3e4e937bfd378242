package blind

import (
	"context"
	"fmt"



	"image"
	"math"
"math/rand/v2"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

// radii are those of the bank's discs, in the pixels of the map's sample.
var radii = []float64{1.1, 1.5, 2, 2.5, 3, 3.5, 4, 4.6, 5.3, 6.1, 7, 8, 9.3, 11}

// Map chooses among kernels in each small cell of a picture.
type Map struct {
	*whitener
	size    image.Point
	factor  int          // by which the sample is smaller than the picture
	kernels []*grid.Grid // sharp, the discs and then any motions, in the picture's pixels
	costs   [][]float32
	wishes  []float32
	probes [][]float32
 plain, phase, ripple []float32
	tones   []float32
}

// NewMap weighs sharpness and defocus all over a picture. Wish is above 0 where the user says that it is blurred, and below where it is to stay as it is.
func NewMap(ctx context.Context, p Picture, wish func(image.Point) float32) (m *Map, err error) {
	m = &Map{size: p.Size, factor: 1, kernels: []*grid.Grid{field.Sharp()}}
	for p.Size.X*p.Size.Y > mostPixels*m.factor*m.factor && min(p.Size.X, p.Size.Y) >= (m.factor+1)*MinSide {
		m.factor++
	}
	m.whitener = newWhitener(p.reduced(image.Rectangle{Max: p.Size}, m.factor).trusted())
	reduced := []*grid.Grid{field.Sharp()}
	for _, radius := range radii {
		reduced, m.kernels = append(reduced, psf.Disc.New(radius)), append(m.kernels, psf.Disc.New(K("UNDER", 1)*radius*float64(m.factor)))
	}
	m.tones = blockMeans(m.sample.Picture, cellSide).Re
	for i := range m.tones {
		m.wishes = append(m.wishes, wish(image.Pt((2*(i%m.cells.X)+1)*p.Size.X/(2*m.cells.X), (2*(i/m.cells.X)+1)*p.Size.Y/(2*m.cells.Y))))
	}
	for _, sigma := range []float64{1, 1.7, 3} {
		reduced = append(reduced, softness(sigma))
	}
	costs, err := m.whitener.costs(ctx, reduced)
	if err != nil {
		return nil, err
	}
	n := len(m.kernels)
	m.costs = costs[:n]
	soft := costs[n]
	for _, c := range costs[n+1:] {
		soft = m.better(soft, c, 0)
	}
	m.costs[0] = m.better(m.costs[0], soft, float32(K("SM", 0.08)))
	return m, nil
}

// softness returns a peaked kernel with long tails. It steepens a spectrum without ripples, as haze, cloud and skin do.
func softness(width float64) *grid.Grid {
	radius := int(6*width)
	k := grid.New(1, 1, 2*radius+1, 2*radius+1)
	for i := range k.Re {
		r := math.Hypot(float64(i/k.Cols-radius), float64(i%k.Cols-radius)) / width
		k.Re[i] = float32(math.Exp(-r*K("SW", 1.5)) / math.Pow(r+0.3, K("SP", 0.5)))
	}
	return psf.Tidy(k)
}

// With returns the map with a motion in its bank.
func (m Map) With(motion *grid.Grid) *Map {
	small := motion
	if m.factor > 1 {
		radius := func(side int) int { return (side/2/m.factor+1)*m.factor + m.factor/2 }
		small = shrink(reframe(motion, radius(motion.Rows), radius(motion.Cols), 0, 0), 1/float64(m.factor))
		vec.AtLeast(small.Re, small.Re, 0)
		small = psf.Tidy(small)
	}
	return m.withSmall(motion, small, &vec.Arena{})
}

// Field returns the likeliest kernels, given that they change little but at the picture's edges.
func (m *Map) Field(ctx context.Context) (*field.Field, error) {
	costs := make([][]float32, len(m.costs))
	limit, bias, grow := float32(K("CLIP", 0.5)), float32(K("BIAS", 0.03)), float32(K("GROW", 0.003))
	for label := range costs {
		costs[label] = make([]float32, len(m.wishes))
	}
	for cell, wish := range m.wishes {
		least := m.costs[0][cell]
		for _, c := range m.costs {
			least = min(least, c[cell])
		}
		for label := range costs {
			cost := min(m.costs[label][cell]-least, limit)
			if label > 0 {
				cost += bias - 0.1*max(wish, 0) - 10*min(wish, 0)
			}
			if len(costs) > 2 {
				cost += grow * float32(label)
			} else {
				cost += float32(K("MB", -0.02) * float64(label))
			}
			costs[label][cell] = cost
		}
	}
	jump, edge := float32(K("JUMP", 0.4)), float32(K("EDGE", 0.1))
	labels, err := labelling{m.cells, costs, len(costs) / 3 * 3, float32(K("STEP", 0.2)), func(a, b int) float32 {
		contrast := (m.tones[a] - m.tones[b]) / edge
		return jump * (0.3 + 0.7/(1+contrast*contrast))
	}}.solve(ctx)
	return &field.Field{Size: m.size, Cells: m.cells, Labels: labels, Kernels: m.kernels}, err
}

// smooth returns the costs of cells, averaged over their surroundings.
func (m *whitener) smooth(costs []float32, reach float64) []float32 {
	return soften(&grid.Grid{Frames: 1, Channels: 1, Rows: m.cells.Y, Cols: m.cells.X, Re: costs}, reach).Re
}

// better returns for each cell the cost of a, or that of b with a margin, whichever is lower about it.
func (m *Map) better(a, b []float32, margin float32) []float32 {
	costs := make([]float32, len(a))
	vec.Combine(costs, 1, a, -1, b)
	for i, lead := range m.smooth(costs, K("RSM", 2)) {
		if costs[i] = a[i]; lead > margin+max(m.wishes[i], 0) {
			costs[i] = b[i] + margin
		}
	}
	return costs
}

func (m Map) withSmall(motion, small *grid.Grid, arena *vec.Arena) *Map {
	own := m.cost(small, 0, arena)
	rival := m.better(m.plain, m.cost(small, K("ENV", 0.5), arena), float32(K("EM", 0.02)))
	m.phase = m.phaseCost(small, arena)
	m.ripple = slices.Clone(own)
	vec.Add(m.ripple, -1, rival)
	w := float32(K("RW", 1))
	vec.Accumulate(own, -w, rival, w-1, m.costs[0])
	vec.Add(own, float32(K("PH", 0)), m.phase)
	m.kernels, m.costs = []*grid.Grid{field.Sharp(), motion}, [][]float32{make([]float32, len(own)), own}
	return &m
}

// gain returns how much the last kernel explains that the others do not.
func (m *Map) gain(area image.Rectangle) (sum float64) { return -m.mean(m.costs[1], area) }

func (m *Map) mean(c []float32, area image.Rectangle) (sum float64) {
	area = image.Rectangle{area.Min.Div(cellSide), area.Max.Div(cellSide)}
	for i, v := range c {
		if image.Pt(i%m.cells.X, i/m.cells.X).In(area) {
			sum += float64(min(max(v, -0.4), 0.4))
		}
	}
	return sum / float64(area.Dx()*area.Dy())
}

// Suspect seeks
func (m *Map) Suspect(ctx context.Context) (image.Rectangle, error) {
	size := image.Pt(m.sample.Picture.Cols, m.sample.Picture.Rows)
	side, n := int(float64(min(size.X, size.Y))/K("SUBS", 2.4)), int(K("SUBN", 3))
	m.plain = m.costs[0]
	for _, c := range m.costs[1:] {
		m.plain = m.better(m.plain, c, 0)
	}
	var best *Map
	most, out := 0.03, ""
	var where image.Rectangle
	for i := range n * n {
		area := image.Rect(0, 0, side, side).Add(image.Pt(i%n*(size.X-side)/(n-1), i/n*(size.Y-side)/(n-1)))
		s := m.sample.crop(area)
		blurs, err := proposeShakes(ctx, s, s.withoutClipped(), 0.005, starts[:int(K("NS", 1))], func(float64) {})
		if err != nil {
			return area, err
		}
		with := m.withSmall(blurs[0].PSF, blurs[0].PSF, &vec.Arena{})
		gain := -with.mean(with.ripple, area)
		out += fmt.Sprintf(" %.0f:%.0f/%.0f", core(blurs[0].PSF), -1000*with.mean(with.ripple, area), -1000*with.mean(with.phase, area))
		if gain > most && core(blurs[0].PSF) > 2 {
			best, most, where = with, gain, area
		}
	}
	Debug("%v%s", where, out)
	if best == nil {
		return image.Rectangle{}, nil
	}
	return where, nil
}

func (m *Map) Gain(area image.Rectangle) string { return fmt.Sprintf("%.0f/%.0f", -1000*m.mean(m.ripple, area), -1000*m.mean(m.phase, area)) }

func (m *Map) G(area image.Rectangle) float64 { return -m.mean(m.ripple, area) }

func Settle(ctx context.Context, p Picture, k *grid.Grid) *grid.Grid {
	q := search{survey: newSurvey(p), area: p.Within, patches: 16}
	path := pathOf(k, 64).scaled(1)
	random := rand.New(rand.NewPCG(1, 1))
	for i := range path {
		path[i] = path[i].plus(0.3, randomPose(random, false))
	}
	sp := q.spectra(0, max(path.extent(), 24))
	for i := range sp.places {
		sp.places[i] = offset{}
	}
	none, c0 := sp.cost(path[:1].scaled(1)), sp.cost(path)
	path.settle(ctx, sp, 40)
	c1 := sp.cost(path)
	path, lead := q.orient(trail{path: path})
	Debug("   settle %.3f -> %.3f lead %.1f", none-c0, none-c1, lead)
	return path.filled(mostDrawn).kernel(offset{})
}

// Moved returns the largest rectangle that the last kernel holds.
func (m *Map) Moved(f *field.Field) image.Rectangle {
	return f.Area(field.Largest(f.Cells, func(cell int) bool { return int(f.Labels[cell]) == len(f.Kernels)-1 }))
}

// Blur describes a field of this map. Its PSF is nil if all is sharp.
func (m *Map) Blur(f *field.Field) Blur {
	if f.SharpIn(image.Rectangle{Max: f.Size}) {
		return Blur{}
	}
	b := Varying(f)
	counts := make([]int, len(f.Kernels))
	for _, l := range f.Labels {
		counts[l]++
	}
	for i := range counts {
		counts[i] = int(math.Round(100 * float64(counts[i]) / float64(len(f.Labels))))
	}
	b.words, b.Error = fmt.Sprint(counts), K("LERR", 0.05)
	return b
}
