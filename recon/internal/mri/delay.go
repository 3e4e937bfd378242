package mri

import (
	"cmp"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/nufft"
	"resolvent/recon/internal/vec"
)

// delay is the symmetric matrix S by which late gradients move a spoke: by Sn, where n is its step from one sample to the next.
type delay struct{ down, across, mixed float64 }

func (d delay) shift(step nufft.Point) nufft.Point {
	return nufft.Point{Down: d.down*step.Down + d.mixed*step.Across, Across: d.mixed*step.Down + d.across*step.Across}
}

// apply moves the points of so many spokes.
func (d delay) apply(points []nufft.Point, readouts int) {
	for readout := 0; d != (delay{}) && readout < readouts; readout++ {
		shift := d.shift(lineOf(points, readout, readouts).step)
		for i := readout; i < len(points); i += readouts {
			points[i].Down += shift.Down
			points[i].Across += shift.Across
		}
	}
}

// line is the straight way from the first point of a readout to its last.
type line struct{ start, step nufft.Point }

func lineOf(points []nufft.Point, readout, readouts int) line {
	steps := len(points)/readouts - 1
	first, last := points[readout], points[steps*readouts+readout]
	return line{first, nufft.Point{Down: (last.Down - first.Down) / float64(steps), Across: (last.Across - first.Across) / float64(steps)}}
}

func (l line) at(sample float64) nufft.Point {
	return nufft.Point{Down: l.start.Down + sample*l.step.Down, Across: l.start.Across + sample*l.step.Across}
}

func cross(a, b nufft.Point) float64 { return a.Down*b.Across - a.Across*b.Down }

func between(a, b nufft.Point) nufft.Point {
	return nufft.Point{Down: b.Down - a.Down, Across: b.Across - a.Across}
}

const (
	// mostDelay is the largest that is looked for, in samples. Spokes are interpolated to twice that from their centre,
	// at so many places to a sample, from so many samples on each side.
	mostDelay, upsampling, sincReach = 4, 8, 24
	mostSpokes                       = 48
	// A delay is believed if it leaves at most that share of the mismatch, and moves a spoke by at least so many samples.
	explained, leastDelay = 0.5, 0.03
)

// spoke is a straight readout through the centre of k-space, with its signal there.
type spoke struct {
	line
	centre int         // the sample nearest to that
	signal [][]float32 // at each place, the real and the imaginary parts of all coils
}

// findDelay returns the delay at which spokes agree best where they cross, after Rosenzweig, Holme and Uecker, "Simple
// auto-calibrated gradient delay estimation from few spokes using radial intersections". It is zero for other trajectories.
func findDelay(k *grid.Grid, points []nufft.Point) delay {
	spokes := spokesOf(k, points)
	var pairs [][2]*spoke
	for i, a := range spokes {
		for _, part := range []int{2, 3} { // at about a right angle, and at about 60°
			if b := spokes[(i+len(spokes)/part)%len(spokes)]; math.Abs(cross(a.step, b.step)) > a.step.Radius()*b.step.Radius()/2 {
				pairs = append(pairs, [2]*spoke{a, b})
			}
		}
	}
	const leastPairs = 8
	if len(pairs) < leastPairs {
		return delay{}
	}
	none := mismatch(pairs, delay{})
	best, least := delay{}, none
	try := func(d delay) bool {
		m := mismatch(pairs, d)
		if m < least && max(math.Abs(d.down), math.Abs(d.across), math.Abs(d.mixed)) <= mostDelay {
			best, least = d, m
			return true
		}
		return false
	}
	const coarse, fine = 0.25, 0.002
	for both := -mostDelay + coarse; both < mostDelay; both += coarse {
		for apart := -1.0; apart <= 1; apart += coarse {
			try(delay{both + apart, both - apart, 0})
		}
	}
	for step := coarse; step > fine; {
		moved := false
		for _, by := range []float64{step, -step} {
			for _, way := range []delay{{1, 1, 0}, {1, -1, 0}, {0, 0, 1}} {
				moved = try(delay{best.down + by*way.down, best.across + by*way.across, best.mixed + by*way.mixed}) || moved
			}
		}
		if !moved {
			step /= 2
		}
	}
	if least > explained*none || max(math.Abs(best.down), math.Abs(best.across), math.Abs(best.mixed)) < leastDelay {
		return delay{}
	}
	return best
}

// spokesOf returns some of the readouts in the order of their angles, or nil unless all are spokes with a whole echo.
func spokesOf(k *grid.Grid, points []nufft.Point) []*spoke {
	const straight, margin = 0.05, 3 * mostDelay // in samples
	if k.Rows <= 2*margin {
		return nil
	}
	type numbered struct {
		spoke
		readout int
	}
	all := make([]numbered, k.Cols)
	for readout := range all {
		l := lineOf(points, readout, k.Cols)
		length := l.step.Radius()
		centre := math.Round(-(l.start.Down*l.step.Down + l.start.Across*l.step.Across) / (length * length))
		if !(centre >= margin && centre < float64(k.Rows-margin)) || l.at(centre).Radius() > 2*length {
			return nil
		}
		for sample := range k.Rows {
			if between(l.at(float64(sample)), points[sample*k.Cols+readout]).Radius() > straight*length {
				return nil
			}
		}
		all[readout] = numbered{spoke{line: l, centre: int(centre)}, readout}
	}
	slices.SortStableFunc(all, func(a, b numbered) int {
		return cmp.Compare(math.Atan(a.step.Down/a.step.Across), math.Atan(b.step.Down/b.step.Across))
	})
	spokes, kernels := make([]*spoke, min(len(all), mostSpokes)), sincKernels()
	vec.Parallel(len(spokes), vec.Func(func(_, i int) {
		chosen := &all[i*len(all)/len(spokes)]
		chosen.interpolate(k, chosen.readout, kernels)
		spokes[i] = &chosen.spoke
	}))
	return spokes
}

// sincKernels returns a windowed sinc for each place from one sample to the next.
func sincKernels() (kernels [upsampling][2*sincReach + 1]float32) {
	kernels[0][sincReach] = 1
	for phase := 1; phase < upsampling; phase++ {
		for j := range kernels[phase] {
			x := math.Pi * (float64(j-sincReach) - float64(phase)/upsampling)
			kernels[phase][j] = float32(math.Sin(x) / x * (1 + math.Cos(x/(sincReach+1))) / 2)
		}
	}
	return kernels
}

func (s *spoke) interpolate(k *grid.Grid, readout int, kernels [upsampling][2*sincReach + 1]float32) {
	const reach = 2*mostDelay + sincReach
	s.signal = slices.Collect(slices.Chunk(make([]float32, (4*mostDelay*upsampling+1)*2*k.Channels), 2*k.Channels))
	var near [2*reach + 1]float32
	for part := range 2 * k.Channels {
		plane := k.Plane(0, part/2)
		if part%2 == 1 {
			plane = k.ImagPlane(0, part/2)
		}
		for sample := max(s.centre-reach, 0); sample <= min(s.centre+reach, k.Rows-1); sample++ {
			near[sample-s.centre+reach] = plane[sample*k.Cols+readout]
		}
		for place, values := range s.signal {
			values[part] = float32(vec.Dot(kernels[place%upsampling][:], near[place/upsampling:]))
		}
	}
}

// around returns the signal on each side of a sample that need not be whole, and the share of the second.
func (s *spoke) around(sample float64) (before, after []float32, share float32) {
	place := min(max((sample-float64(s.centre)+2*mostDelay)*upsampling, 0), float64(len(s.signal))-1.001)
	return s.signal[int(place)], s.signal[int(place)+1], float32(place - math.Floor(place))
}

// mismatch returns the energy of the differences where the pairs cross, over that of the signal there.
func mismatch(pairs [][2]*spoke, d delay) float64 {
	var differences, all float64
	for _, pair := range pairs {
		a, b := pair[0], pair[1]
		gap := between(between(d.shift(b.step), a.start), between(d.shift(a.step), b.start))
		a0, a1, u := a.around(cross(gap, b.step) / cross(a.step, b.step))
		b0, b1, v := b.around(cross(gap, a.step) / cross(a.step, b.step))
		for i := range a0 {
			x, y := float64(a0[i]+u*(a1[i]-a0[i])), float64(b0[i]+v*(b1[i]-b0[i]))
			differences, all = differences+(x-y)*(x-y), all+x*x+y*y
		}
	}
	return differences / all
}
