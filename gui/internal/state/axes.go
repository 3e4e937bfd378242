package state

import (
	"cmp"
	"fmt"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/picture"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// faintWhite is the peak below which a grey picture on a scale of 0 to 1 is taken for counts that use few of their file's bits.
const faintWhite = 1.0 / 16

// maxAspect bounds a voxel's proportions. Beyond it, a side is unknown or half typed, and the voxel is drawn as a cube.
const maxAspect = 1000.0

// setPicture takes the task's view of the input.
func (s *Source) setPicture(view *grid.Grid) {
	s.Picture = picture.New(view)
	s.Picture.Project(s.Depth())
	s.Levels = s.Picture.Levels()
	faint := view.Channels == 1 && s.Levels[0].Peak < faintWhite
	s.Measured = view != s.Input.Data || s.White(view) != 1 || s.Depth() > 0 || s.Channels() != nil || faint
	s.white = s.whiteOf(s.Picture)
}

// whiteOf returns the value that is shown as white in the input or a result.
func (s *Source) whiteOf(p *picture.Picture) float32 {
	if s.Measured {
		return p.Range().White
	}
	return 1
}

// planes returns the innermost axis of the frames.
func (s *Source) planes() (axis grid.Axis) {
	if axes := s.Input.Description.Frames; len(axes) > 0 {
		axis = axes[len(axes)-1]
	}
	return axis
}

// Depth returns the number of frames that make one volume, or 0 if they make none.
func (s *Source) Depth() int {
	if axis := s.planes(); axis.Meaning == grid.Space && axis.Length > 1 && s.Picture.Area.Frames%axis.Length == 0 {
		return axis.Length
	}
	return 0
}

// presetOptics has a volume begin with a microscope as its blur, since the automatic one would take each plane by itself.
func (s *Source) presetOptics() {
	if spec := form.New(s.Task, recon.Settings{}).Spec(); spec != nil && s.Depth() > 0 {
		kind := "widefield"
		if s.Input.Arrays["confocal"] != nil {
			kind = "confocal"
		}
		s.given = recon.Settings{Task: s.Task.Name, Values: map[string]string{spec.Name: kind}}
	}
}

// Middle returns the frame that is shown first: the middle one, or that of the first volume.
func (s *Source) Middle() int { return cmp.Or(s.Depth(), s.Picture.Area.Frames) / 2 }

// FrameName returns the word for one frame.
func (s *Source) FrameName() string {
	switch {
	case s.Complex():
		return "Slice"
	case s.Depth() > 0:
		return "Plane"
	}
	return "Frame"
}

// Channels returns the names of the picture's channels, unless it has only one or they are colours.
func (s *Source) Channels() (names []string) {
	axis, n := s.Input.Description.Channels, len(s.Levels)-1
	if n == 1 || n == 3 && axis.Meaning != grid.Channel {
		return nil
	}
	for c := range n {
		name := "Channel"
		if c < len(axis.Labels) {
			name = cmp.Or(axis.Labels[c], name)
		}
		names = append(names, fmt.Sprintf("%d: %.24s", c+1, name))
	}
	return names
}

// Viewport returns one that fits a frame, or a cut if that applies, with the pixels in their true shape.
// Each side of a voxel is that of the settings, else the file's.
func (s *Source) Viewport(cut picture.Cut, frame int, settings recon.Settings) picture.Viewport {
	v := picture.Viewport{Bounds: s.Picture.Area.Rectangle, Aspect: s.Aspect, Frame: frame}
	if !cut.Applies() {
		return v
	}
	v.Cut, v.Bounds, v.Frame = cut, cut.Of(s.Picture.Area).Rectangle, 0
	if d := s.Input.Description; cut.From != picture.Top {
		step, pixel := s.Form(settings).Voxel()
		step, pixel = cmp.Or(step, s.planes().Spacing), cmp.Or(pixel, []float64{picture.Front: d.Cols.Spacing, picture.Side: d.Rows.Spacing}[cut.From])
		v.Aspect = 1
		if ratio := step / pixel; ratio >= 1/maxAspect && ratio <= maxAspect {
			v.Aspect = ratio
		}
	}
	return v
}

func describeCut(c picture.Cut) string {
	if c.Maximum {
		return "Maximum projection from the " + []string{picture.Top: "top", picture.Front: "front", picture.Side: "side"}[c.From]
	}
	return fmt.Sprintf("Section through %s %d", []string{picture.Front: "row", picture.Side: "column"}[c.From], c.At+1)
}
