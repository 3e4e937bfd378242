package deblur

import (
	"image"
	"slices"
)

// white is the value from which a channel counts as clipped. JPEG leaves a clipped area a little uneven.
const white = 0.985

// highlight is a pixel whose light was more than the file could hold.
type highlight struct {
	pixel    int32 // within a tile's area
	channels uint16
}

// clipped lists the highlights in the part seen of an area. There are none unless a value is exactly white.
func (s *shot) clipped(frame int, area, seen image.Rectangle) (found []highlight) {
	seen = seen.Intersect(s.bounds())
	channels, reached := make([]uint16, seen.Dx()), false
	for row := seen.Min.Y; row < seen.Max.Y; row++ {
		some := false
		for channel := range s.Channels {
			for col, value := range s.Plane(frame, channel)[row*s.Cols:][seen.Min.X:seen.Max.X] {
				if value >= s.ceiling {
					channels[col], some, reached = channels[col]|1<<channel, true, reached || value == 1
				}
			}
		}
		for col := 0; some && col < len(channels); col++ {
			if channels[col] != 0 {
				found = append(found, highlight{int32((row-area.Min.Y)*area.Dx() + seen.Min.X + col - area.Min.X), channels[col]})
				channels[col] = 0
			}
		}
	}
	if !reached {
		return nil
	}
	return found
}

// censor returns the solve.Problem's Censor for these highlights, or nil if there are none. A clipped channel says only
// that the light was at least as much, so it follows the solver upwards. To hold it there would ring.
func (s *shot) censor(data []float32, highlights []highlight) func(expected []float32) {
	if len(highlights) == 0 {
		return nil
	}
	n, seen := len(data)/s.Channels, slices.Clone(data)
	if s.Channels != 3 {
		return func(expected []float32) {
			for _, h := range highlights {
				for channel, at := 0, int(h.pixel); channel < s.Channels; channel, at = channel+1, at+n {
					if h.channels>>channel&1 != 0 {
						data[at] = max(seen[at], expected[at])
					}
				}
			}
		}
	}
	return func(expected []float32) {
		for _, h := range highlights {
			i, j, k := int(h.pixel), int(h.pixel)+n, int(h.pixel)+2*n
			a, b, c := seen[i], seen[j], seen[k]
			da, db, dc := expected[i]-a, expected[j]-b, expected[k]-c
			for channel := range 3 {
				if p := &primary[channel]; h.channels>>channel&1 != 0 {
					excess := max(0, p[0]*da+p[1]*db+p[2]*dc)
					a, b, c = a+opponent[0][channel]*excess, b+opponent[1][channel]*excess, c+opponent[2][channel]*excess
				}
			}
			data[i], data[j], data[k] = a, b, c
		}
	}
}
