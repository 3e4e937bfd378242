package scan

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"resolvent/io/internal/reading"
	"resolvent/recon/grid"
)

// maxSparsity is how many places of k-space there may be for each measured sample.
const maxSparsity = 256

// span is one direction of k-space: its length, and the index that belongs in its middle.
type span struct{ length, centre int }

func (s span) place(index int) int { return index - s.centre + s.length/2 }

// newSpan makes room for the indices from first to last. A centre that is unknown, or nearly the middle, is taken as the middle.
func newSpan(given Steps, first, last int) span {
	length, centre := max(given.Count, last+1), given.Centre
	holds := func(s span) bool { return s.place(first) >= 0 && s.place(last) < s.length }
	if last >= given.Count && last-first < given.Count && !holds(span{given.Count, centre}) { // they do not count from zero
		if fitted := (span{given.Count, first + given.Count/2}); centre == 0 || max(centre-fitted.centre, fitted.centre-centre) <= 1 {
			return fitted
		}
	}
	switch off := centre - length/2; {
	case centre == 0 || centre > length || off >= -1 && off <= 1 && (length == given.Count || !holds(span{given.Count, centre})):
		return span{length, length / 2}
	case holds(span{given.Count, centre}):
		return span{given.Count, centre}
	case holds(span{length, centre}):
		return span{length, centre}
	}
	return span{max(length, 2*max(centre-first, last+1-centre)), centre}
}

// extent returns the least and the greatest index of some readouts.
func extent(readouts []*Readout, index func(*Readout) int) (first, last int) {
	first = math.MaxInt
	for _, r := range readouts {
		first, last = min(first, index(r)), max(last, index(r))
	}
	return first, last
}

func lineOf(r *Readout) int      { return r.Line }
func partitionOf(r *Readout) int { return r.Partition }

// matrix is the k-space of one frame.
type matrix struct {
	coils, samples    int
	lines, partitions span
}

// Sorted is a scan whose readouts each have their place.
type Sorted struct {
	// Axes are those that the frames run through. A single frame has none.
	Axes []grid.Axis
	// Spacing is the millimetres between partitions or slices, between lines and between samples.
	Spacing [3]float64

	scan   *Scan
	frames []*frame
	matrix matrix
}

// Sort finds the frames and their matrix.
func (s *Scan) Sort() (*Sorted, error) {
	s.dropCorrection()
	s.dropPreparation()
	frames, err := s.frames()
	if err != nil {
		return nil, err
	}
	m, err := s.matrix(frames)
	if err != nil {
		return nil, err
	}
	s.Separate = s.Separate || slices.ContainsFunc(frames, (*frame).measuredTwice)
	sorted := &Sorted{Axes: describe(frames), scan: s, frames: frames, matrix: m}
	sorted.Spacing = [3]float64{s.sliceSpacing(frames), s.Field.Phase / float64(m.lines.length), s.Field.Read / float64(m.samples)}
	if m.partitions.length > 1 {
		sorted.Spacing[0] = s.Field.Thickness / float64(m.partitions.length)
	}
	return sorted, nil
}

func (s *Scan) matrix(frames []*frame) (m matrix, err error) {
	var all []*Readout
	stored := 0
	for _, f := range frames {
		r := f.image[0]
		m.coils, m.samples = r.Coils, max(m.samples, newSpan(Steps{s.Samples, r.echo()}, 0, r.kept()-1).length)
		all, stored = append(all, f.image...), stored+len(f.image)*r.kept()
	}
	firstLine, lastLine := extent(all, lineOf)
	first, last := extent(all, partitionOf)
	lines := s.Lines
	if lines.Count == 0 && len(frames[0].image) <= lastLine { // lines were skipped, and so may the last have been
		lines.Count = (lastLine + 2) / 2 * 2
	}
	if m.lines, m.partitions = newSpan(lines, firstLine, lastLine), (span{1, first}); last > first {
		m.partitions = newSpan(s.Partitions, first, last)
	}
	switch places := float64(len(frames)) * float64(m.partitions.length) * float64(m.lines.length) * float64(m.samples); {
	case lastLine == firstLine:
		return m, errors.New("it has no phase encoding, as in spectroscopy or an adjustment, so it gives no image")
	case max(m.samples, m.lines.length, m.partitions.length) > MaxSide:
		return m, fmt.Errorf("its matrix is longer than the limit of %d", MaxSide)
	case places > maxSparsity*float64(stored):
		return m, fmt.Errorf("%w: its readouts fill less than 1/%d of its k-space", reading.ErrDamaged, maxSparsity)
	}
	return m, nil
}

// Size returns the number of frames, and the shape of each.
func (s *Sorted) Size() (frames, coils, partitions, lines, samples int) {
	return len(s.frames), s.matrix.coils, s.matrix.partitions.length, s.matrix.lines.length, s.matrix.samples
}

// Frame returns one picture's k-space, as coils × lines × samples, or one volume's, as samples × coils × partitions × lines.
// Lines that were measured again are averaged, and it returns the most readouts that one had.
func (s *Sorted) Frame(i int) (k *grid.Grid, averages int, err error) {
	f := s.frames[i]
	readouts, err := s.scan.consistent(f.image)
	if err != nil {
		return nil, 0, err
	}
	if !s.scan.Separate {
		for _, r := range f.calibration {
			if r.shape() == f.image[0].shape() {
				readouts = append(readouts, r)
			}
		}
	}
	return s.matrix.fill(readouts)
}

// fill returns the matrix with the mean of its readouts in each line. What lies outside it, or has other coils, is left out.
func (m matrix) fill(readouts []*Readout) (g *grid.Grid, averages int, err error) {
	if err := reading.CheckSize(m.coils, m.partitions.length, m.lines.length, m.samples, 2); err != nil {
		return nil, 0, err
	}
	plane := m.partitions.length * m.lines.length
	lineStride, coilStride, sampleStride := m.samples, plane*m.samples, 1
	if g = grid.NewComplex(1, m.coils, m.lines.length, m.partitions.length*m.samples); m.partitions.length > 1 {
		g.Frames, g.Rows, g.Cols = m.samples, m.partitions.length, m.lines.length
		lineStride, coilStride, sampleStride = 1, plane, m.coils*plane
	}
	place := func(r *Readout) int {
		line, partition := m.lines.place(r.Line), m.partitions.place(r.Partition)
		if line < 0 || line >= m.lines.length || partition < 0 || partition >= m.partitions.length || r.Coils != m.coils {
			return -1
		}
		return partition*m.lines.length + line
	}
	counts := map[int]int{}
	for _, r := range readouts {
		counts[place(r)]++
	}
	for _, r := range readouts {
		if place(r) < 0 {
			continue
		}
		coils, err := r.read()
		if err != nil {
			return nil, 0, err
		}
		count, first := counts[place(r)], m.samples/2-r.echo()
		if r.kept() == m.samples && max(first, -first) <= 1 { // as in newSpan
			first = 0
		}
		averages = max(averages, count)
		for c, samples := range coils {
			for i := max(-first, 0); i < min(len(samples), m.samples-first); i++ {
				at := place(r)*lineStride + c*coilStride + (first+i)*sampleStride
				g.Re[at] += real(samples[i]) / float32(count)
				g.Im[at] += imag(samples[i]) / float32(count)
			}
		}
	}
	return g, averages, nil
}
