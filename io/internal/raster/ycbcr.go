package raster

import "image"

// chromaSpans is how many pixels share a chroma sample, across and down.
var chromaSpans = map[image.YCbCrSubsampleRatio]image.Point{
	image.YCbCrSubsampleRatio444: {1, 1},
	image.YCbCrSubsampleRatio422: {2, 1},
	image.YCbCrSubsampleRatio420: {2, 2},
	image.YCbCrSubsampleRatio440: {1, 2},
	image.YCbCrSubsampleRatio411: {4, 1},
	image.YCbCrSubsampleRatio410: {4, 2},
}

// Levels are the stored numbers that mean black and white, and the distance from grey to the strongest colour.
type Levels struct{ black, white, chroma float32 }

// The levels of JPEG, and those of video and WebP.
var (
	FullLevels  = Levels{0, 255, 127.5}
	VideoLevels = Levels{16, 235, 112}
)

// FromYCbCr converts as ITU-R BT.601 defines. It interpolates the chroma, which the standard library
// repeats in blocks whose edges deblurring would sharpen.
func FromYCbCr(m *image.YCbCr, levels Levels) *Picture {
	rows, cols, span := m.Rect.Dy(), m.Rect.Dx(), chromaSpans[m.SubsampleRatio]
	p := New(1, 3, rows, cols, 8, false)
	luma, chroma := 1/(levels.white-levels.black), 0.5/levels.chroma
	red, green, blue := p.Grid.Plane(0, 0), p.Grid.Plane(0, 1), p.Grid.Plane(0, 2)
	across := taps(cols, span.X)
	cbRow, crRow := make([]float32, across[cols-1].next+1), make([]float32, across[cols-1].next+1)
	for row, down := range taps(rows, span.Y) {
		upper, lower := down.this*m.CStride, down.next*m.CStride
		for i := range cbRow {
			cbRow[i] = chroma * (down.mix(float32(m.Cb[upper+i]), float32(m.Cb[lower+i])) - 128)
			crRow[i] = chroma * (down.mix(float32(m.Cr[upper+i]), float32(m.Cr[lower+i])) - 128)
		}
		for col, t := range across {
			y, at := luma*(float32(m.Y[row*m.YStride+col])-levels.black), row*cols+col
			red[at], green[at], blue[at] = RGB(y, t.mix(cbRow[t.this], cbRow[t.next]), t.mix(crRow[t.this], crRow[t.next]))
		}
	}
	return p
}

// RGB converts a brightness from 0 to 1 and colour differences from -0.5 to 0.5.
func RGB(y, cb, cr float32) (red, green, blue float32) {
	return unit(y + 1.402*cr), unit(y - 0.344136*cb - 0.714136*cr), unit(y + 1.772*cb)
}

// tap places a pixel between two chroma samples.
type tap struct {
	this, next int
	weight     float32 // of next
}

func (t tap) mix(this, next float32) float32 { return this + t.weight*(next-this) }

// taps places n pixels among samples that each sit in the middle of span pixels.
func taps(n, span int) []tap {
	all := make([]tap, n)
	for i := range all {
		at := max(0, (float64(i)+0.5)/float64(span)-0.5)
		all[i] = tap{int(at), min(int(at)+1, (n-1)/span), float32(at - float64(int(at)))}
	}
	return all
}

func unit(v float32) float32 {
	switch {
	case v < 0:
		return 0
	case v > 1:
		return 1
	}
	return v
}
