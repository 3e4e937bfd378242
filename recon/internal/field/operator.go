package field

import (
	"image"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// windows returns the share of each kernel that has any in an area.
func (f *Field) windows(area image.Rectangle, arena *vec.Arena) (windows []linop.Window) {
	for _, label := range f.labelsIn(area) {
		w := linop.Window{PSF: f.Kernels[label], Shares: arena.Floats(area.Dx() * area.Dy())}
		for row := range area.Dy() {
			Interpolate(vec.Part(w.Shares, row, area.Dx()), f.Size, f.Cells, area.Min.Y+row, area.Min.X, func(cell int) float32 {
				if f.Labels[cell] == label {
					return 1
				}
				return 0
			})
		}
		windows = append(windows, w)
	}
	return windows
}

// Operator returns the blur of so many planes that cover an area, which may reach beyond the picture.
func (f *Field) Operator(area image.Rectangle, planes int, arena *vec.Arena) *linop.Varying {
	var blocks []linop.Block
	radius := f.Radius()
	rows, cols := cuts(area.Min.Y, area.Max.Y, f.Size.Y, f.Cells.Y, radius.Y), cuts(area.Min.X, area.Max.X, f.Size.X, f.Cells.X, radius.X)
	for y := range len(rows) - 1 {
		for x := range len(cols) - 1 {
			block := image.Rect(cols[x], rows[y], cols[x+1], rows[y+1])
			blocks = append(blocks, linop.Block{Area: block.Sub(area.Min), Windows: f.windows(block, arena)})
		}
	}
	return linop.NewVarying(blocks, linop.Shape{Planes: planes, Rows: area.Dy(), Cols: area.Dx()}, arena)
}

// cuts returns the borders of the blocks from first to end, along an axis of n pixels. A larger block wastes less on its frame,
// and a smaller one has fewer kernels. Between the centres of two cells it has the fewest.
func cuts(first, end, n, cells, radius int) []int {
	const usualBlock, leastCell = 104, 40
	longest, marks := max(usualBlock, 6*radius), []int{first}
	if spacing := (n + cells - 1) / cells; spacing >= leastCell && cells > 1 {
		longest = (spacing + spacing/(2*longest)) / (1 + spacing/(2*longest))
		for i := range cells {
			if centre := ((2*i+1)*n + cells) / (2 * cells); centre > first && centre < end {
				marks = append(marks, centre)
			}
		}
	}
	borders := []int{first}
	for _, mark := range append(marks[1:], end) {
		from := borders[len(borders)-1]
		for i, count := 1, (mark-from+longest-1)/longest; i <= count; i++ {
			borders = append(borders, from+i*(mark-from)/count)
		}
	}
	return borders
}
