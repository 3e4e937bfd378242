// Package scan sorts a scanner's readouts into centred k-space, whatever file they came from. It transforms nothing.
package scan

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"resolvent/io/internal/reading"
	"resolvent/recon/grid"
)

// Limits on what a scan may hold.
const (
	MaxReadouts = 1 << 22
	MaxSide     = 8192 // of k-space
	maxCoils    = 256
)

// Scans that are refused.
var (
	ErrTooMany   = fmt.Errorf("it has more than the limit of %d readouts", MaxReadouts)
	ErrMultiband = errors.New("it is a multiband scan of several slices at once, which is not supported")
)

// The counters that tell frames apart, the slowest first. Averages do not.
const (
	User       = iota // the first of five that a sequence is free to use
	Repetition = iota + 4
	Set
	Phase
	Echo
	counters
)

// Readout is one line of samples from every coil, still in its file.
type Readout struct {
	// The samples of a coil are pairs of little-endian float32, from Offset + coil·Stride on.
	Data           io.ReaderAt
	Offset, Stride int64
	// Trajectory has so many Coordinates for each sample, as little-endian float32.
	Trajectory  io.ReaderAt
	Coordinates int

	Noise, Calibration, Image bool // it may be for both of the last two
	Reversed                  bool
	// Correction marks a scan for correcting the coils' brightness. Converters put that mark on lines of the image too.
	Correction bool

	Coils, Samples                  int
	Centre                          int // the sample of the echo, or 0 if that is not known
	Before, After                   int // how many samples to discard at each end
	Line, Partition, Slice, Average int
	Counters                        [counters]uint16
	Position                        [3]float32
}

// Field is what a header says about the field of view. Zero is unknown.
type Field struct {
	Read, Phase, Thickness float64 // as encoded, in millimetres
	Oversampling           float64 // of the readout
}

// Steps describes a direction of phase encoding. Zero is unknown.
type Steps struct{ Count, Centre int }

// Scan collects readouts.
type Scan struct {
	Field             Field
	Samples           int // of a whole echo, or 0
	Lines, Partitions Steps
	Separate          bool // the calibration lines have another contrast than the image
	// ReferenceWidth, if not 0, is the field of view along a calibration line over that along a line of the image.
	ReferenceWidth float64
	// Unlabelled says that the counters and flags may not describe the sequence, as with Pulseq.
	Unlabelled bool
	Notes      []string
	// OffGrid says that the readouts are not lines of a grid, and Image is then what to make of them.
	OffGrid bool
	Image   Image

	noise, signal []Readout
}

// Note adds a sentence for the user.
func (s *Scan) Note(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

// Add takes the next readout.
func (s *Scan) Add(r Readout) error {
	switch {
	case len(s.noise)+len(s.signal) >= MaxReadouts:
		return ErrTooMany
	case r.Coils > maxCoils:
		return fmt.Errorf("%d coils are more than the limit of %d", r.Coils, maxCoils)
	case r.Coils < 1 || r.kept() < 1:
	case r.Noise:
		s.noise = append(s.noise, r)
	default:
		s.signal = append(s.signal, r)
	}
	return nil
}

// Noise returns the latest samples of the noise scan as one row for each coil, or nil if it has none of so many coils.
func (s *Scan) Noise(coils int) (*grid.Grid, error) {
	const enough = 1 << 15
	var readouts []*Readout
	count := 0
	for i := range slices.Backward(s.noise) {
		if r := &s.noise[i]; r.Coils == coils && count < enough {
			readouts, count = append(readouts, r), count+r.kept()
		}
	}
	if count == 0 {
		return nil, nil
	}
	g, at := grid.NewComplex(1, coils, 1, count), 0
	for _, r := range readouts {
		samples, err := r.read()
		if err != nil {
			return nil, err
		}
		for coil := range samples {
			for i, z := range samples[coil] {
				g.Re[coil*count+at+i], g.Im[coil*count+at+i] = real(z), imag(z)
			}
		}
		at += r.kept()
	}
	return g, nil
}

// kept returns the number of samples that are not discarded.
func (r *Readout) kept() int { return r.Samples - r.Before - r.After }

// echo returns the place of k-space's centre among the samples that read returns.
func (r *Readout) echo() int {
	centre := r.Centre - r.Before
	if r.Centre == 0 || centre < 0 || centre > r.kept() {
		return r.kept() / 2
	}
	if r.Reversed && r.Centre != r.Samples/2 { // a partial echo is counted in the order of its samples
		return max(r.kept()-1-centre, 0)
	}
	return centre
}

// read returns the kept samples of each coil, from the first of k-space to the last.
func (r *Readout) read() ([][]complex64, error) {
	raw := make([]byte, int64(r.Coils-1)*r.Stride+8*int64(r.Samples))
	if n, err := r.Data.ReadAt(raw, r.Offset); n < len(raw) {
		return nil, cmp.Or(err, reading.ErrDamaged)
	}
	all, coils := make([]complex64, r.Coils*r.kept()), make([][]complex64, r.Coils)
	for c := range coils {
		coils[c] = all[c*r.kept():][:r.kept()]
		for i := range coils[c] {
			pair := binary.LittleEndian.Uint64(raw[int64(c)*r.Stride+8*int64(r.Before+i):])
			coils[c][i] = complex(math.Float32frombits(uint32(pair)), math.Float32frombits(uint32(pair>>32)))
		}
		if r.Reversed {
			slices.Reverse(coils[c])
		}
	}
	return coils, nil
}
