package deblur

import "image"

// white is the value from which a channel counts as clipped. JPEG leaves a clipped area a little uneven.
const white = 0.985

// highlight is a pixel whose light was more than the file could hold.
type highlight struct {
	pixel    int32 // within a tile's area
	channels uint16
}

// clipped lists the highlights in the part seen of an area.
func (s *shot) clipped(frame int, area, seen image.Rectangle) (found []highlight) {
	seen = seen.Intersect(s.bounds())
	channels := make([]uint16, seen.Dx())
	for row := seen.Min.Y; row < seen.Max.Y; row++ {
		some := false
		for channel := range s.Channels {
			for col, value := range s.Plane(frame, channel)[row*s.Cols:][seen.Min.X:seen.Max.X] {
				if value >= s.ceiling {
					channels[col], some = channels[col]|1<<channel, true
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
	return found
}
