package field

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

// A sheet is a field as one grey picture, from 0 to 1, that any lossless format of 8 bits or more can hold:
//
//   - in the first row, the bits of the signature, as black and white;
//   - in the second, the bytes of the header, as 255ths;
//   - the map, whose labels are 255ths too;
//   - the kernels, row by row in cells of one size. Each is scaled to its peak, and all are raised by a level for zero if any is negative.
const (
	signature = "\xa5PSFMAP\x5a"
	version   = 1
	firstRows = 2
)

type header struct {
	Version                     uint8
	Width, Height, Across, Down uint32 // of the picture, and of the map
	Kernels                     uint16
	RadiusX, RadiusY, InOneRow  uint16
	Zero                        uint8
	Checksum                    uint32 // of the header, with 0 here, and the labels
}

func (h header) bytes() []byte {
	b, _ := binary.Append(nil, binary.BigEndian, h) // it has a fixed size
	return b
}

func (h header) checksum(labels []uint8) uint32 {
	h.Checksum = 0
	return crc32.ChecksumIEEE(append(h.bytes(), labels...))
}

// cell returns where a kernel lies.
func (h header) cell(i int) image.Rectangle {
	size := image.Pt(2*int(h.RadiusX)+1, 2*int(h.RadiusY)+1)
	return image.Rectangle{Max: size}.Add(image.Pt(i%int(h.InOneRow)*size.X, firstRows+int(h.Down)+i/int(h.InOneRow)*size.Y))
}

func (h header) size() image.Point {
	return image.Pt(max(8*len(signature), int(h.Across), h.cell(int(h.InOneRow)-1).Max.X), h.cell(int(h.Kernels)-1).Max.Y)
}

func signatureBit(i int) float32 { return float32(signature[i/8] >> (7 - i%8) & 1) }

// Sheet returns the field as it is stored.
func (f *Field) Sheet() *grid.Grid {
	radius := f.Radius()
	h := header{
		Version: version, Width: uint32(f.Size.X), Height: uint32(f.Size.Y), Across: uint32(f.Cells.X), Down: uint32(f.Cells.Y),
		Kernels: uint16(len(f.Kernels)), RadiusX: uint16(radius.X), RadiusY: uint16(radius.Y), InOneRow: uint16(min(len(f.Kernels), f.Cells.X)),
	}
	if slices.ContainsFunc(f.Kernels, func(k *grid.Grid) bool { return slices.Min(k.Re) < 0 }) {
		h.Zero = 127
	}
	h.Checksum = h.checksum(f.Labels)
	sheet, zero := grid.New(1, 1, h.size().Y, h.size().X), float32(h.Zero)/255
	for i := range 8 * len(signature) {
		sheet.Re[i] = signatureBit(i)
	}
	for i, b := range h.bytes() {
		sheet.Re[sheet.Cols+i] = float32(b) / 255
	}
	for i, label := range f.Labels {
		sheet.Re[(firstRows+i/f.Cells.X)*sheet.Cols+i%f.Cells.X] = float32(label) / 255
	}
	vec.Fill(sheet.Re[h.cell(0).Min.Y*sheet.Cols:], zero)
	for i, k := range f.Kernels {
		corner := h.cell(i).Min.Add(radius).Sub(image.Pt(k.Cols/2, k.Rows/2))
		scale := (1 - zero) / slices.Max(k.Re)
		if least := slices.Min(k.Re); least < 0 {
			scale = min(scale, -zero/least)
		}
		for j, value := range k.Re {
			sheet.Re[(corner.Y+j/k.Cols)*sheet.Cols+corner.X+j%k.Cols] = min(max(zero+scale*value, 0), 1)
		}
	}
	return sheet
}

// IsSheet reports whether g, which may be nil, has the signature. It still does after lossy compression, which FromSheet refuses.
func IsSheet(g *grid.Grid) bool {
	if g == nil || g.Cols < 8*len(signature) || g.Rows <= firstRows {
		return false
	}
	for i, value := range g.Re[:8*len(signature)] {
		if !(math.Abs(float64(value-signatureBit(i))) < 0.5) {
			return false
		}
	}
	return true
}

var errDamaged = errors.New("it is a varying blur that has been changed or compressed: save it again, as .tif, .npy or .png")

// FromSheet undoes Sheet, given a grid for which IsSheet holds.
func FromSheet(g *grid.Grid) (*Field, error) {
	bytesAt := func(row, n int) (b []byte) {
		for _, value := range g.Re[row*g.Cols:][:n] {
			b = append(b, byte(math.Round(255*float64(value))))
		}
		return b
	}
	var h header
	if _, err := binary.Decode(bytesAt(1, binary.Size(h)), binary.BigEndian, &h); err != nil {
		return nil, err
	}
	intact := true
	for i := range 8 * len(signature) {
		intact = intact && g.Re[i] == signatureBit(i)
	}
	if intact && h.Version > version {
		return nil, fmt.Errorf("it is a varying blur of version %d, and this release reads version %d: a newer release may open it", h.Version, version)
	}
	if min(h.Width, h.Height, h.Across, h.Down) == 0 || min(h.Kernels, h.InOneRow) == 0 || h.size() != image.Pt(g.Cols, g.Rows) || 2*int(max(h.RadiusX, h.RadiusY)) >= psf.MaxSide ||
		!intact || g.Frames*g.Channels > 1 || g.Im != nil || !vec.Finite(g.Re) {
		return nil, errDamaged
	}
	f := &Field{Size: image.Pt(int(h.Width), int(h.Height)), Cells: image.Pt(int(h.Across), int(h.Down))}
	for row := range f.Cells.Y {
		f.Labels = append(f.Labels, bytesAt(firstRows+row, f.Cells.X)...)
	}
	if h.Checksum != h.checksum(f.Labels) || int(slices.Max(f.Labels)) >= int(h.Kernels) {
		return nil, errDamaged
	}
	for i := range int(h.Kernels) {
		k, sum := g.Crop(h.cell(i)), float32(0)
		for j := range k.Re {
			if k.Re[j] -= float32(h.Zero) / 255; math.Abs(float64(k.Re[j])) < 1e-6 {
				k.Re[j] = 0
			}
			sum += k.Re[j]
		}
		if sum <= 0 {
			return nil, errDamaged
		}
		f.Kernels = append(f.Kernels, psf.Tidy(k))
	}
	return f, nil
}
