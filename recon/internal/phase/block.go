package phase

import (
	"image"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// block is the unknowns of a rectangle of positions.
type block struct {
	*basis
	area    image.Rectangle // their pixels
	support []float32       // of those
	// x is laid out by band and then position. Steps is the inverse metric, and zero where the support hides a position.
	x, steps []float32
}

// maxBlock is more positions than any image has.
const maxBlock = 1 << 25

// newBlocks cuts the positions into runs of about size: parts of a row, or whole rows. It leaves out what the support hides.
func newBlocks(s *measurement, w *basis, size int) (blocks []*block) {
	height := max(1, size/s.Cols)
	for top := -w.overlap; top < s.Rows; top += height {
		strip := image.Rect(0, top, s.Cols, top+height+w.overlap)
		object := s.extent(strip.Intersect(s.Bounds()))
		if object.Empty() {
			continue
		}
		area, width := object.Inset(-w.overlap), object.Dx()+w.overlap
		area.Min.Y, area.Max.Y = max(area.Min.Y, strip.Min.Y), min(area.Max.Y, strip.Max.Y)
		parts := max(1, (width+size/2)/size)
		for part := range parts {
			b := &block{basis: w, area: image.Rect(area.Min.X+part*width/parts, area.Min.Y, area.Min.X+(part+1)*width/parts+w.overlap, area.Max.Y)}
			b.support, b.x, b.steps = b.cut(s.support, s.Shape), make([]float32, w.bands*b.positions()), make([]float32, w.bands*b.positions())
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// extent returns the least rectangle that holds the support within area.
func (s *measurement) extent(area image.Rectangle) (extent image.Rectangle) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if s.support[y*s.Cols+x] != 0 {
				extent = extent.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return extent
}

func (b *block) positions() int { return (b.area.Dx() - b.overlap) * (b.area.Dy() - b.overlap) }

// eachPosition gives the indices, in a patch of the area, of a position's upper and lower left pixel.
func (b *block) eachPosition(visit func(position, top, bottom int)) {
	width := b.area.Dx()
	for row := range b.area.Dy() - b.overlap {
		for col := range width - b.overlap {
			visit(row*(width-b.overlap)+col, row*width+col, (row+b.overlap)*width+col)
		}
	}
}

// hidden reports whether the support has none of a position's pixels. Such positions are the paper's set E.
func (b *block) hidden(top, bottom int) bool {
	return b.support[top]+b.support[top+b.overlap]+b.support[bottom]+b.support[bottom+b.overlap] == 0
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
	b.toPixels(b, patch, x)
	vec.Mul(patch, patch, b.support)
}

// analyse is the adjoint of synthesise. It destroys patch.
func (b *block) analyse(x, patch []float32) {
	vec.Mul(patch, patch, b.support)
	b.fromPixels(b, x, patch)
}
