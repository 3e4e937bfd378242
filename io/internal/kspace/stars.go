package kspace

import (
	"errors"
	"maps"
	"math"
	"slices"

	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

var errRotated = errors.New("its partitions have different readouts, so it cannot be cut into slices, and 3-D trajectories are not supported")

// readoutStack is k-space off the grid on its way to slices. Its frames run through those of the points again and again.
type readoutStack struct {
	p      *raster.Picture
	points *grid.Grid
}

// separate turns a stack of stars or spirals into slices. Its partitions are told by the trajectory's third coordinate,
// or are the fastest of the frames, to that depth; or else, if it may guess, they are an axis whose energy peaks in the middle.
func (s *readoutStack) separate(depth int, guess bool) error {
	found, err := s.sortPartitions()
	if err != nil {
		return err
	}
	k, frames := s.p.Grid, s.p.Axes.Frames
	depth, inner := max(depth, found), 1
	if depth == 1 && guess {
		for i, a := range slices.Backward(frames) {
			if (a.Meaning == "" || a.Meaning == grid.Slice) && peaksInMiddle(k, a.Length, inner) {
				depth, frames[i].Meaning = a.Length, grid.Space
				break
			}
			inner *= a.Length
		}
	}
	if depth == 1 {
		return nil
	}
	for frame := range k.Frames {
		if partition := frame / inner % depth; !samePlane(s.points, frame, frame-partition*inner) {
			return errRotated
		}
	}
	if s.points.Frames == depth && inner == 1 {
		s.points = s.points.Frame(0)
	}
	axis{depth, inner * k.Channels * k.Rows * k.Cols}.transform(k, true)
	s.p.Note("It is a stack of %d partitions, which were transformed into slices.", depth)
	return nil
}

// peaksInMiddle tells partitions from slices, given their number and how many frames lie between two of them.
func peaksInMiddle(k *grid.Grid, n, inner int) bool {
	const overMedian = 5
	energy := make(profile, n)
	for frame := range k.Frames {
		energy[frame/inner%n] += profiles(k.Frame(frame))[0].sum()
	}
	peak := slices.Index(energy, slices.Max(energy))
	if n < 4 || peak != n/2 && peak != (n-1)/2 {
		return false
	}
	// Slices through a small object peak too, but less sharply, and between empty ones.
	return energy[peak] > overMedian*slices.Sorted(slices.Values(energy))[(n-1)/2] && energy[peak] > energy.sum()/4
}

func samePlane(points *grid.Grid, a, b int) bool {
	n := 2 * points.Rows * points.Cols
	x, y := points.Frame(a % points.Frames).Re[:n], points.Frame(b % points.Frames).Re[:n]
	tolerance := 1e-4 * float64(slices.Max(x))
	return slices.EqualFunc(x, y, func(u, v float32) bool { return math.Abs(float64(u-v)) <= tolerance })
}

// sortPartitions makes a frame of the readouts with each third coordinate, and returns how many there are to a volume.
func (s *readoutStack) sortPartitions() (depth int, err error) {
	t := s.points
	for i := range t.Frames * t.Rows * t.Cols {
		if plane, at := t.Plane(i/(t.Rows*t.Cols), 2), i%(t.Rows*t.Cols); math.Abs(float64(plane[at]-plane[at%t.Cols])) > 1e-5 {
			return 0, errors.New("its readouts leave their plane: 3-D trajectories are not supported, except for stacks of stars or spirals")
		}
	}
	joined := 1 // frames of the trajectory to a volume
	if t.Plane(0, 2)[0] != t.Plane(t.Frames-1, 2)[0] {
		joined = t.Frames
	}
	byHeight := map[float32][]int{}
	for readout := range joined * t.Cols {
		height := t.Plane(readout/t.Cols, 2)[readout%t.Cols]
		byHeight[height] = append(byHeight[height], readout)
	}
	heights := slices.Sorted(maps.Keys(byHeight))
	if len(heights) == 1 {
		return 1, nil
	}
	var partitions [][]int
	for i, height := range heights {
		if i > 0 && math.Abs(float64((height-heights[i-1])/(heights[1]-heights[0]))-1) > 0.01 {
			return 0, errors.New("its partitions are not evenly spaced, so it cannot be cut into slices")
		}
		if partitions = append(partitions, byHeight[height]); len(partitions[i]) != len(partitions[0]) {
			return 0, errRotated
		}
	}
	s.p.Grid, s.points = regrouped(s.p.Grid, joined, partitions), regrouped(t, joined, partitions)
	if frames := s.p.Axes.Frames; joined > 1 && len(frames) > 0 {
		s.p.Axes.Frames = frames[:len(frames)-1]
	}
	s.p.Axes.Frames = append(s.p.Axes.Frames, grid.Axis{Meaning: grid.Space, Length: len(heights)})
	return len(heights), nil
}

// regrouped makes a frame of each list of readouts, which are counted through so many frames of g at a time.
func regrouped(g *grid.Grid, joined int, lists [][]int) *grid.Grid {
	out := grid.New(g.Frames/joined*len(lists), g.Channels, g.Rows, len(lists[0]))
	if g.Im != nil {
		out.Im = make([]float32, len(out.Re))
	}
	lines := g.Channels * g.Rows
	for frame := range out.Frames {
		for line := range lines {
			for col, readout := range lists[frame%len(lists)] {
				to, from := (frame*lines+line)*out.Cols+col, ((frame/len(lists)*joined+readout/g.Cols)*lines+line)*g.Cols+readout%g.Cols
				if out.Re[to] = g.Re[from]; g.Im != nil {
					out.Im[to] = g.Im[from]
				}
			}
		}
	}
	return out
}
