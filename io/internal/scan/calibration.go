package scan

import (
	"math"
	"slices"

	"resolvent/recon/grid"
)

// calibrationSide is the most lines and partitions that are kept to calibrate from.
const calibrationSide = 48

// LacksCentre reports whether some frame has a gap among its middle lines, so that it needs a Reference.
func (s *Sorted) LacksCentre() bool {
	const reach = 6
	m := s.matrix
	near := func(index int, s span) bool { return index-s.centre >= -reach && index-s.centre < reach }
	return slices.ContainsFunc(s.frames, func(f *frame) bool {
		seen := map[[2]int]bool{}
		for _, r := range slices.Concat(f.image, f.calibration) {
			if near(r.Line, m.lines) && near(r.Partition, m.partitions) && (r.Image || !s.scan.Separate && r.shape() == f.image[0].shape()) {
				seen[[2]int{r.Line, r.Partition}] = true
			}
		}
		return len(seen) < min(2*reach, m.lines.length)*min(2*reach, m.partitions.length)
	})
}

// Slice returns the number of a frame's slice. The frames of one slice have the same Reference.
func (s *Sorted) Slice(frame int) int { return s.frames[frame].image[0].Slice }

// Reference returns a centre of k-space for a slice, laid out as a Frame. That is its calibration lines, or else its image
// lines over all repetitions, which interleaved scans fill by turns. Width is its field of view along the readout over a Frame's.
func (s *Sorted) Reference(slice int) (k *grid.Grid, width float64, err error) {
	var references, images []*Readout
	for i := range s.scan.signal {
		if r := &s.scan.signal[i]; r.Slice == slice && r.Coils == s.matrix.coils && r.Calibration {
			references = append(references, r)
		} else if r.Slice == slice && r.Image {
			images = append(images, r)
		}
	}
	m, width := s.matrix, 1.0
	m.lines.length, m.partitions.length = min(m.lines.length, calibrationSide), min(m.partitions.length, calibrationSide)
	apart := slices.DeleteFunc(slices.Clone(references), func(r *Readout) bool { return r.Image })
	switch {
	case references == nil:
		references = images
	case s.scan.Separate && len(apart) > 0: // their lines may be counted apart from the image's
		middle := func(index func(*Readout) int) int {
			first, last := extent(references, index)
			return (first + last + 1) / 2
		}
		m.lines.centre, m.partitions.centre = middle(lineOf), middle(partitionOf)
		if s.scan.ReferenceWidth > 0 {
			width = s.scan.ReferenceWidth
			m.samples = int(math.Round(float64(m.samples) * width))
		}
	}
	k, _, err = m.fill(references)
	return k, width, err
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
