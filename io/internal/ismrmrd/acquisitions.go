package ismrmrd

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"resolvent/io/internal/hdf5"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/scan"
	"resolvent/io/internal/stored"
)

// The flags of an acquisition, which the standard counts from 1.
const (
	isNoise           = 1 << (19 - 1)
	isCalibration     = 1 << (20 - 1)
	isCalibrationToo  = 1 << (21 - 1)
	isReversed        = 1 << (22 - 1)
	isNavigator       = 1 << (23 - 1)
	isPhaseCorrection = 1 << (24 - 1)
	isFeedback        = 1<<(26-1) | 1<<(28-1)
	isDummy           = 1 << (27 - 1)
	isCoilCorrection  = 1 << (29 - 1)
	isStabilisation   = 1<<(30-1) | 1<<(31-1)
	isCompressed      = 0b1111 << (53 - 1)
)

// Holds reports whether d is a list of acquisitions.
func Holds(d *hdf5.Dataset) bool {
	data := d.Type.Find("data")
	return d.Type.Find("head", "number_of_samples") != nil && data != nil && data.Class == hdf5.Sequence
}

// Read returns the acquisitions of the first encoding that has lines of an image, with the calibration lines of any.
func Read(f *hdf5.File, d *hdf5.Dataset, h *Header) (*scan.Scan, error) {
	byEncoding, noise, err := acquisitions(f, d, h)
	if err != nil {
		return nil, err
	}
	main := max(slices.IndexFunc(byEncoding, func(readouts []scan.Readout) bool { return slices.ContainsFunc(readouts, isImage) }), 0)
	e := &h.Encodings[main]
	if err := e.supported(); err != nil {
		return nil, err
	}
	size := e.Encoded.Matrix
	s := &scan.Scan{
		Field: e.Field(), Samples: int(size.X), Separate: e.separate(), Unlabelled: h.pulseq, OffGrid: e.offGrid(), Image: e.image(),
		Lines:      scan.Steps{Count: int(size.Y), Centre: int(e.Lines.Centre)},
		Partitions: scan.Steps{Count: int(size.Z), Centre: int(e.Partitions.Centre)},
	}
	all := slices.Concat(noise, byEncoding[main])
	calibrated := slices.ContainsFunc(byEncoding[main], func(r scan.Readout) bool { return r.Calibration })
	for i, readouts := range byEncoding {
		if i == main || len(readouts) == 0 {
			continue
		}
		other := &h.Encodings[i]
		if field := other.Field(); !calibrated && other.Check() == nil && (e.separate() || readouts[0].Calibration) && covers(field, s.Field, size.Z > 1) {
			for _, r := range readouts {
				r.Calibration, r.Image = true, false
				all = append(all, r)
			}
			if calibrated, s.Separate = true, true; field.Read > 0 && s.Field.Read > 0 {
				s.ReferenceWidth = field.Read / s.Field.Read
			}
		} else {
			s.Note("The %d readouts of its encoding %d were left out: they are another image, or a reference scan that does not suit this one.", len(readouts), i)
		}
	}
	for _, r := range all {
		if err := s.Add(r); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func isImage(r scan.Readout) bool { return r.Image }

// covers reports whether a reference scan has the image's field of view where that is phase-encoded, and enough of it along the readout.
func covers(reference, image scan.Field, volume bool) bool {
	within := func(a, b, low, high float64) bool { return a == 0 || b == 0 || a >= low*b && a <= high*b }
	return within(reference.Phase, image.Phase, 0.98, 1.02) && (!volume || within(reference.Thickness, image.Thickness, 0.98, 1.02)) &&
		within(reference.Read, image.Read, 0.999/max(image.Oversampling, 1), 4)
}

// acquisitions returns the readouts of each encoding, and those of noise.
func acquisitions(f *hdf5.File, d *hdf5.Dataset, h *Header) (byEncoding [][]scan.Readout, noise []scan.Readout, err error) {
	data := d.Type.Find("data")
	if data.Base.Number != (stored.Number{Kind: stored.Floating, Size: 4}) {
		return nil, nil, errors.New("its ISMRMRD samples are not little-endian floats")
	}
	head, count := record{layout: d.Type, members: map[string]*hdf5.Member{}}, 0
	byEncoding = make([][]scan.Readout, len(h.Encodings))
	err = d.Each(func(_ int, element []byte) error {
		head.raw = element
		flags, encoding := binary.LittleEndian.Uint64(head.bytes("flags", 8)), head.count("encoding_space_ref")
		r := head.readout(flags)
		switch count++; {
		case head.err != nil:
			return head.err
		case count > scan.MaxReadouts:
			return scan.ErrTooMany
		case !r.Noise && flags&(isNavigator|isPhaseCorrection|isFeedback|isDummy|isStabilisation) != 0:
			return nil
		case flags&isCompressed != 0:
			return errors.New("its ISMRMRD samples are compressed, which is not supported")
		}
		samples, err := f.Sequence(element[data.Offset:][:data.Size], 4)
		if err != nil {
			return err
		}
		if points := d.Type.Find("traj"); points != nil && points.Class == hdf5.Sequence && points.Base.Number == data.Base.Number &&
			encoding < len(h.Encodings) && h.Encodings[encoding].offGrid() {
			stored, err := f.Sequence(element[points.Offset:][:points.Size], 4)
			if err != nil {
				return err
			}
			r.Trajectory, r.Coordinates = stored, int(stored.Size()/4)/max(r.Samples, 1)
		}
		switch r.Data, r.Stride = samples, 8*int64(r.Samples); {
		case samples.Size() != r.Stride*int64(r.Coils):
			return fmt.Errorf("%w: an acquisition has not the samples that its header counts", reading.ErrDamaged)
		case r.Noise:
			noise = append(noise, r)
		case encoding < len(byEncoding):
			byEncoding[encoding] = append(byEncoding[encoding], r)
		case r.Calibration: // a converter names a second encoding for these, whether or not its header has one
			byEncoding[0] = append(byEncoding[0], r)
		}
		return nil
	})
	return byEncoding, noise, err
}

// record reads the fields of an acquisition's header by name, as writers pack them differently.
type record struct {
	layout  *hdf5.Type
	members map[string]*hdf5.Member
	raw     []byte
	err     error
}

func (h *record) bytes(name string, size int) []byte {
	m := h.members[name]
	if m == nil {
		m = h.layout.Find(strings.Split("head."+name, ".")...)
		h.members[name] = m
	}
	if m == nil || m.Size != size || m.Number.BigEndian {
		h.err = fmt.Errorf("its ISMRMRD acquisitions lack the field %s", name)
		return make([]byte, size)
	}
	return h.raw[m.Offset:][:size]
}

func (h *record) count(name string) int { return int(binary.LittleEndian.Uint16(h.bytes(name, 2))) }

func (h *record) readout(flags uint64) scan.Readout {
	r := scan.Readout{
		Noise: flags&isNoise != 0, Reversed: flags&isReversed != 0, Correction: flags&isCoilCorrection != 0,
		Calibration: flags&(isCalibration|isCalibrationToo) != 0, Image: flags&isCalibration == 0 || flags&isCalibrationToo != 0,
		Samples: h.count("number_of_samples"), Coils: h.count("active_channels"), Centre: h.count("center_sample"),
		Before: h.count("discard_pre"), After: h.count("discard_post"),
		Line: h.count("idx.kspace_encode_step_1"), Partition: h.count("idx.kspace_encode_step_2"), Slice: h.count("idx.slice"),
		Average: h.count("idx.average"),
	}
	for i, name := range []string{"idx.repetition", "idx.set", "idx.phase", "idx.contrast"} {
		r.Counters[scan.Repetition+i] = uint16(h.count(name))
	}
	for i := range r.Position {
		r.Position[i] = math.Float32frombits(binary.LittleEndian.Uint32(h.bytes("position", 12)[4*i:]))
	}
	return r
}
