package meta

import (
	"regexp"
	"slices"

	"resolvent/io/internal/ifd"
)

// Turn takes stored pixels to upright ones: first any transposition, then the flips.
type Turn struct{ Transpose, FlipX, FlipY bool }

// turns are by EXIF orientation, from 1.
var turns = []Turn{
	{}, {FlipX: true}, {FlipX: true, FlipY: true}, {FlipY: true},
	{Transpose: true}, {Transpose: true, FlipX: true}, {Transpose: true, FlipX: true, FlipY: true}, {Transpose: true, FlipY: true},
}

// Orientation returns the turn's number in EXIF.
func (t Turn) Orientation() int { return slices.Index(turns, t) + 1 }

// point moves a place in a picture that reaches from 0 to right and bottom.
func (t Turn) point(x, y, right, bottom float64) (float64, float64) {
	if t.Transpose {
		x, y, right, bottom = y, x, bottom, right
	}
	if t.FlipX {
		x = right - x
	}
	if t.FlipY {
		y = bottom - y
	}
	return x, y
}

var xmpOrientation = regexp.MustCompile(`(tiff:Orientation(?:\s*=\s*["']|>)\s*)[2-8]`)

// Upright makes d describe a picture, stored with this size, after its orientation of 2 to 8 has been applied.
// It names what holds positions and had to go.
func (d *Data) Upright(cols, rows int) (lost []string) {
	t := turns[d.Orientation-1]
	if t.Transpose {
		d.Resolution.X, d.Resolution.Y = d.Resolution.Y, d.Resolution.X
	}
	if d.GainMap != nil {
		turned := *d.GainMap
		if turned.Orientation = d.Orientation; t.Transpose {
			turned.Cols, turned.Rows = turned.Rows, turned.Cols
		}
		d.GainMap = &turned
	}
	d.Orientation, d.EXIF = 1, t.exif(d.Order, d.EXIF, cols, rows, &lost)
	if d.XMP != nil {
		var gone []string
		d.XMP, gone = t.xmp(xmpOrientation.ReplaceAll(d.XMP, []byte("${1}1")))
		lost = append(lost, gone...)
	}
	return lost
}

// Tags of EXIF that hold a point in pixels, followed in the first by a diameter or by a width and a height.
const (
	subjectArea     = 37396
	subjectLocation = 41492
)

// otherSide pairs the tags that a transposition exchanges: the size, and the resolution of the focal plane.
var otherSide = map[uint16]uint16{ifd.EXIFWidth: ifd.EXIFHeight, ifd.EXIFHeight: ifd.EXIFWidth, 41486: 41487, 41487: 41486}

func (t Turn) exif(order ifd.Order, fields []ifd.Field, cols, rows int, lost *[]string) (turned []ifd.Field) {
	for _, f := range fields {
		if other, ok := otherSide[f.Tag]; ok && t.Transpose {
			f.Tag = other
		}
		if f.Tag == subjectArea || f.Tag == subjectLocation {
			var v []uint32
			for pair := range slices.Chunk(f.Data[:len(f.Data)&^1], 2) {
				v = append(v, uint32(order.Uint16(pair)))
			}
			if f.Type != ifd.Short || len(v) < 2 || int(v[0]) >= cols || int(v[1]) >= rows {
				*lost = append(*lost, "subject's position")
				continue
			}
			x, y := t.point(float64(v[0]), float64(v[1]), float64(cols-1), float64(rows-1))
			if v[0], v[1] = uint32(x), uint32(y); len(v) == 4 && t.Transpose {
				v[2], v[3] = v[3], v[2]
			}
			f = ifd.Numbers(order, f.Tag, ifd.Short, v...)
		}
		if f.Fields = t.exif(order, f.Fields, cols, rows, lost); f.Fields != nil || f.Data != nil {
			turned = append(turned, f)
		}
	}
	return turned
}
