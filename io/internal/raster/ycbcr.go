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

// Levels are the stored numbers that mean black, white and no colour, and the distance from that to the strongest colour.
type Levels struct{ black, white, neutral, chroma float32 }

// The levels of JPEG, and those of video and WebP.
var (
	FullLevels  = LevelsOf(8, true)
	VideoLevels = LevelsOf(8, false)
)

// LevelsOf returns the levels of samples of so many bits, as ITU-T H.273 defines them.
func LevelsOf(depth int, fullRange bool) Levels {
	step := float32(int(1) << (depth - 8))
	if white := 256*step - 1; fullRange {
		return Levels{0, white, 128 * step, white / 2}
	}
	return Levels{16 * step, 235 * step, 128 * step, 112 * step}
}

// Scale converts samples that are not colour differences.
func (l Levels) Scale(dst []float32, samples []uint16) {
	for i, v := range samples {
		dst[i] = unit((float32(v) - l.black) / (l.white - l.black))
	}
}

// Matrix holds the shares of red and blue in the luma.
type Matrix struct{ Red, Blue float32 }

// BT601 is the matrix of JPEG and WebP.
var BT601 = Matrix{0.299, 0.114}

// YCbCr is a picture as luma and chroma.
type YCbCr[T uint8 | uint16] struct {
	Y, Cb, Cr        []T
	YStride, CStride int
	Rows, Cols       int
	Span             image.Point // the pixels that share a chroma sample
}

// FromYCbCr converts what a standard decoder returned.
func FromYCbCr(m *image.YCbCr, levels Levels) *Picture {
	return YCbCr[uint8]{m.Y, m.Cb, m.Cr, m.YStride, m.CStride, m.Rect.Dy(), m.Rect.Dx(), chromaSpans[m.SubsampleRatio]}.Picture(levels, BT601)
}

// Picture converts to RGB. It interpolates the chroma, which the standard library repeats in blocks whose edges deblurring would sharpen.
func (m YCbCr[T]) Picture(levels Levels, matrix Matrix) *Picture {
	p := New(1, 3, m.Rows, m.Cols, 8, false)
	p.HalfChroma = m.Span.X*m.Span.Y >= 4
	luma, chroma, weights := 1/(levels.white-levels.black), 0.5/levels.chroma, matrix.inverse()
	red, green, blue := p.Grid.Plane(0, 0), p.Grid.Plane(0, 1), p.Grid.Plane(0, 2)
	across := taps(m.Cols, m.Span.X)
	cbRow, crRow := make([]float32, across[m.Cols-1].next+1), make([]float32, across[m.Cols-1].next+1)
	for row, down := range taps(m.Rows, m.Span.Y) {
		upper, lower := down.this*m.CStride, down.next*m.CStride
		for i := range cbRow {
			cbRow[i] = chroma * (down.mix(float32(m.Cb[upper+i]), float32(m.Cb[lower+i])) - levels.neutral)
			crRow[i] = chroma * (down.mix(float32(m.Cr[upper+i]), float32(m.Cr[lower+i])) - levels.neutral)
		}
		for col, t := range across {
			y, at := luma*(float32(m.Y[row*m.YStride+col])-levels.black), row*m.Cols+col
			red[at], green[at], blue[at] = weights.rgb(y, t.mix(cbRow[t.this], cbRow[t.next]), t.mix(crRow[t.this], crRow[t.next]))
		}
	}
	return p
}

// chromaWeights say how much of each colour difference goes into each colour.
type chromaWeights struct{ crRed, cbGreen, crGreen, cbBlue float32 }

func (m Matrix) inverse() chromaWeights {
	crRed, cbBlue, green := 2*(1-m.Red), 2*(1-m.Blue), 1-m.Red-m.Blue
	return chromaWeights{crRed, -cbBlue * m.Blue / green, -crRed * m.Red / green, cbBlue}
}

func (w chromaWeights) rgb(y, cb, cr float32) (red, green, blue float32) {
	return unit(y + w.crRed*cr), unit(y + w.cbGreen*cb + w.crGreen*cr), unit(y + w.cbBlue*cb)
}

var bt601Weights = BT601.inverse()

// RGB converts a brightness from 0 to 1 and colour differences from -0.5 to 0.5, as BT.601 defines.
func RGB(y, cb, cr float32) (red, green, blue float32) { return bt601Weights.rgb(y, cb, cr) }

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

// unit clamps to 0..1.
func unit(v float32) float32 {
	switch {
	case v < 0:
		return 0
	case v > 1:
		return 1
	}
	return v
}
