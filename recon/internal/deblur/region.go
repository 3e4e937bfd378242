package deblur

import (
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/vec"
)

// sampleSide bounds the part of a picture from which its blur is estimated.
const sampleSide = 1536

// sample returns the brightness of an area of the judged frame.
func (s *shot) sample(area image.Rectangle) blind.Sample {
	plane, usable := s.brightness(s.judged, area, &vec.Arena{})
	for line, ceiling := 0, s.ceiling(); line < s.Channels*area.Dy() && s.white > 0; line++ {
		row := line % area.Dy()
		for col, value := range s.Plane(s.judged, line/area.Dy())[(area.Min.Y+row)*s.Cols:][area.Min.X:area.Max.X] {
			if value >= ceiling {
				usable[row*area.Dx()+col] = 0
			}
		}
	}
	as := func(values []float32) *grid.Grid {
		return &grid.Grid{Frames: 1, Channels: 1, Rows: area.Dy(), Cols: area.Dx(), Re: values}
	}
	return blind.Sample{Picture: as(plane), Usable: as(usable)}
}

// picture returns an area of the judged frame, for the estimates that look all over it.
func (s *shot) picture(within image.Rectangle) blind.Picture {
	return blind.Picture{Size: s.bounds().Size(), Within: within, Sample: s.sample}
}

// regions spreads up to four by four squares over an area, each large enough to show the blur.
func regions(within image.Rectangle, blur *grid.Grid) []image.Rectangle {
	return spreadRegions(within, blur, 4, 3)
}

// spreadRegions spreads up to most along each axis, of which about so many fit into the shorter side.
func spreadRegions(within image.Rectangle, blur *grid.Grid, most, fitting int) (all []image.Rectangle) {
	const least, largest = 128, 320
	side := max(min(max(min(within.Dx(), within.Dy())/fitting, least), largest), 5*max(blur.Rows, blur.Cols)/2)
	size := image.Pt(min(side, within.Dx()), min(side, within.Dy()))
	down, across := min(most, (within.Dy()+size.Y*2/3)/size.Y), min(most, (within.Dx()+size.X*2/3)/size.X)
	for i := range down * across {
		corner := image.Pt(spread(i%across, across, within.Dx()-size.X), spread(i/across, down, within.Dy()-size.Y))
		all = append(all, image.Rectangle{Max: size}.Add(within.Min).Add(corner))
	}
	return all
}

// richestFrame returns the first frame, unless a later one has over twice the edges in an area.
// A stack may well begin in the dark.
func (s *shot) richestFrame(area image.Rectangle) (richest int) {
	const most = 16
	if s.Frames == 1 {
		return 0
	}
	best, tried := 0.0, min(s.Frames, most)
	for i := range tried {
		frame := spread(i, tried, s.Frames-1)
		if edges := blind.Edges(s.Plane(frame, s.Channels/2), s.Cols, area, s.scale, s.ceiling()); edges > 2*best {
			richest, best = frame, edges
		}
	}
	return richest
}

// richest returns the part of within, at most side long and high, that has the most edges in its poorest direction.
func (s *shot) richest(within image.Rectangle, side int) image.Rectangle {
	return blind.Richest(s.Plane(s.judged, s.Channels/2), s.Cols, within, side, s.scale, s.ceiling())
}
