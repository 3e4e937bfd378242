package scan

import (
	"slices"

	"resolvent/io/internal/kspace"
	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

// calibrationSide is the most lines and samples that are kept to calibrate from.
const calibrationSide = 48

// calibration adds a centre of k-space for each frame, for when its own is not fully sampled. That is its slice's
// calibration lines, or else the slice's image lines over all repetitions, which interleaved scans fill by turns.
func (s *Scan) calibration(p *raster.Picture, m matrix, frames []*frame, whiten func(*grid.Grid)) error {
	if !slices.ContainsFunc(frames, m.lacksCentre(s.Separate)) {
		return nil
	}
	references, images := map[int][]*Readout{}, map[int][]*Readout{}
	for i := range s.signal {
		if r := &s.signal[i]; r.Calibration {
			references[r.Slice] = append(references[r.Slice], r)
		} else {
			images[r.Slice] = append(images[r.Slice], r)
		}
	}
	m.lines.length = min(m.lines.length, calibrationSide)
	all := grid.NewComplex(len(frames), m.coils, m.lines.length, min(p.Grid.Cols, calibrationSide))
	done := map[int]*grid.Grid{}
	for i, f := range frames {
		slice := f.image[0].Slice
		if done[slice] == nil {
			own, readouts := m, references[slice]
			if readouts == nil {
				readouts = images[slice]
			} else if s.Separate { // their lines may be counted apart from the image's
				byLine := func(a, b *Readout) int { return a.Line - b.Line }
				own.lines.centre = (slices.MinFunc(readouts, byLine).Line + slices.MaxFunc(readouts, byLine).Line + 1) / 2
			}
			g := grid.NewComplex(1, m.coils, m.lines.length, m.samples.length)
			if _, err := own.fill(g, readouts, map[int]bool{}); err != nil {
				return err
			}
			kspace.RemoveOversampling(g, 1, s.Field.Oversampling)
			done[slice] = g
		}
		g, dst := done[slice], all.Frame(i)
		for line := range g.Channels * g.Rows {
			from := line*g.Cols + g.Cols/2 - dst.Cols/2
			copy(dst.Re[line*dst.Cols:][:dst.Cols], g.Re[from:])
			copy(dst.Im[line*dst.Cols:][:dst.Cols], g.Im[from:])
		}
	}
	whiten(all)
	p.Arrays = map[string]*grid.Grid{"calibration": all}
	return nil
}

// measuredTwice reports whether a line has a readout of its own for calibration beside that of the image. Whatever the
// header says, those are then of a separate scan.
func (f *frame) measuredTwice() bool {
	imaged := map[[2]int]bool{}
	for _, r := range f.image {
		imaged[[2]int{r.Line, r.Partition}] = true
	}
	return slices.ContainsFunc(f.calibration, func(r *Readout) bool { return imaged[[2]int{r.Line, r.Partition}] })
}

// lacksCentre tests whether a frame has a gap among its middle lines.
func (m matrix) lacksCentre(separate bool) func(*frame) bool {
	return func(f *frame) bool {
		const reach = 6
		seen := map[int]bool{}
		for _, r := range slices.Concat(f.image, f.calibration) {
			if off := r.Line - m.lines.centre; off >= -reach && off < reach && (r.Image || !separate && !m.shorter(r)) {
				seen[off] = true
			}
		}
		return len(seen) < min(2*reach, m.lines.length)
	}
}
