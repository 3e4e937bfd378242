package picture

import "image"

// smallest is the side below which a level is not halved again.
const smallest = 64

// pyramid is one frame at full size, at half size, and so on.
type pyramid []*image.RGBA

func newPyramid(size image.Point) pyramid {
	levels := pyramid{image.NewRGBA(image.Rectangle{Max: size})}
	for max(size.X, size.Y) > smallest {
		size = halveUp(size)
		levels = append(levels, image.NewRGBA(image.Rectangle{Max: size}))
	}
	return levels
}

// update carries a change in an area of the full-size level through the smaller ones.
func (levels pyramid) update(area image.Rectangle) {
	for i := 1; i < len(levels); i++ {
		area = image.Rectangle{Min: area.Min.Div(2), Max: halveUp(area.Max)}
		shrink(levels[i], area, levels[i-1])
	}
}

// shrink fills an area of dst with the means of src's 2 × 2 blocks.
func shrink(dst *image.RGBA, area image.Rectangle, src *image.RGBA) {
	last := src.Rect.Max.Sub(image.Pt(1, 1))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		out, upper, lower := row(dst, y), row(src, 2*y), row(src, min(2*y+1, last.Y))
		for x := area.Min.X; x < area.Max.X; x++ {
			left, right := 4*2*x, 4*min(2*x+1, last.X)
			for c := range 4 {
				sum := int(upper[left+c]) + int(upper[right+c]) + int(lower[left+c]) + int(lower[right+c])
				out[4*x+c] = uint8((sum + 2) / 4)
			}
		}
	}
}

func halveUp(p image.Point) image.Point { return p.Add(image.Pt(1, 1)).Div(2) }

func row(m *image.RGBA, y int) []uint8 { return m.Pix[y*m.Stride : (y+1)*m.Stride] }
