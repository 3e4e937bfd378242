package deblur

// colourFollows reports whether a colour picture has most of its detail in the brightness, as photographs do.
// In a composite of three dyes the colour differences have twice as much, and in a photograph seldom a third.
func (s *shot) colourFollows() bool {
	const samples, lag, mostShare = 4093, 8, 0.6
	var brightness, all float64
	rows, cols := s.Rows-lag, s.Cols-lag
	for i := 0; i < samples && min(rows, cols) > 0; i++ {
		place := int(int64(i) * int64(rows) * int64(cols) / samples)
		at := place/cols*s.Cols + place%cols
		var sum, squares float64
		for channel := range s.Channels {
			plane := s.Plane(i%s.Frames, channel)
			if from, to := plane[at], plane[at+lag*s.Cols+lag]; usable(from) && usable(to) {
				step := float64(to - from)
				sum, squares = sum+step, squares+step*step
			}
		}
		brightness, all = brightness+sum*sum/float64(s.Channels), all+squares
	}
	return all-brightness < mostShare*brightness
}
