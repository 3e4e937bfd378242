package scene

import (
	"math"

	"resolvent/recon/grid"
)

// Harbour is a colour picture with what makes deblurring hard: a smooth sky, edges in all directions, thin lines and texture.
func Harbour(rows, cols int) *grid.Grid {
	return render(3, rows, cols, func(x, y float64) colour {
		x *= 4.0 / 3
		if c, hit := boat((x-0.42)/0.36, (0.9-y)/0.36); hit {
			return c
		}
		if c, hit := boat((0.98-x)/0.17, (0.82-y)/0.17); hit {
			return c
		}
		if y < waterline {
			return land(x, y)
		}
		depth := y - waterline
		ripple := fractalNoise(30*x, 9/(depth+0.12), 3)
		mirrored := land(x+0.12*depth*ripple, waterline-depth*(1+0.5*ripple))
		return blend(mirrored, colour{0.08, 0.25, 0.36}, 0.45+1.2*depth+0.5*ripple)
	})
}

const (
	waterline = 0.7
	quay      = 0.665
)

var (
	chalk = colour{0.93, 0.91, 0.86}
	slate = colour{0.14, 0.15, 0.19}
	brick = colour{0.74, 0.2, 0.16}
)

func land(x, y float64) colour {
	if y > quay {
		course := math.Floor(y * 85)
		along := x*32 + course/2
		if fraction(y*85) < 0.18 || fraction(along) < 0.08 {
			return slate
		}
		return colour{0.56, 0.52, 0.46}.times(0.7 + 0.5*hash(int(along), int(course)))
	}
	if c, hit := lighthouse(x-1.13, quay-y); hit {
		return c
	}
	if c, hit := house(x, quay-y); hit {
		return c
	}
	if y > 0.47+0.12*fractalNoise(3*x, 9, 6)+0.08*x {
		return colour{0.24, 0.38, 0.2}.times(1 + 1.3*fractalNoise(50*x, 60*y, 3))
	}
	if ridge := 0.3 + 0.4*fractalNoise(2.2*x, 3, 6); y > ridge {
		rock := fractalNoise(14*x+9*y, 10*y, 5)
		if y+0.25*rock < 0.31 {
			return chalk.times(0.9 + 0.4*rock)
		}
		return colour{0.42, 0.47, 0.58}.times(1 + 0.8*rock)
	}
	sky := blend(colour{0.27, 0.48, 0.8}, colour{0.8, 0.86, 0.92}, 2.2*y)
	return blend(sky, chalk, 4*(fractalNoise(3*x, 11*y, 4)-0.06))
}

// house draws a row of gabled houses. Its height is counted from the quay.
func house(x, height float64) (c colour, hit bool) {
	const width = 0.105
	number, across := int(math.Floor(x/width)), fraction(x/width)
	eaves := 0.1 + 0.036*math.Floor(3*hash(number, 1))
	gable := eaves + 0.13*(0.5-math.Abs(across-0.5))
	if number > 8 || height > gable {
		return c, false
	}
	if height > gable-0.009 || across < 0.02 {
		return slate, true
	}
	u, v := math.Abs(fraction(3*across)-0.5), math.Abs(fraction(height/0.036)-0.55)
	if height < eaves && u < 0.3 && v < 0.32 {
		if u > 0.22 || v > 0.25 || u < 0.03 {
			return chalk, true
		}
		return blend(slate, colour{0.4, 0.5, 0.6}, hash(int(3*x/width), int(height/0.036))), true
	}
	walls := []colour{brick, {0.88, 0.68, 0.25}, {0.25, 0.45, 0.62}, {0.8, 0.76, 0.68}, {0.3, 0.52, 0.42}}
	return walls[(number+len(walls))%len(walls)].times(0.94 + 0.1*fraction(height*140)), true
}

func lighthouse(x, height float64) (c colour, hit bool) {
	half := 0.055 - 0.06*height
	shade := 0.82 - 0.25*x/half
	switch {
	case height < 0.38 && math.Abs(x) < half:
		if fraction((height+0.6*x)/0.11) < 0.5 {
			return brick.times(shade), true
		}
		return chalk.times(shade), true
	case height >= 0.38 && height < 0.41 && math.Abs(x) < 0.05 && (height < 0.388 || height > 0.406 || fraction(x*90) < 0.3):
		return slate, true
	case height >= 0.38 && height < 0.44 && math.Abs(x) < 0.024:
		return blend(colour{0.98, 0.88, 0.5}, slate, 9*(fraction(x*62)-0.75)), true
	}
	return slate, height >= 0.44 && math.Abs(x) < 0.8*(0.482-height)
}

// boat draws a sloop with the foot of its mast at the origin, and a height of 1.
func boat(x, height float64) (c colour, hit bool) {
	switch {
	case height < -0.09 || height > 1 || math.Abs(x) > 0.5:
		return c, false
	case height < 0:
		if math.Abs(height+0.03) < 0.008 {
			c = chalk
		} else {
			c = colour{0.42, 0.2, 0.1}
		}
		return c, math.Abs(x) < 0.48+1.3*height
	case math.Abs(x) < 0.008, math.Abs(math.Abs(x)-0.47*(1-height)) < 0.003:
		return slate, true
	case x < -0.02 && height > 0.07 && -x < 0.42*(0.95-height)*(1+0.3*height):
		return chalk.times(1 + 0.35*x - 0.25*max(0, 10*fraction(7*height+x)-9)), true
	}
	return colour{0.92, 0.5, 0.16}.times(0.85 + 0.4*x), x > 0.03+0.1*(0.8-height) && height > 0.05 && x < 0.44*(0.9-height)
}
