package kspace

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"resolvent/io/internal/array"
)

// MaxSide is the longest axis whose content is looked into or transformed.
const MaxSide = 8192

// openAxes lists the long axes whose meaning the format leaves open.
func openAxes(a *array.Array) (open []int) {
	for i, n := range a.Shape {
		if n > 1 && (a.Axes == nil || a.Axes[i] == array.Open) {
			open = append(open, i)
		}
	}
	return open
}

func surveyable(a *array.Array) bool {
	return len(a.Long()) >= 2 && len(a.Long()) <= 12 && slices.Max(a.Shape) <= MaxSide
}

// looksLikeKSpace helps to choose among the arrays of a file.
func looksLikeKSpace(a *array.Array) bool {
	if !a.Complex || !surveyable(a) {
		return false
	}
	s, err := takeSurvey(a)
	return err == nil && len(s.peaked(openAxes(a))) >= 2
}

// guessAxes goes by the content. It returns nil for an array that leaves nothing to guess, or is not k-space.
func guessAxes(a *array.Array) ([]array.Axis, error) {
	open := openAxes(a)
	if len(open) < 3 || !surveyable(a) || !a.Complex && !slices.Contains(a.Shape, 2) {
		return nil, nil
	}
	s, err := takeSurvey(a)
	if err != nil {
		return nil, err
	}
	axes := slices.Repeat([]array.Axis{array.Frame}, len(a.Shape))
	if i := slices.Index(a.Axes, array.Channel); i >= 0 && a.Shape[i] > 1 {
		axes[i] = array.Channel
	}
	space := s.peaked(open)
	if !a.Complex {
		if len(space) < 2 || !(s.negative > 0.25) {
			return nil, nil
		}
		part := slices.Index(a.Shape, 2)
		if last := open[len(open)-1]; a.Shape[last] == 2 {
			part = last
		}
		axes[part] = array.Part
	}
	if len(space) < 2 {
		space = slices.Clone(open)
		slices.SortStableFunc(space, func(i, j int) int { return cmp.Compare(a.Shape[j], a.Shape[i]) })
		if a.Shape[space[1]] == a.Shape[space[2]] {
			return nil, a.AskAxes()
		}
		space = space[:2]
	}
	space = space[:min(len(space), 3)]
	slices.Sort(space)
	plane := space
	if len(space) == 3 {
		read, err := s.readout(space)
		if err != nil {
			return nil, err
		}
		axes[read], plane = array.Read, slices.DeleteFunc(slices.Clone(space), func(i int) bool { return i == read })
	}
	axes[plane[0]], axes[plane[1]] = array.Row, array.Col
	if slices.Contains(axes, array.Channel) {
		return axes, nil
	}
	rest := slices.DeleteFunc(open, func(i int) bool { return axes[i] != array.Frame || a.Shape[i] > array.MaxCoils })
	return axes, s.findCoils(a, axes, rest, space)
}

// readout returns the axis of a volume to go along: of those that are fully sampled, the shortest.
func (s *survey) readout(space []int) (int, error) {
	full := slices.DeleteFunc(slices.Clone(space), func(i int) bool { return !s.fullySampled(i) })
	if len(full) == 0 {
		return 0, errors.New("this 3-D k-space is undersampled along all three axes, and one must be full to go slice by slice")
	}
	return slices.MinFunc(full, func(i, j int) int { return cmp.Compare(len(s.energy[i]), len(s.energy[j])) }), nil
}

// findCoils marks one of the candidates as coils. By custom that is the one next to the axes of space. But the strongest
// sample changes little from slice to slice and much from coil to coil, and where that is clear it decides.
func (s *survey) findCoils(a *array.Array, axes []array.Axis, candidates, space []int) error {
	if len(candidates) == 0 {
		return nil
	}
	distance := func(i int) int { return max(space[0]-i, i-space[len(space)-1]) }
	customary := slices.MinFunc(candidates, func(i, j int) int { return cmp.Compare(distance(i), distance(j)) })
	n := a.Shape[customary]
	usualCount := n <= 16 || n <= 64 && n%4 == 0 || slices.Contains([]int{18, 26, 30, 34}, n)
	if len(candidates) == 1 && usualCount {
		axes[customary] = array.Channel
		return nil
	}
	rough, err := s.roughness(a, space)
	if err != nil {
		return err
	}
	const smooth = 0.1
	roughest := slices.MaxFunc(candidates, func(i, j int) int { return cmp.Compare(rough[i], rough[j]) })
	switch {
	case rough[customary] < smooth && rough[roughest] > 3*smooth:
		axes[roughest] = array.Channel
	case rough[roughest] < smooth && !usualCount:
		asSlices := slices.Clone(axes)
		axes[customary] = array.Channel
		return a.AskAxes(asSlices, axes)
	default:
		axes[customary] = array.Channel
	}
	return nil
}

// roughness says for each axis how much the strongest sample differs from its neighbours along it: 0 if not at all,
// and about 1 if they have nothing in common.
func (s *survey) roughness(a *array.Array, space []int) ([]float64, error) {
	order, first, count := slices.Clone(space), 0, a.Len()
	for _, i := range space {
		count /= a.Shape[i]
		first += s.peak[i] * count
	}
	rough := make([]float64, len(a.Shape))
	if count > 1<<20 {
		return rough, nil
	}
	for i := range a.Shape {
		if !slices.Contains(space, i) {
			order = append(order, i)
		}
	}
	re, im, err := a.Gather(order, first, count)
	if im == nil {
		im = make([]float32, count)
	}
	at := func(i int) complex128 { return complex(float64(re[i]), float64(im[i])) }
	stride := count
	for _, axis := range order[len(space):] {
		stride /= a.Shape[axis]
		var change, size float64
		for i := range count {
			if i/stride%a.Shape[axis] > 0 {
				change += power(at(i) - at(i-stride))
				size += power(at(i)) + power(at(i-stride))
			}
		}
		rough[axis] = change / math.Max(size, math.SmallestNonzeroFloat64)
	}
	return rough, err
}
