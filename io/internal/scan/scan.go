// Package scan sorts a scanner's readouts into centred k-space, whatever file they came from.
package scan

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
)

const (
	maxReadouts = 1 << 22
	maxCoils    = 256
)

// ErrMultiband is a scan whose slices would lie on top of each other.
var ErrMultiband = errors.New("it is a multiband scan of several slices at once, which is not supported")

// Readout is one line of samples from every coil, still in its file.
type Readout struct {
	// The samples of a coil are pairs of little-endian float32, from Offset + coil·Stride on.
	Data           io.ReaderAt
	Offset, Stride int64

	Noise, Calibration, Image bool // it may be for both of the last two
	Reversed                  bool

	Coils, Samples         int
	Centre                 int // the sample of the echo, or 0 if that is not known
	Before, After          int // how many samples to discard at each end
	Line, Partition, Slice int
	Counters               [9]uint16 // whatever else tells frames apart, the slowest first; averages do not
	Position               [3]float32
}

// Steps describes a direction of phase encoding. Zero is unknown.
type Steps struct{ Count, Centre int }

// Scan collects readouts.
type Scan struct {
	Field             array.Field
	Samples           int // of a whole echo, or 0
	Lines, Partitions Steps
	Separate          bool // the calibration lines have another contrast than the image

	noise, signal []Readout
}

// Add takes the next readout.
func (s *Scan) Add(r Readout) error {
	switch {
	case len(s.noise)+len(s.signal) >= maxReadouts:
		return fmt.Errorf("it has more than the limit of %d readouts", maxReadouts)
	case r.Coils > maxCoils:
		return fmt.Errorf("%d coils are more than the limit of %d", r.Coils, maxCoils)
	case r.Coils < 1 || r.Before+r.After >= r.Samples:
	case r.Noise:
		s.noise = append(s.noise, r)
	default:
		s.signal = append(s.signal, r)
	}
	return nil
}

// read returns the samples of each coil, from the first of k-space to the last.
func (r *Readout) read() ([][]complex64, error) {
	raw := make([]byte, int64(r.Coils-1)*r.Stride+8*int64(r.Samples))
	if n, err := r.Data.ReadAt(raw, r.Offset); n < len(raw) {
		return nil, cmp.Or(err, raster.ErrShort)
	}
	all, coils := make([]complex64, r.Coils*r.Samples), make([][]complex64, r.Coils)
	for c := range coils {
		coils[c] = all[c*r.Samples:][:r.Samples]
		for i := range coils[c] {
			pair := binary.LittleEndian.Uint64(raw[int64(c)*r.Stride+8*int64(i):])
			coils[c][i] = complex(math.Float32frombits(uint32(pair)), math.Float32frombits(uint32(pair>>32)))
		}
		clear(coils[c][:r.Before])
		clear(coils[c][r.Samples-r.After:])
		if r.Reversed {
			slices.Reverse(coils[c])
		}
	}
	return coils, nil
}

// frame is the readouts that share a slice and all counters.
type frame struct {
	image, calibration []*Readout
}

// frames returns the frames that have image lines. Their slices run fastest, in the order of their positions.
func (s *Scan) frames() ([]*frame, error) {
	type key struct {
		slice    int
		counters [9]uint16
	}
	byKey, position := map[key]*frame{}, map[int][3]float32{}
	var frames []*frame
	for i := range s.signal {
		r := &s.signal[i]
		k := key{r.Slice, r.Counters}
		if byKey[k] == nil {
			byKey[k] = &frame{}
		}
		f := byKey[k]
		if !r.Image {
			f.calibration = append(f.calibration, r)
			continue
		}
		if f.image == nil {
			frames = append(frames, f)
			position[r.Slice] = r.Position
		}
		switch f.image = append(f.image, r); {
		case r.Reversed != f.image[0].Reversed:
			return nil, errors.New("its readouts run to and fro: it is an echo-planar scan, which is not supported")
		case r.Coils != frames[0].image[0].Coils:
			return nil, errors.New("its readouts differ in their number of coils")
		}
	}
	if len(frames) == 0 {
		return nil, errors.New("it has no readouts of an image, only noise, calibration or none")
	}
	along := stackAxis(position)
	slices.SortFunc(frames, func(f, g *frame) int {
		a, b := f.image[0], g.image[0]
		return cmp.Or(slices.Compare(a.Counters[:], b.Counters[:]), cmp.Compare(position[a.Slice][along], position[b.Slice][along]), a.Slice-b.Slice)
	})
	return frames, nil
}

// stackAxis returns the scanner's axis along which the slices spread the most.
func stackAxis(positions map[int][3]float32) int {
	var spread [3]float32
	for axis := range spread {
		low, high := float32(math.Inf(1)), float32(math.Inf(-1))
		for _, p := range positions {
			low, high = min(low, p[axis]), max(high, p[axis])
		}
		spread[axis] = high - low
	}
	return max(slices.Index(spread[:], slices.Max(spread[:])), 0)
}

// sliceSpacing returns the distance between the first two slices, or else their thickness.
func (s *Scan) sliceSpacing(frames []*frame) float64 {
	var squares float64
	if len(frames) > 1 && frames[0].image[0].Slice != frames[1].image[0].Slice {
		for i, x := range frames[0].image[0].Position {
			squares += math.Pow(float64(x-frames[1].image[0].Position[i]), 2)
		}
	}
	if squares > 1e-6 && squares < 1e6 {
		return math.Sqrt(squares)
	}
	return s.Field.Thickness
}
