package picture

import "slices"

// Levels are where the values of a picture lie.
type Levels struct {
	Low, Median, Peak float32 // Low is above only the darkest hundredth
}

// Levels returns those of all channels together, and then those of each.
func (p *Picture) Levels() []Levels {
	const samples = 50_000
	g := p.levels[0]
	stride := g.Frames*g.Rows*g.Cols/samples | 1
	levels, all := make([]Levels, 1+g.Channels), []float32{}
	for c := range g.Channels {
		var sample []float32
		for frame := range g.Frames {
			plane := g.Plane(frame, c)
			for _, value := range plane {
				if value > levels[1+c].Peak && value-value == 0 {
					levels[1+c].Peak = value
				}
			}
			for i := frame % stride; i < len(plane); i += stride {
				if plane[i]-plane[i] == 0 {
					sample = append(sample, plane[i])
				}
			}
		}
		all, levels[0].Peak = append(all, sample...), max(levels[0].Peak, levels[1+c].Peak)
		levels[1+c].rank(sample)
	}
	levels[0].rank(all)
	return levels
}

func (l *Levels) rank(sample []float32) {
	if slices.Sort(sample); len(sample) > 0 {
		l.Low, l.Median = sample[len(sample)/100], sample[len(sample)/2]
	}
	if l.Peak <= l.Low {
		l.Peak = l.Low + 1
	}
}

// Stretched returns l from just below the background up to its white, with the faint values lifted so that the median is a dark grey.
func (l Look) Stretched(levels Levels) Look {
	const grey, least, most = 0.12, 4, 300
	l.Black = levels.Low
	median := (levels.Median - l.Black) / (l.White - l.Black)
	l.Lift = min(max(grey*(1-median)/(max(median, 1e-9)*(1-grey)), least), most) - 1
	return l
}
