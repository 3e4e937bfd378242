package linop

import (
	"image"
	"math"
	"slices"

	"resolvent/recon/internal/vec"
)

// Radon sums a plane along parallel lines, one pixel apart, at each of several angles. The lines at angle θ lie at
// x·cos θ + y·sin θ = line − (lines − 1)/2, with x to the right of the plane's centre and y above it.
// A line interpolates between the two pixels it passes in each row or column, which is Joseph's method.
type Radon struct {
	shape Shape
	lines int
	views []view
	bound float32

	// The call in progress.
	y, patch        []float32
	area            image.Rectangle
	parts           int
	project, gather vec.Job
}

// view is one angle. Places are counted in lines, in fixed point, so that a pixel's weights never depend on the area.
type view struct {
	origin, right, down int64   // the place of the first pixel, and the steps to the next
	reach               int64   // a pixel's weight falls to zero at this distance
	slope               float32 // and this fast
}

const (
	fractionBits = 32
	oneLine      = 1 << fractionBits
)

// NewRadon takes the angles in radians. Its result has a row of lines for each.
func NewRadon(rows, cols, lines int, angles []float64) *Radon {
	r := &Radon{shape: Shape{Planes: 1, Rows: rows, Cols: cols}, lines: lines}
	fixed := func(x float64) int64 { return int64(math.Round(x * oneLine)) }
	for _, angle := range angles {
		sin, cos := math.Sincos(angle)
		reach := max(math.Abs(sin), math.Abs(cos))
		r.views = append(r.views, view{
			origin: fixed((float64(lines-1) - float64(cols-1)*cos + float64(rows-1)*sin) / 2), right: fixed(cos), down: fixed(-sin),
			reach: fixed(reach), slope: float32(1 / (reach * reach * oneLine)),
		})
	}
	r.project, r.gather = vec.Func(r.projectPart), vec.Func(r.gatherPart)
	return r
}

func (v view) place(row, col int) int64 { return v.origin + int64(row)*v.down + int64(col)*v.right }

// split returns the line before a place, and the weights of that line and the next, over the slope.
func split(place, reach int64) (line int, near, far float32) {
	past := place & (oneLine - 1)
	return int(place >> fractionBits), float32(max(reach-past, 0)), float32(max(reach-oneLine+past, 0))
}

// Footprint returns a pixel's weights in a line of the view and in the next. Either line may lie beyond the detector.
func (r *Radon) Footprint(view, row, col int) (line int, near, far float32) {
	v := &r.views[view]
	line, near, far = split(v.place(row, col), v.reach)
	return line, near * v.slope, far * v.slope
}

// Shadow returns the range of the view's lines that may cross the area.
func (r *Radon) Shadow(view int, area image.Rectangle) (from, to int) {
	v := &r.views[view]
	first, right, down := v.place(area.Min.Y, area.Min.X), int64(area.Dx()-1)*v.right, int64(area.Dy()-1)*v.down
	from, to = int((first+min(right, 0)+min(down, 0))>>fractionBits), int((first+max(right, 0)+max(down, 0))>>fractionBits)+2
	return min(max(from, 0), r.lines), min(max(to, 0), r.lines)
}

// AddFrom implements Local.
func (r *Radon) AddFrom(y, patch []float32, area image.Rectangle) {
	r.run(r.project, len(r.views), y, patch, area)
}

// AdjointOn implements Local.
func (r *Radon) AdjointOn(patch, y []float32, area image.Rectangle) {
	r.run(r.gather, area.Dy(), y, patch, area)
}

// run shares out the job's items only where that is worth waking a thread for.
func (r *Radon) run(job vec.Job, items int, y, patch []float32, area image.Rectangle) {
	r.y, r.patch, r.area = y, patch, area
	r.parts = min(items, 1+area.Dx()*area.Dy()*len(r.views)>>17)
	vec.Parallel(r.parts, job)
}

func (r *Radon) projectPart(_, part int) {
	for i := part * len(r.views) / r.parts; i < (part+1)*len(r.views)/r.parts; i++ {
		for row := range r.area.Dy() {
			v := &r.views[i]
			v.spread(vec.Part(r.y, i, r.lines), vec.Part(r.patch, row, r.area.Dx()), v.place(r.area.Min.Y+row, r.area.Min.X))
		}
	}
}

func (r *Radon) gatherPart(_, part int) {
	for row := part * r.area.Dy() / r.parts; row < (part+1)*r.area.Dy()/r.parts; row++ {
		pixels := vec.Part(r.patch, row, r.area.Dx())
		clear(pixels)
		for i := range r.views {
			v := &r.views[i]
			v.collect(pixels, vec.Part(r.y, i, r.lines), v.place(r.area.Min.Y+row, r.area.Min.X))
		}
	}
}

// spread adds a row of pixels, the first of them at place, to the lines.
func (v *view) spread(lines, pixels []float32, place int64) {
	right, reach, slope := v.right, v.reach, v.slope
	for i, value := range pixels {
		if value == 0 {
			continue
		}
		line, near, far := split(place+int64(i)*right, reach)
		value *= slope
		if uint(line) < uint(len(lines)) {
			lines[line] += near * value
		}
		if line++; uint(line) < uint(len(lines)) {
			lines[line] += far * value
		}
	}
}

// collect is the adjoint of spread.
func (v *view) collect(pixels, lines []float32, place int64) {
	right, reach, slope := v.right, v.reach, v.slope
	for i := range pixels {
		line, near, far := split(place, reach)
		var sum float32
		if uint(line) < uint(len(lines)) {
			sum = near * lines[line]
		}
		if line++; uint(line) < uint(len(lines)) {
			sum += far * lines[line]
		}
		pixels[i] += slope * sum
		place += right
	}
}

// Domain implements Operator.
func (r *Radon) Domain() Shape { return r.shape }

// Len implements Operator.
func (r *Radon) Len() int { return len(r.views) * r.lines }

// Forward implements Operator.
func (r *Radon) Forward(dst, x []float32) {
	clear(dst)
	r.AddFrom(dst, x, r.shape.Bounds())
}

// Adjoint implements Operator.
func (r *Radon) Adjoint(dst, y []float32) { r.AdjointOn(dst, y, r.shape.Bounds()) }

// Bound is the largest row sum of the normal operator, which has no negative entry.
func (r *Radon) Bound() float32 {
	if r.bound == 0 {
		x, y := make([]float32, r.shape.Len()), make([]float32, r.Len())
		vec.Fill(x, 1)
		r.Forward(y, x)
		r.Adjoint(x, y)
		r.bound = slices.Max(x)
	}
	return r.bound
}
