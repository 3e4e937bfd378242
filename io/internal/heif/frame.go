package heif

import (
	"encoding/binary"
	"fmt"
	"image"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
)

// format is what a coded picture's header says of its samples.
type format struct {
	cols, rows int
	depth      int
	span       image.Point // the pixels that share a chroma sample; zero for grey
	meta.CICP
}

// spans are by chroma_format_idc of HEVC. dav1d numbers its layouts alike.
var spans = [4]image.Point{{}, {2, 2}, {2, 1}, {1, 1}}

func (f format) planes() int { return 1 + 2*min(f.span.X, 1) }

func (f format) planeSize(plane int) (cols, rows int) {
	if plane == 0 {
		return f.cols, f.rows
	}
	return (f.cols + f.span.X - 1) / f.span.X, (f.rows + f.span.Y - 1) / f.span.Y
}

func (f format) sampleBytes() int { return (f.depth + 7) / 8 }

// frame is a decoded picture: luma, and two planes of chroma unless it is grey.
type frame struct {
	format
	samples [3][]uint16
	coded   format // before a decoder deepened the samples or interpolated the chroma
}

func newFrame(f format) *frame {
	m := &frame{format: f}
	for plane := range f.planes() {
		cols, rows := f.planeSize(plane)
		m.samples[plane] = make([]uint16, cols*rows)
	}
	return m
}

// setPlane copies a decoder's samples, which are little-endian where they take two bytes.
func (m *frame) setPlane(plane int, raw []byte, stride int) {
	cols, rows := m.planeSize(plane)
	for row := range rows {
		from, to := raw[row*stride:], m.samples[plane][row*cols:][:cols]
		for col := range to {
			if m.depth > 8 {
				to[col] = binary.LittleEndian.Uint16(from[2*col:])
			} else {
				to[col] = uint16(from[col])
			}
		}
	}
}

// paste copies as much of a tile as fits.
func (m *frame) paste(tile *frame, at image.Point) {
	for plane := range m.planes() {
		if plane == 1 {
			at = image.Pt(at.X/m.span.X, at.Y/m.span.Y)
		}
		cols, rows := m.planeSize(plane)
		tileCols, tileRows := tile.planeSize(plane)
		for row := range min(tileRows, rows-at.Y) {
			copy(m.samples[plane][(at.Y+row)*cols:][at.X:cols], tile.samples[plane][row*tileCols:][:tileCols])
		}
	}
}

// Matrix coefficients of ITU-T H.273 that need a name.
const (
	identity    = 0 // the planes are green, blue and red
	unspecified = 2
)

var matrices = map[int]raster.Matrix{
	1: {Red: 0.2126, Blue: 0.0722}, unspecified: raster.BT601, 4: {Red: 0.30, Blue: 0.11}, 5: raster.BT601, 6: raster.BT601,
	7: {Red: 0.212, Blue: 0.087}, 9: {Red: 0.2627, Blue: 0.0593},
}

// picture converts to grey or RGB.
func (m *frame) picture() (*raster.Picture, error) {
	levels, depth := raster.LevelsOf(m.depth, m.FullRange), 8*m.coded.sampleBytes()
	if m.planes() == 1 || m.Matrix == identity && m.span == spans[3] {
		p := raster.New(1, m.planes(), m.rows, m.cols, depth, false)
		for plane := range m.planes() {
			levels.Scale(p.Grid.Plane(0, (plane+1)%m.planes()), m.samples[plane])
		}
		return p, nil
	}
	matrix, known := matrices[m.Matrix]
	if !known {
		return nil, unsupported(fmt.Sprintf("its colours are coded with matrix %d of H.273", m.Matrix))
	}
	chromaCols, _ := m.planeSize(1)
	p := raster.YCbCr[uint16]{
		Y: m.samples[0], Cb: m.samples[1], Cr: m.samples[2], YStride: m.cols, CStride: chromaCols, Rows: m.rows, Cols: m.cols, Span: m.span,
	}.Picture(levels, matrix)
	p.Depth = depth
	return p, nil
}
