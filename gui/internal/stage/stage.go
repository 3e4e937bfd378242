// Package stage is how the pictures are looked at: the zoom, the way of comparing, the tone and the pointer's tool.
// It draws the panes, and knows no widget. Positions are in device pixels of a pane.
package stage

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"resolvent/gui/internal/picture"
	"resolvent/gui/internal/state"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// Mode is a way to compare two views.
type Mode string

// The modes, by their labels.
const (
	Single     Mode = "Single" // the right one alone
	SideBySide Mode = "Side by side"
	Swipe      Mode = "Swipe"
	Difference Mode = "Difference"
)

// Modes is in the order in which they are offered.
var Modes = []Mode{Single, SideBySide, Swipe, Difference}

// Stage is for one goroutine.
type Stage struct {
	Viewport picture.Viewport // shared by all panes
	Mode     Mode
	Tool     Tool
	Peeking  bool            // every pane shows the input
	Errors   bool            // pictures give way to their distance from the reference, if there is one
	Split    float64         // where Swipe divides the pane, from 0 to 1
	Gain     float64         // magnifies the Difference and the errors
	Region   image.Rectangle // is outlined
	Density  float64         // device pixels to a point of the layout
	// Window and Level are the width and the middle of the grey scale, as fractions of the input's range.
	Window, Level float64
	Channel       int     // as in picture.Look
	Stretch       bool    // lifts faint values
	Kernels       bool    // a blur that varies is drawn over the input
	Ink           float32 // of the Brush

	source   *state.Source
	settings recon.Settings
	tone     picture.Tone
	truth    *picture.Picture
	finds    bool // a box says where to find the blur
	views    []state.View
	input    state.View
	compared picture.Area     // empty unless a comparison is shown
	resumed  picture.Viewport // from before the comparison
	top      picture.Viewport // from before the volume was cut
	kernels  *grid.Grid       // of the shown run
	mask     *grid.Grid       // of the settings, with the stroke under way
	gesture  *gesture
}

// New returns an empty stage.
func New() *Stage {
	return &Stage{Mode: SideBySide, Split: 0.5, Gain: 4, Density: 1, Window: 1, Level: 0.5, Kernels: true}
}

// Show follows the state, and reports whether the panes must be drawn again.
func (s *Stage) Show(now state.Snapshot) (changed bool) {
	if now.Source == nil {
		return false
	}
	var compared picture.Area
	if now.Comparison != nil {
		compared = now.Comparison.Area
	}
	if compared != s.compared && !s.compared.Empty() {
		s.Viewport = s.resumed
	}
	if whole := now.Source.Picture.Area; !now.Source.Like(s.source) || whole != s.source.Picture.Area {
		// The next picture of a series is looked at in the same place.
		if s.source == nil || whole != s.source.Picture.Area || now.Source.Aspect != s.source.Aspect || now.Source.Depth() != s.source.Depth() {
			screen := s.Viewport.Screen
			s.Viewport = now.Source.Viewport(picture.Cut{}, now.Source.Middle(), now.Settings)
			s.Viewport.Screen, s.Stretch = screen, false
		}
		s.Channel = min(len(now.Source.Channels()), 1)
		s.Window, s.Level, s.Tool, s.gesture = 1, 0.5, Hand, nil
	}
	if compared != s.compared && !compared.Empty() {
		s.resumed, s.Tool = s.Viewport, Hand
		s.Viewport = picture.Viewport{Bounds: compared.Rectangle, Aspect: now.Source.Aspect, Frame: compared.Frame, Orientation: s.Viewport.Orientation, Screen: s.Viewport.Screen}
	}
	views, f := now.Shown(), now.Source.Form(now.Settings)
	sameStack := func(a, b state.View) bool { return slices.Equal(a.Stack, b.Stack) }
	changed = s.followMarks(now, f) || f.Region() != s.Region || now.Tone != s.tone || now.Reference != s.truth || !slices.EqualFunc(views, s.views, sameStack)
	if cut := s.Viewport.Cut; cut.Applies() { // the settings may give the voxel another shape
		aspect := now.Source.Viewport(cut, 0, now.Settings).Aspect
		changed, s.Viewport.Aspect = changed || aspect != s.Viewport.Aspect, aspect
	}
	s.source, s.tone, s.views, s.compared, s.Region = now.Source, now.Tone, views, compared, f.Region()
	s.truth, s.finds, s.settings, s.input = now.Reference, f.Finds(), now.Settings, now.Input()
	return changed
}

// View returns what a pane shows.
func (s *Stage) View(pane int) state.View {
	if s.Peeking {
		return s.input
	}
	return s.views[pane]
}

// index returns that of the view in a pane.
func (s *Stage) index(pane int) int {
	if s.Arrangement() == Single {
		return 1
	}
	return pane
}

// Arrangement is Mode, or SideBySide where that would lay views over one another that do not match.
func (s *Stage) Arrangement() Mode {
	if len(s.views) != 2 || !s.compared.Empty() || s.Mode != Single && (!s.views[0].Own.Empty() || !s.views[1].Own.Empty()) {
		return SideBySide
	}
	return s.Mode
}

// Display returns how the input and the results are seen.
func (s *Stage) Display() state.Display {
	look := s.full()
	if s.Stretch {
		look = look.Stretched(s.source.Levels[s.Channel])
	}
	look.Tone = look.Windowed(s.Window, s.Level)
	return state.Display{Look: look, Full: s.full(), Orientation: s.Viewport.Orientation, Cut: s.Viewport.Cut, Gain: s.Gain}
}

// full returns the look of the whole range. A channel has its share of that.
func (s *Stage) full() picture.Look {
	look := picture.Look{Tone: s.tone, Channel: s.Channel}
	if s.Channel > 0 {
		look.White *= s.source.Levels[s.Channel].Peak / s.source.Levels[0].Peak
	}
	return look
}

// ShowsErrors reports whether Errors applies.
func (s *Stage) ShowsErrors() bool {
	return s.Errors && s.truth != nil && s.Arrangement() != Difference
}

// look returns that of a view. Differences and errors are on a scale that the window and the level leave alone.
func (s *Stage) look(index int) picture.Look {
	switch view, full := s.View(index), s.full(); {
	case s.Arrangement() == Difference && !s.Peeking:
		return full.Difference(s.views[0].Stack, s.Gain)
	case s.ShowsErrors() && view.Image:
		return full.Errors(s.truth, s.Gain)
	case view.Share > 0 && !s.Stretch:
		look := s.Display().Look
		look.Black, look.White = view.Share*look.Black, view.Share*look.White
		return look
	default:
		return view.Seen(s.Display().Look)
	}
}

// Readout returns the position and the values under a point of a pane, or "".
func (s *Stage) Readout(pane int, at picture.Point) string {
	if pane >= len(s.views) {
		return ""
	}
	if mode := s.Arrangement(); mode == Single || mode == Difference || mode == Swipe && at.X >= s.divider() {
		pane = 1
	}
	view := s.View(pane)
	v := view.Through(s.Viewport)
	pixel := v.At(at).Pixel()
	values := view.Stack.Cut(v.Cut).At(v.Frame, pixel)
	if values == nil || !pixel.In(v.Bounds) {
		return ""
	}
	less := s.look(pane).Minus.Cut(v.Cut).At(v.Frame, pixel)
	var text strings.Builder
	fmt.Fprintf(&text, [...]string{picture.Top: "x %d  y %d  ", picture.Front: "x %d  z %d  ", picture.Side: "y %d  z %d  "}[v.Cut.From], pixel.X, pixel.Y)
	for c, value := range values[:min(len(values), 4)] {
		if len(less) > 0 {
			value -= less[c%len(less)]
		}
		text.WriteString(strings.TrimSuffix(fmt.Sprintf(" %#.3g", value), "."))
	}
	return text.String()
}

func (s *Stage) divider() float64 { return s.Split * float64(s.Viewport.Screen.X) }
