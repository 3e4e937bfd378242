package stage

import "resolvent/gui/internal/picture"

// frame returns the one that is seen from the top, or was last.
func (s *Stage) frame() *int {
	if s.Viewport.Cut.Applies() {
		return &s.top.Frame
	}
	return &s.Viewport.Frame
}

// depth is that of a volume. Other frames count as one.
func (s *Stage) depth() int {
	if depth := s.source.Depth(); depth > 0 {
		return depth
	}
	return s.source.Picture.Area.Frames
}

// Volume returns the index of the one that is shown.
func (s *Stage) Volume() int { return *s.frame() / s.depth() }

// ShowVolume goes to the same place in another.
func (s *Stage) ShowVolume(i int) {
	*s.frame() = i*s.depth() + *s.frame()%s.depth()
	if s.Viewport.Cut.Applies() {
		s.Viewport.Cut.First = i * s.depth()
	}
}

// Position returns the frame, the row or the column that is shown, and how many there are.
func (s *Stage) Position() (at, length int) {
	switch cut, whole := s.Viewport.Cut, s.source.Picture.Area; cut.From {
	case picture.Front:
		return cut.At, whole.Dy()
	case picture.Side:
		return cut.At, whole.Dx()
	}
	return *s.frame() % s.depth(), s.depth()
}

// MoveTo sets the Position.
func (s *Stage) MoveTo(at int) {
	if s.Viewport.Cut.From == picture.Top {
		*s.frame() = s.Volume()*s.depth() + at
	} else {
		s.Viewport.Cut.At = at
	}
}

// CutFrom looks at the volume from a direction. A new section goes through the middle of what was seen from the top.
func (s *Stage) CutFrom(from picture.Direction, maximum bool) {
	before := s.Viewport
	if !before.Cut.Applies() {
		s.top = before
	}
	middle := s.top.At(s.top.Middle()).Pixel()
	cut := picture.Cut{From: from, Maximum: maximum, At: before.Cut.At, First: s.Volume() * s.depth(), Depth: s.depth()}
	switch {
	case from != before.Cut.From && from != picture.Top:
		cut.At = []int{picture.Front: middle.Y, picture.Side: middle.X}[from]
		s.Viewport = s.source.Viewport(cut, 0, s.settings)
	case from != before.Cut.From:
		s.Viewport = s.top
	}
	s.Viewport.Cut, s.Viewport.Frame, s.Viewport.Screen = cut, 0, before.Screen
	if !cut.Applies() {
		s.Viewport.Cut, s.Viewport.Frame = picture.Cut{}, s.top.Frame
	}
}

// Needed returns what has to be reconstructed for the screen. A cut takes everything.
func (s *Stage) Needed() picture.Area {
	if s.Viewport.Cut.Applies() {
		return s.source.Picture.Area
	}
	return s.Viewport.Visible()
}
