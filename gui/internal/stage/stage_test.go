package stage

import (
	"image"
	"math"
	"testing"

	"resolvent/gui/internal/picture"
	"resolvent/gui/internal/state"
	"resolvent/internal/document"
	"resolvent/recon"
	"resolvent/recon/grid"
)

func flat(rows, cols int, level float32) *picture.Picture {
	g := grid.New(1, 1, rows, cols)
	for i := range g.Re {
		g.Re[i] = level
	}
	return picture.New(g)
}

func snapshot(input, result *picture.Picture) state.Snapshot {
	source := &state.Source{Document: &document.Document{}, Picture: input, Levels: input.Levels(), Task: recon.Tasks()[0]}
	run := &state.Run{Source: source, Picture: result}
	return state.Snapshot{Source: source, Tone: picture.Tone{White: 1}, Runs: []*state.Run{run}, Panes: [2]string{state.Input, state.Result}}
}

// newStage shows an input of 0.2 and a result of 0.4, each 200 × 100, at 100%.
func newStage(mode Mode) (*Stage, state.Snapshot) {
	s, now := New(), snapshot(flat(100, 200, 0.2), flat(100, 200, 0.4))
	s.Show(now)
	s.Mode, s.Gain, s.Viewport.Screen = mode, 2, image.Pt(200, 100)
	return s, now
}

// ends returns the greys near the left and the right of a pane.
func ends(s *Stage, pane int) [2]uint8 {
	dst := image.NewRGBA(image.Rectangle{Max: s.Viewport.Screen})
	s.Draw(dst, pane)
	return [2]uint8{dst.RGBAAt(30, 10).G, dst.RGBAAt(170, 10).G}
}

func TestEachModeAndPeekingAtTheInput(t *testing.T) {
	for mode, want := range map[Mode]struct {
		greys   [2]uint8
		readout string
	}{
		Single:     {[2]uint8{102, 102}, "x 170  y 10   0.400"},
		SideBySide: {[2]uint8{51, 51}, "x 170  y 10   0.200"},
		Swipe:      {[2]uint8{51, 102}, "x 170  y 10   0.400"},
		Difference: {[2]uint8{230, 230}, "x 170  y 10   0.200"}, // 0.5 + 2 × 0.2
	} {
		s, _ := newStage(mode)
		if greys, readout := ends(s, 0), s.Readout(0, picture.Point{X: 170.5, Y: 10.5}); greys != want.greys || readout != want.readout {
			t.Errorf("%s shows %v and %q, want %v", mode, greys, readout, want)
		}
		if s.Peeking = true; ends(s, 0) != [2]uint8{51, 51} || ends(s, 1) != [2]uint8{51, 51} {
			t.Errorf("%s does not give way to the input", mode)
		}
	}
}

func TestADragMovesTheDividerOnlyFromNearIt(t *testing.T) {
	s, _ := newStage(Swipe)
	for _, from := range []float64{40, 104} {
		s.Drag(0, picture.Point{X: 20}, picture.Point{X: 20 - from}, false)
		s.Release()
		if moved := ends(s, 0)[0] == 102; moved != (from == 104) {
			t.Errorf("after a drag from %g the divider is at %g", from, s.Split)
		}
	}
}

func TestABoxIsInPixelsOfTheImageAndStaysWithinIt(t *testing.T) {
	s, _ := newStage(SideBySide)
	s.Viewport.ZoomTo(2, picture.Point{})
	s.Drag(0, picture.Point{X: 58, Y: 38}, picture.Point{X: -2, Y: -2}, true)
	s.Drag(0, picture.Point{X: -50, Y: 10}, picture.Point{X: -108, Y: -28}, true)
	if shape, drawn := s.Release(); !drawn || shape.Box() != image.Rect(0, 5, 30, 20) || s.Tool != Hand {
		t.Errorf("got %v and %v, with the tool %v", shape, drawn, s.Tool)
	}
}

func TestADragOnAScanSetsTheWindowAndTheLevelUntilThereIsSomethingToPan(t *testing.T) {
	s, now := newStage(Single)
	now.Source.Measured = true
	drag := func() {
		s.Drag(0, picture.Point{X: 20, Y: 50}, picture.Point{X: -levelsSpan * math.Ln2, Y: levelsSpan / 10}, false)
		s.Release()
	}
	if drag(); math.Abs(s.Window-0.5) > 1e-9 || math.Abs(s.Level-0.4) > 1e-9 || ends(s, 0)[1] < 127 || ends(s, 0)[1] > 128 {
		t.Errorf("a window of %g about %g shows 0.4 as %v", s.Window, s.Level, ends(s, 0))
	}
	s.Viewport.ZoomTo(2, picture.Point{})
	if drag(); s.Viewport.Visible().Min.X == 0 || math.Abs(s.Window-0.5) > 1e-9 {
		t.Errorf("zoomed in, the drag went to %v with a window of %g", s.Viewport.Visible(), s.Window)
	}
}

func TestErrorsAreOnOneScaleWhateverTheWindow(t *testing.T) {
	s, now := newStage(SideBySide)
	now.Reference = flat(100, 200, 0.45)
	s.Show(now)
	s.Errors, s.Window = true, 0.1
	scale := picture.Look{Tone: picture.Tone{White: 0.5}, Heat: true}
	for pane, distance := range []float32{0.25, 0.05} {
		if got, want := int(ends(s, pane)[1]), int(scale.Colour(distance).G); max(got-want, want-got) > 2 {
			t.Errorf("an error of %g has the green %d, want %d", distance, got, want)
		}
	}
}

func TestAClickInTheNavigatorLooksThere(t *testing.T) {
	s, _ := newStage(Single)
	at := picture.Point{X: 200 - margin - navigatorSide/4, Y: 100 - margin - navigatorSide/4} // three quarters across, half down
	if s.Tap(0, at) {
		t.Error("there is a navigator, though all is visible")
	}
	s.Viewport.ZoomTo(10, picture.Point{})
	if !s.Tap(0, at) || s.Viewport.Visible().Rectangle != image.Rect(140, 45, 160, 55) {
		t.Errorf("%v is visible", s.Viewport.Visible())
	}
}

func TestAStrokeOfTheBrushPaintsACopyOfTheMask(t *testing.T) {
	s, _ := newStage(SideBySide)
	stroke := func(ink float32, at, by picture.Point) *grid.Grid {
		s.Tool, s.Ink = Brush, ink
		s.Drag(0, at, by, false)
		if _, drawn := s.Release(); !drawn || s.Tool != Brush {
			t.Fatal("the stroke was not handed over, or the brush was put down")
		}
		return s.Mask()
	}
	first := stroke(Sharpen, picture.Point{X: 170, Y: 10}, picture.Point{X: 140})
	second := stroke(Leave, picture.Point{X: 30, Y: 10}, picture.Point{})
	at := func(g *grid.Grid, x, y int) float32 { return g.Re[y*g.Cols+x] }
	if at(first, 30, 10) != Sharpen || at(second, 30, 10) != Leave || at(second, 100, 10+brushRadius-1) != Sharpen || at(second, 100, 10+brushRadius+1) != Automatic {
		t.Error("the masks do not hold their strokes")
	}
	dst := image.NewRGBA(image.Rectangle{Max: s.Viewport.Screen})
	if s.Draw(dst, 0); dst.RGBAAt(30, 10).R <= dst.RGBAAt(30, 10).B || dst.RGBAAt(170, 10).R >= dst.RGBAAt(170, 10).B || dst.RGBAAt(100, 80).R != 51 {
		t.Error("want orange, blue and no tint")
	}
}

func TestKernelsAreDrawnOverTheInputWhereTheyApply(t *testing.T) {
	s, now := newStage(SideBySide)
	kernels := grid.New(1, 2, 3, 3)
	kernels.Re[3], kernels.Re[9+5] = 1, 1 // the left one points left, and the right one right
	now.Runs[0].Result = &recon.Result{Grids: map[string]*grid.Grid{"kernels": kernels}}
	s.Show(now)
	for pane, lit := range []bool{true, false} {
		dst := image.NewRGBA(image.Rectangle{Max: s.Viewport.Screen})
		s.Draw(dst, pane)
		for x, bright := range map[int]bool{34: lit, 66: false, 134: false, 166: lit} {
			if dst.RGBAAt(x, 50).G > 200 != bright {
				t.Errorf("pane %d has %v at %d", pane, dst.RGBAAt(x, 50), x)
			}
		}
	}
}

func TestASideViewGoesThroughWhatWasSeenAndComesBack(t *testing.T) {
	volume := grid.New(2*8, 1, 100, 200)
	volume.Plane(8+6, 0)[25*200+150] = 1
	now := snapshot(picture.New(volume), picture.New(volume))
	now.Source.Input.Description = grid.Description{
		Frames: []grid.Axis{{Meaning: grid.Time, Length: 2}, {Meaning: grid.Space, Length: 8, Spacing: 3}}, Rows: grid.Axis{Spacing: 1}, Cols: grid.Axis{Spacing: 1},
	}
	s := New()
	if s.Show(now); s.Viewport.Frame != 4 {
		t.Errorf("it begins with frame %d, and not in the middle of the first volume", s.Viewport.Frame)
	}
	s.Viewport.Screen = image.Pt(200, 100)
	s.Viewport.ZoomTo(4, picture.Point{})
	s.Viewport.Centre(picture.Point{X: 150.5, Y: 25.5})
	s.ShowVolume(1)
	s.MoveTo(3)
	top := s.Needed()
	for from, want := range map[picture.Direction]string{picture.Front: "x 150  z 6   1.00", picture.Side: "y 25  z 6   1.00"} {
		s.CutFrom(from, false)
		point := s.Viewport.OnScreen(picture.Point{X: []float64{picture.Front: 150.5, picture.Side: 25.5}[from], Y: 6.5})
		if got := s.Readout(0, point); got != want || s.Viewport.Aspect != 3 || s.Needed() != now.Source.Picture.Area {
			t.Errorf("got %q with the aspect %g, want %q", got, s.Viewport.Aspect, want)
		}
	}
	if s.CutFrom(picture.Top, true); s.Readout(0, s.Viewport.Middle()) != "x 150  y 25   1.00" {
		t.Errorf("the maximum has %q", s.Readout(0, s.Viewport.Middle()))
	}
	if s.CutFrom(picture.Top, false); s.Needed() != top || top.Frame != 8+3 {
		t.Errorf("%v is seen, and it was %v", s.Needed(), top)
	}
}

func TestTheZoomOutlastsAComparisonAndAPictureOfTheSameSize(t *testing.T) {
	s, now := newStage(Swipe)
	s.Viewport.ZoomTo(4, picture.Point{})
	visible, compared := s.Viewport.Visible(), now
	compared.Comparison = &state.Comparison{Area: visible, Cells: make([]state.Cell, 2)}
	if s.Show(compared); s.Viewport.Bounds != visible.Rectangle || s.Arrangement() != SideBySide {
		t.Errorf("the comparison is seen through %+v", s.Viewport)
	}
	for _, next := range []state.Snapshot{now, snapshot(flat(100, 200, 0), flat(100, 200, 0))} {
		if !s.Show(next) || s.Show(next) || s.Viewport.Visible() != visible {
			t.Errorf("%v is visible, want %v and one new drawing", s.Viewport.Visible(), visible)
		}
	}
	if s.Show(snapshot(flat(50, 100, 0), flat(50, 100, 0))); s.Viewport.Zoom() != 2 {
		t.Errorf("a picture of another size has the zoom %g, want it to fit", s.Viewport.Zoom())
	}
}

func TestASideViewTakesEachSideOfAVoxelFromWhereItIsKnown(t *testing.T) {
	for _, c := range []struct {
		pixel, step float64 // of the file, in millimetres
		psf         string
		want        float64
	}{
		{100e-6, 0, "widefield:1.4,520,1.5,auto,300", 3},
		{0, 300e-6, "widefield:1.4,520,1.5,50,auto", 6},
		{100e-6, 300e-6, "widefield:1.4,520,1.5,auto,200", 2},
		{100e-6, 0, "widefield:1.4,520,1.5,auto,auto", 1},
	} {
		volume := picture.New(grid.New(8, 1, 10, 20))
		s, now := New(), snapshot(volume, volume)
		now.Source.Input.Description = grid.Description{Frames: []grid.Axis{{Meaning: grid.Space, Length: 8, Spacing: c.step}}, Cols: grid.Axis{Spacing: c.pixel}}
		s.Show(now)
		s.CutFrom(picture.Front, false)
		now.Settings.Values = map[string]string{"psf": c.psf}
		if changed := s.Show(now); math.Abs(s.Viewport.Aspect-c.want) > 1e-9 || !changed && c.want != 1 {
			t.Errorf("%+v: the aspect is %g, and drawn anew: %v", c, s.Viewport.Aspect, changed)
		}
	}
}
