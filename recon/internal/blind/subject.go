package blind

import (
	"context"
	"fmt"
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// subject is a blur that holds in a part of the picture, such as that of something that moved.
type subject struct {
	Blur
	// By cell: its costs in a map, and by how much it beats all that has none of its ripples.
	costs, leads []float32
}

func (s *subject) String() string {
	if s.Family != nil {
		return s.Blur.String()
	}
	return fmt.Sprintf("motion blur about %.0f px long", evenLength*spread(s.PSF))
}

// withKernel returns the map with a subject, given also its kernel in the sample.
func (m Map) withKernel(b Blur, kernel *grid.Grid, arena *vec.Arena) *Map {
	// Stripes and a soft background look blurred too, so a subject gives up a share of what its envelope or a disc would gain.
	const envelopeMargin, discount, subjectCost = 0.02, 0.6, 0.01
	rival := m.better(m.plain, m.envelopeCosts(kernel, arena), envelopeMargin)
	s := &subject{b, m.costs(kernel, arena), make([]float32, len(rival))}
	for cell, hint := range m.hints {
		s.leads[cell] = (1 + min(hint, 0)) * min(max(rival[cell]-s.costs[cell], -mostCost), mostCost)
		s.costs[cell] += discount*(1-max(hint, 0))*(m.bank[0][cell]-rival[cell]) + subjectCost
	}
	m.subject = s
	return &m
}

// WithSubject returns the map with the blur of a subject in its bank.
func (m *Map) WithSubject(b Blur) *Map {
	small := b.PSF
	if m.factor > 1 {
		radius := func(side int) int { return (2*(side/2/m.factor) + 3) * m.factor / 2 } // for an odd side once shrunk
		small = shrink(reframe(b.PSF, radius(b.PSF.Rows), radius(b.PSF.Cols), 0, 0), 1/float64(m.factor))
		vec.AtLeast(small.Re, small.Re, 0)
	}
	return m.withKernel(b, psf.Tidy(small), &vec.Arena{})
}

// InBank reports whether the bank has a blur like this one already.
func (m *Map) InBank(b Blur) bool {
	return b.Family == psf.Disc && b.Numbers[0] < radii[len(radii)-1]*float64(m.factor)
}

// lead returns the mean of the subject's leads in an area of the picture.
func (m *Map) lead(area image.Rectangle) float64 {
	cell := func(p image.Point) image.Point { return image.Pt(p.X*m.cells.X/m.size.X, p.Y*m.cells.Y/m.size.Y) }
	cells, sum := image.Rectangle{cell(area.Min), cell(area.Max)}, float32(0)
	for y := cells.Min.Y; y < cells.Max.Y; y++ {
		sum += total(m.subject.leads[y*m.cells.X:][cells.Min.X:cells.Max.X])
	}
	return float64(sum) / float64(max(cells.Dx()*cells.Dy(), 1))
}

// leastLead is the lead from which a subject is accepted.
const leastLead = 0.03

// Confirms reports whether an area shows the ripples of the subject's blur.
func (m *Map) Confirms(area image.Rectangle) bool {
	return m.lead(area) > leastLead
}

// Marked returns the largest rectangle that the user wants sharpened.
func (m *Map) Marked() image.Rectangle {
	f := field.Field{Size: m.size, Cells: m.cells}
	return f.Area(field.Largest(m.cells, func(cell int) bool { return m.hints[cell] > 0 }))
}

// SubjectAreas returns the areas in which to seek a moving subject, the likeliest first, or none. It makes a quick estimate
// in each of some windows, and takes that which its own window confirms best: where it holds, and then the window.
func (m *Map) SubjectAreas(ctx context.Context) ([]image.Rectangle, error) {
	const (
		windowsPerSide = 2.4   // along the shorter side
		leastCore      = 2     // the spread of a motion, in pixels
		noise          = 0.005 // of a usual picture
	)
	size := image.Pt(m.sample.Picture.Cols, m.sample.Picture.Rows)
	side := min(max(int(float64(min(size.X, size.Y))/windowsPerSide), 2*MinSide), size.X, size.Y)
	count := func(n int) int { return min((4*n+2*side)/(3*side), 5) }
	down, across := count(size.Y), count(size.X)
	maps, windows := make([]*Map, down*across), make([]image.Rectangle, down*across)
	err := task.Each(ctx, len(maps), func(ctx context.Context, i int, arena *vec.Arena) error {
		window := image.Rect(0, 0, side, side).Add(image.Pt(i%across*(size.X-side)/max(across-1, 1), i/across*(size.Y-side)/max(down-1, 1)))
		s := m.sample.crop(window)
		blurs, err := proposeShakes(ctx, s, s.withoutClipped(), noise, starts[:1], func(float64) {})
		if err == nil && coreSpread(blurs[0].PSF) > leastCore {
			maps[i], windows[i] = m.withKernel(blurs[0], blurs[0].PSF, arena), image.Rectangle{window.Min.Mul(m.factor), window.Max.Mul(m.factor)}
		}
		return err
	})
	best, most := -1, leastLead
	for i, with := range maps {
		if with != nil && with.lead(windows[i]) > most {
			best, most = i, with.lead(windows[i])
		}
	}
	if err != nil || best < 0 {
		return nil, err
	}
	f, err := maps[best].field(ctx)
	if err != nil {
		return nil, err
	}
	held := f.Area(field.Largest(f.Cells, func(cell int) bool { return int(f.Labels[cell]) == len(m.bank) }))
	if 2*held.Dx()*held.Dy() < windows[best].Dx()*windows[best].Dy() {
		return windows[best : best+1], nil
	}
	return []image.Rectangle{held, windows[best]}, nil
}
