package deblur

import "resolvent/recon/internal/vec"

// mildReach is how far, in pixels, confine looks for the darkest and the brightest value.
const mildReach = 2

// confine keeps a part of one row of a result between the darkest and the brightest input near each pixel, so that it cannot ring.
// That suits a mild blur, which leaves those values nearly as they were, and whose estimate is the least sure.
func (s *shot) confine(line, input []float32, row, first int) {
	from, to := max(first-mildReach, 0), min(first+len(line)+mildReach, s.Cols)
	room := make([]float32, 3*(to-from))
	for _, sign := range []float32{1, -1} { // the darkest is the negative's brightest
		column, bound, spare := vec.Part(room, 0, to-from), vec.Part(room, 1, to-from), vec.Part(room, 2, to-from)
		raise := func(dst []float32, factor float32, x []float32) { // dst = max(dst, factor·x)
			gap := spare[:len(dst)]
			vec.Combine(gap, factor, x, -1, dst)
			vec.AtLeast(gap, gap, 0)
			vec.Add(dst, 1, gap)
		}
		vec.Scale(column, sign, input[row*s.Cols+from:])
		for y := max(row-mildReach, 0); y <= min(row+mildReach, s.Rows-1); y++ {
			raise(column, sign, input[y*s.Cols+from:])
		}
		copy(bound, column)
		for shift := 1; shift <= min(mildReach, len(bound)); shift++ {
			raise(bound[shift:], 1, column)
			raise(bound[:len(bound)-shift], 1, column[shift:])
		}
		for i, limit := range bound[first-from:][:len(line)] {
			if sign*line[i] > limit { // which is false beside a hole
				line[i] = sign * limit
			}
		}
	}
}
