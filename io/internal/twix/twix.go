// Package twix reads Siemens raw data files: one measurement (VB), or several behind a table (VD, VE and XA).
// Of their text it reads only a few numbers, and so nothing about the patient.
package twix

import (
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/scan"
)

const (
	maxMeasurements = 64
	entrySize       = 152
	maxProtocol     = 1 << 26
)

var le = binary.LittleEndian

// measurement is a protocol as text, followed by readouts.
type measurement struct {
	start, end int64
	layout     layout
}

// measurements returns nil for a file of another kind.
func measurements(src reading.Source) (all []measurement) {
	head := []byte(src.Head(8 + maxMeasurements*entrySize))
	if len(head) < 8+entrySize {
		return nil
	}
	count := int(le.Uint32(head[4:]))
	if le.Uint32(head) != 0 {
		all = []measurement{{0, src.Size, layoutVB}}
	} else if count >= 1 && count <= (len(head)-8)/entrySize {
		for i := range count {
			entry := head[8+i*entrySize:]
			start, length := int64(min(le.Uint64(entry[8:]), 1<<56)), int64(min(le.Uint64(entry[16:]), 1<<56))
			all = append(all, measurement{start, start + length, layoutVD})
		}
		for i, end := count-1, src.Size; i >= 0; i, end = i-1, all[i].start {
			if all[i].end == all[i].start { // the scanner did not go back to fill in the length
				all[i].end = end
			}
		}
	}
	name := make([]byte, 7) // of the protocol's first part
	if len(all) == 0 {
		return nil
	} else if _, err := src.ReadAt(name, all[0].start+8); err != nil || string(name) != "Config\x00" {
		return nil
	}
	return all
}

// Recognises reports whether src is such a file.
func Recognises(src reading.Source) bool { return measurements(src) != nil }

// Open returns the last measurement. Those before it are adjustments, of which the noise is used.
func Open(src reading.Source) (*array.Array, error) {
	all := measurements(src)
	if all == nil {
		return nil, reading.ErrDamaged
	}
	return &array.Array{Complex: true, Readouts: func() (*scan.Scan, error) {
		s, end := &scan.Scan{}, int64(0)
		for i, m := range all {
			if m.start < end {
				return nil, fmt.Errorf("%w: its measurements overlap", reading.ErrDamaged)
			}
			if err := m.read(src, s, i == len(all)-1); err != nil {
				return nil, err
			}
			end = m.end
		}
		return s, nil
	}}, nil
}

func (m measurement) read(src reading.Source, s *scan.Scan, last bool) error {
	var raw [4]byte
	if _, err := src.ReadAt(raw[:], m.start); err != nil {
		return err
	}
	size := int64(le.Uint32(raw[:]))
	if size > min(maxProtocol, src.Size-m.start) {
		return reading.ErrDamaged
	}
	if last {
		text := make([]byte, size)
		if _, err := src.ReadAt(text, m.start); err != nil {
			return err
		}
		if err := protocol(text).describe(s); err != nil {
			return err
		}
	}
	return m.readouts(src, m.start+size, s, last)
}

type protocol string

var (
	oversampling = regexp.MustCompile(`^">\s*\{\s*(?:<Precision>\s*\d+\s+)?([\d.]+)`)
	// The interpreter of Pulseq files leaves the protocol, and often the counters, as they are for any sequence.
	pulseq = regexp.MustCompile(`tSequenceFileName\s*=[^\n]*(?i:pulseq)`)
)

// number returns the value of a line "name = value", or 0, which the scanner leaves out.
func (p protocol) number(name string) float64 {
	for rest, found := string(p), true; found; {
		if _, rest, found = strings.Cut(rest, "\n"+name); found {
			if fields := strings.Fields(rest[:min(len(rest), 100)]); len(fields) > 1 && fields[0] == "=" {
				if whole, err := strconv.ParseInt(fields[1], 0, 32); err == nil {
					return float64(max(whole, 0))
				} else if v, _ := strconv.ParseFloat(fields[1], 64); v > 0 && v < 1e5 {
					return v
				}
				return 0
			}
		}
	}
	return 0
}

func (p protocol) describe(s *scan.Scan) error {
	const cartesian, separate = 1, 4
	if p.number("sKSpace.ucTrajectory") > cartesian {
		return errors.New("its trajectory is radial, spiral or BLADE: non-Cartesian data are not supported")
	}
	if p.number("sSliceAcceleration.lMultiBandFactor") > 1 {
		return scan.ErrMultiband
	}
	s.Field.Oversampling = 2
	_, after, _ := strings.Cut(string(p), `"flReadoutOSFactor`)
	if match := oversampling.FindStringSubmatch(after[:min(len(after), 200)]); match != nil {
		factor, _ := strconv.ParseFloat(match[1], 64)
		s.Field.Oversampling = min(max(factor, 1), 16)
	}
	s.Field.Read = p.number("sSliceArray.asSlice[0].dReadoutFOV") * s.Field.Oversampling
	s.Field.Phase = p.number("sSliceArray.asSlice[0].dPhaseFOV") * (1 + p.number("sKSpace.dPhaseOversamplingForDialog"))
	s.Field.Thickness = p.number("sSliceArray.asSlice[0].dThickness") * (1 + p.number("sKSpace.dSliceOversamplingForDialog"))
	s.Separate = p.number("sPat.ucRefScanMode") == separate
	s.Unlabelled = pulseq.MatchString(string(p))
	return nil
}
