package periodogram

// Share returns the part of white noise's power that remains if it is only where mask is 1.
func (p *Plan) Share(mask []float32) float64 {
	var seen, all float64
	for i, w := range p.window {
		seen, all = seen+float64(w*w*mask[i]), all+float64(w*w)
	}
	return seen / all
}
