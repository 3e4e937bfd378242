package kspace

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/scan"
	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
)

// readScan returns all slices of a scanner's readouts, or one, with a row for each line. A volume becomes slices along its readout.
func readScan(a *array.Array, r Request) (*raster.Picture, error) {
	if r.Axes != nil || r.Domain == Corner || r.Domain == Images {
		return nil, errors.New("a scanner's raw data say what they hold: leave out --axes and --domain")
	}
	s, err := a.Readouts()
	if err != nil {
		return nil, err
	}
	if s.OffGrid || r.Trajectory != nil {
		return readOffGridScan(s, r)
	}
	sorted, err := sortReadouts(s, r.Loops)
	if err != nil {
		return nil, err
	}
	frames, coils, partitions, _, samples := sorted.Size()
	p, depth := &raster.Picture{Depth: stored.Float}, 1
	stage := preparation{readout: array.Col, samples: samples, oversampling: s.Field.Oversampling, monitor: r.Monitor}
	p.Spacing, p.Axes.Frames = [3]float64{sorted.Spacing[1], sorted.Spacing[2], sorted.Spacing[0]}, sorted.Axes
	if frames > 1 {
		p.Note("Its %d frames run through %s, the last fastest.", frames, spell(sorted.Axes))
	}
	if partitions > 1 {
		stage.readout, depth = array.Readout, stage.kept()
		p.Spacing, p.Axes.Frames = sorted.Spacing, append(p.Axes.Frames, grid.Axis{Meaning: grid.Space, Length: depth})
	}
	first := 0
	if r.Slice != nil {
		if err := raster.CheckFrame(*r.Slice, frames*depth); err != nil {
			return nil, err
		}
		first, frames = *r.Slice/depth, 1
	}
	noise, err := s.Noise(coils)
	if err != nil {
		return nil, err
	}
	stage.whitening = noiseFactor(noise, p)
	if err := gather(p, sorted, stage, first, frames); err != nil {
		return nil, err
	}
	p.Notes = slices.Concat(s.Notes, p.Notes)
	if stage.explain(p); partitions == 1 {
		if err := checkCartesian(p.Grid); err != nil {
			return nil, err
		}
	}
	if coils > 1 && sorted.LacksCentre() {
		if err := gatherReferences(p, sorted, stage, first, frames); err != nil {
			return nil, err
		}
	}
	if r.Slice != nil {
		keepSlice(p, *r.Slice%depth)
	}
	return p, nil
}

func spell(axes []grid.Axis) string {
	if axes[0].Meaning == "" {
		return "some of the repetitions, sets, phases, echoes and slices"
	}
	var words []string
	for _, a := range axes {
		words = append(words, fmt.Sprintf("%s (%d)", a.Meaning, a.Length))
	}
	return strings.Join(words, ", ")
}

// gather reads frame by frame, so that only one is held with its oversampling.
func gather(p *raster.Picture, s *scan.Sorted, stage preparation, first, count int) (err error) {
	most := 0
	p.Grid, err = stack(count, func(i int) (*grid.Grid, error) {
		k, averages, err := s.Frame(first + i)
		if most = max(most, averages); err != nil {
			return nil, err
		}
		return k, stage.apply(k)
	})
	if most > 1 {
		p.Note("Lines that were measured up to %d times were averaged.", most)
	}
	return err
}

// gatherReferences adds a centre of k-space for each slice of p, prepared as that was.
func gatherReferences(p *raster.Picture, s *scan.Sorted, stage preparation, first, count int) error {
	const mostSamples = 48
	done := map[int]*grid.Grid{}
	all, err := stack(count, func(i int) (*grid.Grid, error) {
		slice := s.Slice(first + i)
		if done[slice] != nil {
			return done[slice], nil
		}
		k, width, err := s.Reference(slice)
		if err != nil {
			return nil, err
		}
		own := stage
		if own.samples = k.Cols; own.readout == array.Readout {
			own.samples = k.Frames
		}
		if width != 1 {
			own.oversampling = float64(own.samples) / float64(stage.kept())
		}
		if own.kept() != stage.kept() {
			return nil, errors.New("its reference scan covers less than the image along the readout")
		}
		if err := own.apply(k); err != nil {
			return nil, err
		}
		if keep := min(k.Cols, mostSamples); own.readout == array.Col {
			across(k).crop(k, keep)
			k.Cols = keep
		}
		done[slice] = k
		return k, nil
	})
	p.Arrays = map[string]*grid.Grid{"calibration": all}
	return err
}

// stack joins the frames of so many complex grids of one shape.
func stack(count int, part func(i int) (*grid.Grid, error)) (all *grid.Grid, err error) {
	for i := range count {
		g, err := part(i)
		if err != nil || count == 1 {
			return g, err
		}
		if i == 0 {
			if err := reading.CheckSize(count*g.Frames, g.Channels, g.Rows, g.Cols, 2); err != nil {
				return nil, err
			}
			all = grid.NewComplex(count*g.Frames, g.Channels, g.Rows, g.Cols)
		}
		copy(all.Re[i*len(g.Re):], g.Re)
		copy(all.Im[i*len(g.Im):], g.Im)
	}
	return all, nil
}

// keepSlice drops the other slices of a volume and of its calibration lines, and frees their memory.
func keepSlice(p *raster.Picture, slice int) {
	for _, g := range []*grid.Grid{p.Grid, p.Arrays["calibration"]} {
		if g != nil && g.Frames > 1 {
			*g = *g.Frame(slice)
			g.Re, g.Im = slices.Clone(g.Re), slices.Clone(g.Im)
		}
	}
}
