package tiff

import (
	"math"
	"slices"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
)

// decode reads the page into one frame. Each sample goes straight to its plane, and becomes grey or RGB there.
func (p page) decode(src reading.Source, into *raster.Picture, frame int) error {
	colours := into.Planes(frame)[:into.Grid.Channels]
	planes := slices.Clone(colours) // by sample; nil for one that is left out
	switch p.photometric {
	case palette:
		planes = planes[:1]
	case cmyk:
		planes = append(planes, make([]float32, p.rows*p.cols))
	}
	planes = append(planes, make([][]float32, p.samples)...)
	if p.hasAlpha() {
		planes = slices.Insert(planes, p.alphaSample, into.Alpha.Plane(frame, 0))
	}
	if err := p.readBlocks(src, planes[:p.samples]); err != nil {
		return err
	}
	if p.hasAlpha() && p.format == signed {
		scale(planes[p.alphaSample], 1/(math.Ldexp(1, p.bits-1)-1), 0)
	}
	switch {
	case p.photometric == whiteIsZero && p.format == signed:
		scale(planes[0], -1, -1)
	case p.photometric == whiteIsZero:
		scale(planes[0], -1, 1)
	case p.photometric == palette:
		table, _ := p.palette()
		n := len(table) / 3
		for i, v := range colours[0] {
			index := int(v*float32(n-1) + 0.5)
			colours[0][i], colours[1][i], colours[2][i] = table[index], table[n+index], table[2*n+index]
		}
	case p.photometric == cmyk:
		for _, ink := range colours {
			for i, black := range planes[3] {
				ink[i] = (1 - ink[i]) * (1 - black)
			}
		}
	case p.photometric == yCbCr && !p.jpegMakesRGB():
		grey := float32(0.5 / (1 - math.Ldexp(1, -p.bits)))
		for i, y := range colours[0] {
			colours[0][i], colours[1][i], colours[2][i] = raster.RGB(y, colours[1][i]-grey, colours[2][i]-grey)
		}
	}
	return nil
}

// palette returns all reds, then greens, then blues. Writers widen 8 bits to its 16 in three ways.
func (p page) palette() (table []float32, depth int) {
	entries := p.Ints(ifd.ColourMap)
	white, depth := int64(math.MaxUint16), 16
	for _, step := range []int64{257, 256, 1} {
		if !slices.ContainsFunc(entries, func(v int64) bool { return v%step != 0 || v/step > math.MaxUint8 }) {
			white, depth = step*math.MaxUint8, 8
			break
		}
	}
	for _, v := range entries {
		table = append(table, float32(v)/float32(white))
	}
	return table, depth
}

// showsCounts reports whether the page of a stack is counts behind a lookup table. Neighbours in such a table are alike,
// unlike those in the palette of a picture in colour.
func (p page) showsCounts() bool {
	if p.photometric != palette {
		return p.photometric == whiteIsZero
	}
	const smooth = 0.05 // the mean step from one entry to the next
	table, _ := p.palette()
	var steps float64
	for i := 1; i < len(table); i++ {
		steps += math.Abs(float64(table[i] - table[i-1]))
	}
	return steps < smooth*float64(len(table))
}

func (p page) noteLosses(picture *raster.Picture) {
	if p.photometric == cmyk {
		picture.Profile = nil
		picture.Note(raster.FromCMYK)
	}
	spare := p.samples - colourSamples[p.photometric]
	if p.hasAlpha() {
		spare--
	}
	if spare > 0 && p.photometric > blackIsZero {
		picture.Note("%d channel(s) besides colour and transparency were left out.", spare)
	}
}

func scale(values []float32, factor, offset float64) {
	for i, v := range values {
		values[i] = float32(float64(v)*factor + offset)
	}
}
