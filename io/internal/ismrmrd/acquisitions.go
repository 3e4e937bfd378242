package ismrmrd

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"

	"resolvent/io/internal/hdf5"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/scan"
)

// The flags of an acquisition, which the standard counts from 1.
const (
	isNoise           = 1 << (19 - 1)
	isCalibration     = 1 << (20 - 1)
	isCalibrationToo  = 1 << (21 - 1)
	isReversed        = 1 << (22 - 1)
	isNavigator       = 1 << (23 - 1)
	isPhaseCorrection = 1 << (24 - 1)
	isAuxiliary       = 1<<31 - 1<<(26-1) // 26 to 31: feedback, dummy scans, coil correction and phase stabilisation
)

// Holds reports whether d is a list of acquisitions.
func Holds(d *hdf5.Dataset) bool {
	data := d.Type.Find("data")
	return d.Type.Find("head", "number_of_samples") != nil && data != nil && data.Class == hdf5.Sequence
}

// Read assembles the acquisitions of the first encoding, or those of one frame.
func Read(f *hdf5.File, d *hdf5.Dataset, h *Header, slice *int) (*raster.Picture, error) {
	if err := h.Check(); err != nil {
		return nil, err
	}
	data := d.Type.Find("data")
	if data.Base.Number != (raster.Number{Kind: raster.Floating, Size: 4}) {
		return nil, errors.New("its ISMRMRD samples are not little-endian floats")
	}
	size := h.Encoded.Matrix
	s := &scan.Scan{
		Field: *h.Field(), Samples: int(size.X), Separate: h.Calibration == "separate" || h.Calibration == "external",
		Lines:      scan.Steps{Count: int(size.Y), Centre: int(h.Lines.Centre)},
		Partitions: scan.Steps{Count: int(size.Z), Centre: int(h.Partitions.Centre)},
	}
	head := record{layout: d.Type, members: map[string]*hdf5.Member{}}
	err := d.Each(func(_ int, element []byte) error {
		head.raw = element
		r, wanted := head.readout()
		if head.err != nil || !wanted {
			return head.err
		}
		samples, err := f.Sequence(element[data.Offset:][:data.Size], 4)
		if err != nil {
			return err
		}
		if r.Data, r.Stride = samples, 8*int64(r.Samples); samples.Size() != r.Stride*int64(r.Coils) {
			return fmt.Errorf("%w: an acquisition has not the samples that its header counts", raster.ErrShort)
		}
		return s.Add(r)
	})
	if err != nil {
		return nil, err
	}
	return s.Assemble(slice)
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

func (h *record) readout() (r scan.Readout, wanted bool) {
	flags := binary.LittleEndian.Uint64(h.bytes("flags", 8))
	r = scan.Readout{
		Noise: flags&isNoise != 0, Reversed: flags&isReversed != 0,
		Calibration: flags&(isCalibration|isCalibrationToo) != 0, Image: flags&isCalibration == 0 || flags&isCalibrationToo != 0,
		Samples: h.count("number_of_samples"), Coils: h.count("active_channels"), Centre: h.count("center_sample"),
		Before: h.count("discard_pre"), After: h.count("discard_post"),
		Line: h.count("idx.kspace_encode_step_1"), Partition: h.count("idx.kspace_encode_step_2"), Slice: h.count("idx.slice"),
	}
	for i, name := range []string{"idx.repetition", "idx.set", "idx.phase", "idx.contrast"} {
		r.Counters[i] = uint16(h.count(name))
	}
	for i := range r.Position {
		r.Position[i] = math.Float32frombits(binary.LittleEndian.Uint32(h.bytes("position", 12)[4*i:]))
	}
	return r, r.Noise || flags&(isNavigator|isPhaseCorrection|isAuxiliary) == 0 && h.count("encoding_space_ref") == 0
}
