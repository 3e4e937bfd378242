// Package ismrmrd reads the ISMRM Raw Data format: an XML header, and a record for each readout.
package ismrmrd

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"resolvent/io/internal/scan"
)

// Header holds the encodings of a scan, of which there is at least one. Nothing about the patient is read.
type Header struct {
	Encodings []Encoding `xml:"encoding"`

	pulseq bool
}

// Encoding is one way in which a scan samples k-space.
type Encoding struct {
	Encoded     space  `xml:"encodedSpace"`
	Recon       space  `xml:"reconSpace"`
	Lines       limit  `xml:"encodingLimits>kspace_encoding_step_1"`
	Partitions  limit  `xml:"encodingLimits>kspace_encoding_step_2"`
	Trajectory  string `xml:"trajectory"`
	Calibration string `xml:"parallelImaging>calibrationMode"`
	Multiband   uint16 `xml:"parallelImaging>multiband>multiband_factor"`
}

type space struct {
	Matrix triple[uint16]  `xml:"matrixSize"`
	Field  triple[float64] `xml:"fieldOfView_mm"`
}

type triple[T any] struct {
	X T `xml:"x"`
	Y T `xml:"y"`
	Z T `xml:"z"`
}

type limit struct {
	Centre uint16 `xml:"center"`
}

// ParseHeader reads the XML. Its error quotes none of it.
func ParseHeader(text string) (*Header, error) {
	all := Header{pulseq: strings.Contains(strings.ToLower(text), "pulseq")}
	decoder := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(text, "?")))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // what is read is ASCII
	if decoder.Decode(&all) != nil || len(all.Encodings) == 0 {
		return nil, errors.New("its ISMRMRD header is damaged, or describes no encoding")
	}
	return &all, nil
}

// Check refuses a scan that is not Cartesian, or not of one slice at a time.
func (h *Encoding) Check() error {
	if err := h.supported(); err != nil || !h.offGrid() {
		return err
	}
	return fmt.Errorf("its trajectory is %.20q: non-Cartesian data must come as acquisitions", strings.TrimSpace(h.Trajectory))
}

func (h *Encoding) supported() error {
	switch {
	case h.Multiband > 1:
		return scan.ErrMultiband
	case strings.EqualFold(strings.TrimSpace(h.Trajectory), "epi"):
		return errors.New("it is an echo-planar scan, which is not supported")
	}
	return nil
}

func (h *Encoding) offGrid() bool {
	trajectory := strings.TrimSpace(h.Trajectory)
	return trajectory != "" && !strings.EqualFold(trajectory, "cartesian")
}

// image returns the picture that the header asks for, with y down its rows.
func (h *Encoding) image() scan.Image {
	size, field := h.Recon.Matrix, h.Recon.Field
	if min(size.X, size.Y) < 2 {
		return scan.Image{}
	}
	return scan.Image{Matrix: [2]int{int(size.Y), int(size.X)}, Height: length(field.Y), Width: length(field.X)}
}

// length returns 0 for millimetres that no scanner has.
func length(mm float64) float64 {
	if mm > 1e-3 && mm < 1e5 {
		return mm
	}
	return 0
}

// Field returns the field of view.
func (h *Encoding) Field() scan.Field {
	encoded := h.Encoded.Field
	f := scan.Field{Read: length(encoded.X), Phase: length(encoded.Y), Thickness: length(encoded.Z)}
	if wanted := length(h.Recon.Field.X); wanted > 0 {
		f.Oversampling = f.Read / wanted
	}
	return f
}

// separate reports whether the calibration lines are a scan of their own.
func (h *Encoding) separate() bool {
	mode := strings.ToLower(strings.TrimSpace(h.Calibration))
	return mode == "separate" || mode == "external"
}
