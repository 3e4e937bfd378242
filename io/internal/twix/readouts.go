package twix

import (
	"fmt"
	"math"

	"resolvent/io/internal/reading"
	"resolvent/io/internal/scan"
)

// The flags of a readout.
const (
	isEnd          = 1 << 0
	isFeedback     = 1<<1 | 1<<2
	isSync         = 1 << 5 // physiological data, of a length of their own
	isStabiliser   = 1<<14 | 1<<15
	isPhaseCorrect = 1 << 21
	isReference    = 1 << 22
	isReferenceToo = 1 << 23
	isReflected    = 1 << 24
	isNoise        = 1 << 25
	isDummy        = 1 << 51
	isMonitoring   = 1<<53 | 1<<56 | 1<<60 // of the transmitter, and what a sequence keeps from the image
)

// layout is the sizes of the headers before a readout and before each of its coils, and where two fields are in the first.
type layout struct{ readout, coil, flags, position int64 }

var (
	layoutVB = layout{0, 128, 20, 96}
	layoutVD = layout{192, 32, 40, 100}
)

// readouts adds those from the given place on, or only their noise.
func (m measurement) readouts(src reading.Source, at int64, s *scan.Scan, all bool) error {
	head := make([]byte, max(m.layout.readout, m.layout.coil))
	centred := false
	for at != m.end {
		if n, _ := src.ReadAt(head, at); n < len(head) || at > m.end {
			return fmt.Errorf("%w: it stops before the end of the measurement", reading.ErrDamaged)
		}
		fields := head[m.layout.flags:]
		flags := le.Uint64(fields)
		if flags&isEnd != 0 {
			break
		}
		if flags&isSync != 0 {
			at += max(int64(le.Uint32(head)&(1<<25-1)), int64(len(head)))
			continue
		}
		r := m.readout(head, flags)
		r.Data, r.Offset, r.Stride = src, at+m.layout.readout+m.layout.coil, m.layout.coil+8*int64(r.Samples)
		if at += m.layout.readout + r.Stride*int64(r.Coils); at > src.Size || r.Coils == 0 {
			return fmt.Errorf("%w: a readout is incomplete", reading.ErrDamaged)
		}
		if !r.Noise && (!all || flags&(isFeedback|isStabiliser|isPhaseCorrect|isDummy|isMonitoring) != 0) {
			continue
		}
		if r.Image && !r.Noise && !centred {
			centred = true
			s.Lines.Centre, s.Partitions.Centre = int(le.Uint16(fields[56:])), int(le.Uint16(fields[58:]))
			s.Lines.Count, s.Partitions.Count = 2*s.Lines.Centre, 2*s.Partitions.Centre
			s.Unlabelled = s.Unlabelled || s.Lines.Centre == 0
		}
		if err := s.Add(r); err != nil {
			return err
		}
	}
	return nil
}

func (m measurement) readout(head []byte, flags uint64) scan.Readout {
	field := func(offset int64) int { return int(le.Uint16(head[m.layout.flags+offset:])) }
	counter := func(i int64) int { return field(12 + 2*i) }
	const line, average, slice, partition, echo, phase, repetition, set, free = 0, 1, 2, 3, 4, 5, 6, 7, 9
	r := scan.Readout{
		Noise: flags&isNoise != 0, Reversed: flags&isReflected != 0,
		Calibration: flags&(isReference|isReferenceToo) != 0, Image: flags&isReference == 0 || flags&isReferenceToo != 0,
		Samples: field(8), Coils: field(10), Before: field(40), After: field(42), Centre: field(44),
		Line: counter(line), Partition: counter(partition), Slice: counter(slice), Average: counter(average),
	}
	for i, which := range []int64{free + 4, free + 3, free + 2, free + 1, free, repetition, set, phase, echo} {
		r.Counters[i] = uint16(counter(which))
	}
	for i := range r.Position {
		r.Position[i] = math.Float32frombits(le.Uint32(head[m.layout.position+4*int64(i):]))
	}
	return r
}
