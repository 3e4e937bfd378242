package scan

import (
	"errors"
	"fmt"
	"slices"

	"resolvent/io/internal/kspace"
	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

// sparsest is how many places of k-space there may be for each measured sample.
const sparsest = 256

// span is one direction of k-space: its length, and the index that belongs in its middle.
type span struct{ length, centre int }

func (s span) place(index int) int { return index - s.centre + s.length/2 }

// newSpan makes room for the indices up to last. A centre that is unknown, or nearly the middle, is taken as the middle.
func newSpan(given Steps, last int) span {
	length, centre := max(given.Count, last+1), given.Centre
	if off := centre - length/2; centre == 0 || centre > length || off >= -1 && off <= 1 {
		return span{length, length / 2}
	}
	if centre <= length/2 && last-centre < length-length/2 {
		return span{length, centre}
	}
	return span{max(length, 2*max(centre, last+1-centre)), centre}
}

// matrix is the k-space of one frame. It has a plane for each partition and coil, and a row for each line.
type matrix struct {
	coils, stored              int // stored is the samples in a readout of the image
	samples, lines, partitions span
}

func (s *Scan) matrix(frames []*frame) (m matrix, err error) {
	var lastLine, lastPartition, stored int
	first := frames[0].image[0]
	for _, f := range frames {
		for _, r := range f.image {
			if r.Samples != first.Samples {
				return m, errors.New("its readouts differ in length")
			}
			lastLine, lastPartition, stored = max(lastLine, r.Line), max(lastPartition, r.Partition), stored+r.Samples
		}
	}
	m = matrix{first.Coils, first.Samples, newSpan(Steps{s.Samples, first.Centre}, first.Samples-1), newSpan(s.Lines, lastLine), span{1, 0}}
	if first.Centre == 0 {
		m.samples.centre = first.Samples / 2
	}
	if lastPartition > 0 {
		m.partitions = newSpan(s.Partitions, lastPartition)
	}
	switch places := float64(len(frames)) * float64(m.partitions.length) * float64(m.lines.length) * float64(m.samples.length); {
	case lastLine == 0:
		return m, errors.New("it has no phase encoding, as in spectroscopy or an adjustment, so it gives no image")
	case max(m.samples.length, m.lines.length, m.partitions.length) > kspace.MaxSide:
		return m, fmt.Errorf("its matrix is longer than the limit of %d", kspace.MaxSide)
	case places > sparsest*float64(stored):
		return m, fmt.Errorf("%w: its readouts fill less than 1/%d of its k-space", raster.ErrShort, sparsest)
	}
	return m, nil
}

// fill sets the lines of g that have no samples yet to the mean of their readouts. It returns the most that one line had.
// The partitions are g's frames. What lies outside g is left out.
func (m matrix) fill(g *grid.Grid, readouts []*Readout, filled map[int]bool) (averages int, err error) {
	counts := map[int]int{}
	line := func(r *Readout) int {
		row, plane := m.lines.place(r.Line), m.partitions.place(r.Partition)
		if row < 0 || row >= g.Rows || plane < 0 || plane >= g.Frames || r.Coils != g.Channels {
			return -1
		}
		return plane*g.Channels*g.Rows + row
	}
	readouts = slices.DeleteFunc(slices.Clone(readouts), func(r *Readout) bool { return line(r) < 0 || filled[line(r)] })
	for _, r := range readouts {
		counts[line(r)]++
	}
	for _, r := range readouts {
		coils, err := r.read()
		if err != nil {
			return 0, err
		}
		count, first := counts[line(r)], m.samples.place(0)
		if m.shorter(r) {
			first = g.Cols/2 - r.Samples/2
		}
		filled[line(r)], averages = true, max(averages, count)
		for c, samples := range coils {
			at := (line(r)+c*g.Rows)*g.Cols + first
			for i := max(-first, 0); i < min(len(samples), g.Cols-first); i++ {
				g.Re[at+i] += real(samples[i]) / float32(count)
				g.Im[at+i] += imag(samples[i]) / float32(count)
			}
		}
	}
	return averages, nil
}

// Assemble returns all frames or one, with a row for each line. A volume becomes slices along its readout.
func (s *Scan) Assemble(slice *int) (*raster.Picture, error) {
	frames, err := s.frames()
	if err != nil {
		return nil, err
	}
	m, err := s.matrix(frames)
	if err != nil {
		return nil, err
	}
	s.Separate = s.Separate || slices.ContainsFunc(frames, (*frame).measuredTwice)
	p := &raster.Picture{Depth: raster.Float}
	p.Spacing = [3]float64{s.Field.Phase / float64(m.lines.length), s.Field.Read / float64(m.samples.length), s.sliceSpacing(frames)}
	perFrame := 1
	if m.partitions.length > 1 {
		perFrame = kspace.Kept(m.samples.length, s.Field.Oversampling)
	}
	if len(frames) > 1 {
		p.Note("It has %d frames: slices in the order of their positions, within echoes, phases, sets and repetitions.", len(frames))
	}
	if slice != nil {
		if err := raster.CheckFrame(*slice, len(frames)*perFrame); err != nil {
			return nil, err
		}
		frames = frames[*slice/perFrame:][:1]
	}
	whiten, err := s.whitener(m.coils, p)
	if err != nil {
		return nil, err
	}
	if err := s.gather(p, m, frames); err != nil {
		return nil, err
	}
	if m.partitions.length == 1 {
		if err := kspace.CheckCartesian(p.Grid); err != nil {
			return nil, err
		}
		if err := s.calibration(p, m, frames, whiten); err != nil {
			return nil, err
		}
	}
	whiten(p.Grid)
	if m.partitions.length > 1 {
		s.sliceVolumes(p, m)
		if slice != nil {
			return p, p.KeepFrame(*slice % perFrame)
		}
	}
	return p, nil
}

// gather reads frame by frame, so that only one is held with its oversampling.
func (s *Scan) gather(p *raster.Picture, m matrix, frames []*frame) error {
	depth, kept := m.partitions.length, kspace.Kept(m.samples.length, s.Field.Oversampling)
	for _, shape := range [][]int{{len(frames) * depth, kept}, {depth, m.samples.length}} {
		if err := raster.CheckSize(shape[0], m.coils, m.lines.length, shape[1], 2); err != nil {
			return err
		}
	}
	p.Grid = grid.NewComplex(len(frames)*depth, m.coils, m.lines.length, kept)
	most := 0
	for i, f := range frames {
		g, filled := grid.NewComplex(depth, m.coils, m.lines.length, m.samples.length), map[int]bool{}
		averages, err := m.fill(g, f.image, filled)
		if err == nil && !s.Separate {
			_, err = m.fill(g, slices.DeleteFunc(slices.Clone(f.calibration), m.shorter), filled)
		}
		if err != nil {
			return err
		}
		kspace.RemoveOversampling(g, 1, s.Field.Oversampling)
		copy(p.Grid.Re[i*len(g.Re):], g.Re)
		copy(p.Grid.Im[i*len(g.Im):], g.Im)
		most = max(most, averages)
	}
	if most > 1 {
		p.Note("Lines that were measured up to %d times were averaged.", most)
	}
	if kept < m.samples.length {
		p.Note("The readout's oversampling was removed: %d samples became %d.", m.samples.length, kept)
	}
	return nil
}

// shorter holds for a calibration line of another resolution than the image.
func (m matrix) shorter(r *Readout) bool { return r.Samples != m.stored }

// sliceVolumes turns frames of partition × coil × line × sample into frames of coil × partition × line.
func (s *Scan) sliceVolumes(p *raster.Picture, m matrix) {
	k, depth := p.Grid, m.partitions.length
	kspace.ToImageAlongRows(k)
	g := grid.NewComplex(k.Frames/depth*k.Cols, k.Channels, depth, k.Rows)
	for line := range len(k.Re) / k.Cols {
		row, coil, frame := line%k.Rows, line/k.Rows%k.Channels, line/k.Rows/k.Channels
		for x := range k.Cols {
			at := (((frame/depth*k.Cols+x)*g.Channels+coil)*depth+frame%depth)*g.Cols + row
			g.Re[at], g.Im[at] = k.Re[line*k.Cols+x], k.Im[line*k.Cols+x]
		}
	}
	p.Grid, p.Spacing = g, [3]float64{s.Field.Thickness / float64(depth), p.Spacing[0], p.Spacing[1]}
	p.Note("It is 3-D k-space, and was transformed into %d slices along its readout.", k.Cols)
}
