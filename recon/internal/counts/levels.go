package counts

import (
	"image"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// Levels are quantiles of the means of a picture's small squares.
type Levels struct{ Darkest, Dark, Median, Bright, Brightest float64 }

const (
	levelSide              = 4
	darkShare, brightShare = 0.2, 0.99
	// skyDeviations is the number of standard deviations from the darkest square of an even sky up to Dark.
	skyDeviations = 3.5
)

// MeasureLevels looks at every value.
func MeasureLevels(g *grid.Grid) Levels {
	frames := make([][]float32, g.Frames)
	vec.Parallel(g.Frames, vec.Func(func(_, frame int) { frames[frame] = squareMeans(g.Frame(frame), image.Rect(0, 0, g.Cols, g.Rows)) }))
	return levelsOf(slices.Concat(frames...))
}

// squareMeans returns the means of the squares in an area of a plane that hold an observation.
func squareMeans(plane *grid.Grid, area image.Rectangle) (means []float32) {
	rows, cols := min(levelSide, area.Dy()), min(levelSide, area.Dx())
	for top := area.Min.Y; top+rows <= area.Max.Y; top += levelSide {
		for left := area.Min.X; left+cols <= area.Max.X; left += levelSide {
			var sum, count float32
			for y := top; y < top+rows; y++ {
				for _, value := range plane.Re[y*plane.Cols+left:][:cols] {
					if observed(value) {
						sum, count = sum+value, count+1
					}
				}
			}
			if count > 0 {
				means = append(means, sum/count)
			}
		}
	}
	return means
}

func levelsOf(means []float32) Levels {
	if len(means) == 0 {
		return Levels{}
	}
	at := func(share float64) float64 { return float64(vec.Quantile(means, share)) }
	return Levels{float64(slices.Min(means)), at(darkShare), at(0.5), at(brightShare), float64(slices.Max(means))}
}

// IsSky reports whether most of the picture is one even level, which noise of that deviation explains.
func (l Levels) IsSky(noise float64) bool {
	return l.Median-l.Darkest < 2*skyDeviations*noise/levelSide
}

// sky returns the value below which the scene has nothing. An even sky is that value, and no star then has a dark ring.
// Where the darkest parts are uneven they may be haze from brighter ones, and it lies lower.
func (l Levels) sky(d Detector) float64 {
	const extrapolation = 4 // times the unevenness
	return l.Darkest - extrapolation*max(l.Dark-l.Darkest-skyDeviations*d.Noise(l.Dark)/levelSide, 0)
}

// Floor returns the sky's level, but no less than the offset, unless more than that has been taken from the picture.
func (l Levels) Floor(d Detector) float64 {
	if l.Darkest+skyDeviations*d.Noise(l.Dark)/levelSide < d.Offset || l.Darkest < 0 && d.Offset == 0 {
		return l.sky(d)
	}
	return max(l.sky(d), d.Offset)
}

// Assumed returns the detector whose noise the solver is to assume of a picture with these levels. Its noise at Bright is at least so much.
func (l Levels) Assumed(d Detector, leastNoise float64) Detector {
	const (
		// No PSF is exact, so a picture's bright parts are trusted to no more than one part in mostSignal.
		mostSignal = 50
		// Steps shrink as the photons below the floor outnumber those above. The variance is therefore taken to double at least,
		// over the picture's range or over leastRange deviations.
		leastRange = 10
	)
	floor, factor := l.Floor(d), 1.0
	if noise := d.Noise(l.Bright); noise > 0 {
		factor = math.Pow(max(noise, leastNoise, (l.Bright-floor)/mostSignal)/noise, 2)
	}
	variance := factor * math.Pow(d.Noise(l.Dark), 2)
	gain := factor * d.Gain
	if variance > 0 {
		gain = max(gain, variance/max(l.Brightest-floor, leastRange*math.Sqrt(variance)))
	}
	return Detector{Gain: gain, Offset: l.Dark - variance/gain}
}

// skyCell is the least spacing at which the sky of a picture is measured.
const skyCell = 32

// localSky sets an array to the photons by which the sky lies above the floor in a tile of one plane, so that a sky that slopes
// has no dark rings either. It interpolates between points that each look a cell and a half around them.
func (r *run) localSky(sky []float32, t tile) {
	plane, corner := r.Frame(r.FrameOf(t.volume, 0)), t.corner(r.tile)
	cell, bounds := max(skyCell, r.PSF.Rows, r.PSF.Cols), image.Rect(0, 0, r.Cols, r.Rows)
	within := func(axis, i int) int { return min(max(corner[axis]+i, 0), r.size()[axis]-1) }
	top, left := within(1, 0)/cell, within(2, 0)/cell
	down, across := within(1, r.tile[1]-1)/cell+2-top, within(2, r.tile[2]-1)/cell+2-left
	points := make([]float32, down*across)
	for i := range points {
		at := image.Pt(left+i%across, top+i/across).Mul(cell)
		if means := squareMeans(plane, image.Rectangle{at, at}.Inset(-3*cell/2).Intersect(bounds)); len(means) > 0 {
			points[i] = float32(max(levelsOf(means).sky(r.Detector)-r.Floor, 0) / r.Gain)
		}
	}
	line := make([]float32, across)
	for y := range r.tile[1] {
		row, below := within(1, y)/cell-top, float32(within(1, y)%cell)/float32(cell)
		vec.Combine(line, 1-below, vec.Part(points, row, across), below, vec.Part(points, row+1, across))
		for x := range r.tile[2] {
			col, right := within(2, x)/cell-left, float32(within(2, x)%cell)/float32(cell)
			sky[y*r.tile[2]+x] = line[col] + right*(line[col+1]-line[col])
		}
	}
}
