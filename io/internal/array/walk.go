package array

import (
	"io"
	"math"
	"slices"

	"resolvent/internal/pages"
	"resolvent/io/internal/stored"
)

// Gather returns count values, beginning at first, of the array with its axes in the given order, the slowest first.
// Axes of length 1 may be left out. Only the runs of the file that hold them are read. Im is nil for a real array.
func (a *Array) Gather(order []int, first, count int) (re, im []float32, err error) {
	strides, stride := make([]int, len(a.Shape)), 1
	for _, axis := range slices.Backward(order) {
		strides[axis] = stride
		stride *= a.Shape[axis]
	}
	parts := [2][]float32{pages.Floats(count)}
	if a.Complex {
		parts[1] = pages.Floats(count)
	}
	err = a.Walk(strides, first, first+count, func(part, start int, within []int, values []float32) {
		dst := parts[part]
		for i, v := range values {
			if at := start - first + within[i]; at >= 0 && at < len(dst) {
				dst[at] = v
			}
		}
	})
	return parts[0], parts[1], err
}

// Visitor takes a run of real (part 0) or imaginary parts. The place of values[i] is start + within[i].
type Visitor func(part, start int, within []int, values []float32)

// Walk visits the runs that have a place from low up to high. A value's place is the sum of its indices times strides.
func (a *Array) Walk(strides []int, low, high int, visit Visitor) error {
	order := a.stored()
	walkTile := func(t Tile) error {
		w := walker{Array: a, low: low, high: high, visit: visit}
		for i, axis := range slices.Backward(order) {
			w.origin += t.Origin[i] * strides[axis]
			w.steps = append(w.steps, step{t.Shape[i], strides[axis]})
		}
		return w.walk(t.Open)
	}
	var err error
	if a.Tiles != nil {
		err = a.Tiles(walkTile)
	} else {
		whole := Tile{Origin: make([]int, len(order)), Open: func() (io.ReaderAt, error) { return a.Data, nil }}
		for _, axis := range order {
			whole.Shape = append(whole.Shape, a.Shape[axis])
		}
		err = walkTile(whole)
	}
	if err != nil || a.Imag == nil {
		return err
	}
	second, err := a.Imag()
	if err != nil {
		return err
	}
	second.Unscaled = true
	return second.Walk(strides, low, high, func(_, start int, within []int, values []float32) { visit(1, start, within, values) })
}

// step is a stored axis: its length, and how far one move along it goes among the places.
type step struct{ length, stride int }

// walker goes through one tile.
type walker struct {
	*Array
	origin, low, high int
	steps             []step // from the fastest axis to the slowest
	visit             Visitor
}

func (w *walker) walk(open func() (io.ReaderAt, error)) error {
	total, steps := 1, w.steps
	for _, s := range steps {
		total *= s.length
	}
	if w.origin >= w.high || w.origin+place(total-1, steps) < w.low {
		return nil
	}
	data, err := open()
	if err != nil {
		return err
	}
	const shortRun, longRun = 1 << 12, 1 << 18 // so that short axes do not mean short reads
	within := []int{0}
	for ; len(steps) > 0 && len(within) < shortRun && (len(within) == 1 || len(within)*steps[0].length <= longRun); steps = steps[1:] {
		within = extend(within, steps[0])
	}
	raw, values := make([]byte, len(within)*w.ValueSize()), make([]float32, len(within))
	for run := range total / len(within) {
		start := w.origin + place(run, steps)
		if start >= w.high || start+within[len(within)-1] < w.low {
			continue
		}
		if n, err := data.ReadAt(raw, int64(run)*int64(len(raw))); n < len(raw) {
			return err
		}
		for part := range w.interleaved() {
			if !w.decode(values, raw[part*w.Number.Size:]) {
				return stored.ErrRange
			}
			w.visit(part, start, within, values)
		}
	}
	return nil
}

func (a *Array) decode(values []float32, raw []byte) (inRange bool) {
	inRange = a.Number.Decode(values, raw, a.interleaved())
	if depth := a.Number.Depth(); depth != stored.Float && (a.Unscaled || a.Complex) {
		top := float64(int(1)<<depth - 1)
		for i, v := range values {
			values[i] = float32(math.Round(float64(v) * top))
		}
	}
	return inRange
}

// extend repeats places along one more axis.
func extend(places []int, s step) []int {
	all := make([]int, 0, len(places)*s.length)
	for i := range s.length {
		for _, at := range places {
			all = append(all, at+i*s.stride)
		}
	}
	return all
}

// place returns where the index-th stored item belongs.
func place(index int, steps []step) (at int) {
	for _, s := range steps {
		at += index % s.length * s.stride
		index /= s.length
	}
	return at
}
