package deblur

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"image"
	"slices"

	"resolvent/recon/internal/field"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

var maskParam = param.Param{
	Name: "mask", Title: "Mask", Kind: param.Grid, Advanced: true,
	Help: "A picture of any size that is stretched over this one. White says sharpen here, black says leave this, and middle grey is automatic.",
}

// mask is where the user wants the picture sharpened.
type mask struct {
	size, cells image.Point // of the picture, and of the mask
	hints       []float32   // from −1, leave this, to 1, sharpen here
}

// newMask returns nil if there is none, or if it says nothing.
func newMask(values param.Values, size image.Point) (*mask, error) {
	const greyWithin = 0.01 // 8 bits have no ½
	g := values.Grids[maskParam.Name]
	if g == nil {
		return nil, nil
	}
	if g.Frames > 1 || g.Im != nil {
		return nil, &param.Error{Name: maskParam.Name, Reason: "a mask must be one real picture, not a stack or complex"}
	}
	if i := slices.IndexFunc(g.Re, func(value float32) bool { return !(value > -greyWithin && value < 1+greyWithin) }); i >= 0 {
		return nil, &param.Error{Name: maskParam.Name, Reason: fmt.Sprintf("a mask runs from 0 for black to 1 for white, and this one holds %g", g.Re[i])}
	}
	m := &mask{size: size, cells: image.Pt(g.Cols, g.Rows), hints: make([]float32, g.Rows*g.Cols)}
	for channel := range g.Channels {
		vec.Add(m.hints, 1, g.Plane(0, channel))
	}
	grey := true
	for i, sum := range m.hints {
		if m.hints[i] = min(max(2*sum/float32(g.Channels)-1, -1), 1); max(m.hints[i], -m.hints[i]) < 2*greyWithin {
			m.hints[i] = 0
		}
		grey = grey && m.hints[i] == 0
	}
	if grey {
		return nil, nil
	}
	return m, nil
}

// asks reports whether the mask, which may be nil, wants any part sharpened.
func (m *mask) asks() bool { return m != nil && slices.Max(m.hints) > 0 }

// row fills a line with the hints for a row of the picture, from column left on.
func (m *mask) row(line []float32, row, left int) {
	field.Interpolate(line, m.size, m.cells, row, left, func(cell int) float32 { return m.hints[cell] })
}

// at returns the hint for one pixel. The mask may be nil.
func (m *mask) at(p image.Point) float32 {
	var hint [1]float32
	if m != nil {
		m.row(hint[:], p.Y, p.X)
	}
	return hint[0]
}

// digest stands for the mask, which may be nil, in a key. A brush changes a grid in place.
func (m *mask) digest() (sum [sha256.Size]byte) {
	if m != nil {
		bytes, _ := binary.Append(fmt.Append(nil, m.cells), binary.LittleEndian, m.hints) // floats have a fixed size
		sum = sha256.Sum256(bytes)
	}
	return sum
}
