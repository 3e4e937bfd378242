package deblur

// usable is false for NaN, and for a value so large that it can only mark a missing one.
func usable(value float32) bool {
	const absurd = 1e12
	return value > -absurd && value < absurd
}

// fillHoles gives the pixels that fail the test a value to start from, and clears them in mask, which may be nil.
// It works inwards from each hole's rim, since a step there would be sharpened into a fringe.
func fillHoles(plane, mask []float32, width int, test func(float32) bool) {
	const waiting, queued, known = 0, 1, 2
	state, rows := make([]uint8, len(plane)), len(plane)/width
	around := func(i int, visit func(j int)) {
		row, col := i/width, i%width
		for y := max(row-1, 0); y < min(row+2, rows); y++ {
			for x := max(col-1, 0); x < min(col+2, width); x++ {
				visit(y*width + x)
			}
		}
	}
	for i, value := range plane {
		if test(value) {
			state[i] = known
		} else if plane[i] = 0; mask != nil {
			mask[i] = 0
		}
	}
	var rim, next []int
	for i := range plane {
		if state[i] == waiting {
			around(i, func(j int) {
				if state[j] == known && state[i] == waiting {
					state[i], rim = queued, append(rim, i)
				}
			})
		}
	}
	for ; len(rim) > 0; rim, next = next, rim[:0] {
		for _, i := range rim {
			var sum, count float32
			around(i, func(j int) {
				switch state[j] {
				case known:
					sum, count = sum+plane[j], count+1
				case waiting:
					state[j], next = queued, append(next, j)
				}
			})
			plane[i] = sum / count
		}
		for _, i := range rim {
			state[i] = known
		}
	}
}
