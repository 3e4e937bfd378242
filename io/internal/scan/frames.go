package scan

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"resolvent/recon/grid"
)

// frameKey is what the readouts of a frame share.
type frameKey struct {
	slice    int
	counters [counters]uint16
}

func (r *Readout) frame() frameKey { return frameKey{r.Slice, r.Counters} }

// frame is the readouts of one picture or volume.
type frame struct {
	image, calibration []*Readout
}

// frames returns the frames that have image lines. Their slices run fastest, in the order of their positions.
func (s *Scan) frames() ([]*frame, error) {
	byKey, position := map[frameKey]*frame{}, map[int][3]float32{}
	var frames []*frame
	for i := range s.signal {
		r := &s.signal[i]
		if byKey[r.frame()] == nil {
			byKey[r.frame()] = &frame{}
		}
		f := byKey[r.frame()]
		if !r.Image {
			f.calibration = append(f.calibration, r)
			continue
		}
		if f.image == nil {
			frames = append(frames, f)
			position[r.Slice] = r.Position
		}
		switch f.image = append(f.image, r); {
		case r.Reversed != f.image[0].Reversed:
			return nil, errors.New("its readouts run to and fro: it is an echo-planar scan, which is not supported")
		case r.Coils != frames[0].image[0].Coils:
			return nil, errors.New("its readouts differ in their number of coils")
		case r.kept() != f.image[0].kept():
			return nil, errors.New("the readouts of one image differ in length")
		}
	}
	if len(frames) == 0 {
		return nil, errors.New("it has no readouts of an image, only noise, calibration or none")
	}
	along := stackAxis(position)
	slices.SortFunc(frames, func(f, g *frame) int {
		a, b := f.image[0], g.image[0]
		return cmp.Or(slices.Compare(a.Counters[:], b.Counters[:]), cmp.Compare(position[a.Slice][along], position[b.Slice][along]), a.Slice-b.Slice)
	})
	return frames, nil
}

// describe returns the axes that the frames run through. If some combination of counters is missing, that is one without a meaning.
func describe(frames []*frame) (axes []grid.Axis) {
	all := 1.0
	add := func(meaning grid.Meaning, value func(*Readout) int) {
		seen := map[int]bool{}
		for _, f := range frames {
			seen[value(f.image[0])] = true
		}
		if all *= float64(len(seen)); len(seen) > 1 {
			axes = append(axes, grid.Axis{Meaning: meaning, Length: len(seen)})
		}
	}
	meanings := map[int]grid.Meaning{Repetition: grid.Time, Set: "set", Phase: grid.Time, Echo: grid.Echo}
	for i := range counters {
		add(cmp.Or(meanings[i], "counter"), func(r *Readout) int { return int(r.Counters[i]) })
	}
	if add(grid.Slice, func(r *Readout) int { return r.Slice }); all != float64(len(frames)) {
		return []grid.Axis{{Length: len(frames)}}
	}
	return axes
}

// stackAxis returns the scanner's axis along which the slices spread the most.
func stackAxis(positions map[int][3]float32) int {
	var spread [3]float32
	for axis := range spread {
		low, high := float32(math.Inf(1)), float32(math.Inf(-1))
		for _, p := range positions {
			low, high = min(low, p[axis]), max(high, p[axis])
		}
		spread[axis] = high - low
	}
	return max(slices.Index(spread[:], slices.Max(spread[:])), 0)
}

// sliceSpacing returns the distance between the first two slices, or else their thickness.
func (s *Scan) sliceSpacing(frames []*frame) float64 {
	var squares float64
	if len(frames) > 1 && frames[0].image[0].Slice != frames[1].image[0].Slice {
		for i, x := range frames[0].image[0].Position {
			squares += math.Pow(float64(x-frames[1].image[0].Position[i]), 2)
		}
	}
	if squares > 1e-6 && squares < 1e6 {
		return math.Sqrt(squares)
	}
	return s.Field.Thickness
}
