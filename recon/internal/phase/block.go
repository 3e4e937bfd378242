package phase

import (
	"image"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// The frame W is one level of the undecimated Haar transform. Each square of 2 × 2 pixels is a position, with an average
// and three details. Squares overlap the image's edge, so that every pixel lies in four and WWᵀ = I.
const bands = 4

// haar turns a square's pixels into its coefficients, and those into their shares of the pixels.
func haar(a, b, c, d float32) (_, _, _, _ float32) {
	return (a + b + c + d) / 4, (a - b + c - d) / 4, (a + b - c - d) / 4, (a - b - c + d) / 4
}

// block is the coefficients of a rectangle of positions.
type block struct {
	area    image.Rectangle // their pixels: a row and a column more
	support []float32       // of those
	// x is laid out by band and then position. Steps is the inverse metric, and zero where the support hides a position.
	x, steps []float32
}

// maxBlock is more positions than any image has.
const maxBlock = 1 << 25

// newBlocks cuts the positions into runs of about size: parts of a row, or whole rows. It leaves out what the support hides.
func newBlocks(s *shot, size int) (blocks []*block) {
	height := max(1, size/s.Cols)
	for top := -1; top < s.Rows; top += height {
		strip := image.Rect(0, top, s.Cols, top+height+1)
		object := s.extent(strip.Intersect(s.Bounds()))
		if object.Empty() {
			continue
		}
		area, width := object.Inset(-1), object.Dx()+1
		area.Min.Y, area.Max.Y = max(area.Min.Y, strip.Min.Y), min(area.Max.Y, strip.Max.Y)
		parts := max(1, (width+size/2)/size)
		for part := range parts {
			b := &block{area: image.Rect(area.Min.X+part*width/parts, area.Min.Y, area.Min.X+(part+1)*width/parts+1, area.Max.Y)}
			b.support, b.x, b.steps = b.cut(s.support, s.Shape), make([]float32, bands*b.positions()), make([]float32, bands*b.positions())
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// extent returns the least rectangle that holds the support within area.
func (s *shot) extent(area image.Rectangle) (extent image.Rectangle) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if s.support[y*s.Cols+x] != 0 {
				extent = extent.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return extent
}

func (b *block) positions() int { return (b.area.Dx() - 1) * (b.area.Dy() - 1) }

// eachPosition gives the indices, in a patch of the area, of a position's upper and lower left pixel.
func (b *block) eachPosition(visit func(position, top, bottom int)) {
	width := b.area.Dx()
	for row := range b.area.Dy() - 1 {
		for col := range width - 1 {
			visit(row*(width-1)+col, row*width+col, (row+1)*width+col)
		}
	}
}

// hidden reports whether the support has none of a position's pixels. Such positions are the paper's set E.
func (b *block) hidden(top, bottom int) bool {
	return b.support[top]+b.support[top+1]+b.support[bottom]+b.support[bottom+1] == 0
}

// eachRow visits the area's rows in a patch and in a plane of that shape.
func (b *block) eachRow(patch, plane []float32, shape linop.Shape, visit func(patch, plane []float32)) {
	inside := b.area.Intersect(shape.Bounds())
	for y := inside.Min.Y; y < inside.Max.Y; y++ {
		visit(patch[(y-b.area.Min.Y)*b.area.Dx()+inside.Min.X-b.area.Min.X:][:inside.Dx()], plane[y*shape.Cols+inside.Min.X:][:inside.Dx()])
	}
}

// cut returns the area's patch of plane, with zeros beyond that.
func (b *block) cut(plane []float32, shape linop.Shape) []float32 {
	patch := make([]float32, b.area.Dx()*b.area.Dy())
	b.eachRow(patch, plane, shape, func(patch, plane []float32) { copy(patch, plane) })
	return patch
}

// synthesise sets patch to the block's part of W times x, within the support.
func (b *block) synthesise(patch, x []float32) {
	n := b.positions()
	clear(patch)
	b.eachPosition(func(i, top, bottom int) {
		p, q, r, s := haar(x[i], x[n+i], x[2*n+i], x[3*n+i])
		patch[top] += p
		patch[top+1] += q
		patch[bottom] += r
		patch[bottom+1] += s
	})
	vec.Mul(patch, patch, b.support)
}

// analyse is the adjoint of synthesise. It destroys patch.
func (b *block) analyse(x, patch []float32) {
	n := b.positions()
	vec.Mul(patch, patch, b.support)
	b.eachPosition(func(i, top, bottom int) {
		x[i], x[n+i], x[2*n+i], x[3*n+i] = haar(patch[top], patch[top+1], patch[bottom], patch[bottom+1])
	})
}
