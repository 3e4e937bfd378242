package stage

import (
	"image"
	"path/filepath"
	"strconv"
	"testing"

	"resolvent/gui/internal/picture"
	"resolvent/gui/internal/state"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// windows are the sizes of one of the two panes, in a window that fills each screen.
var windows = []struct {
	name string
	pane image.Point
}{{"1280x720", image.Pt(455, 480)}, {"1920x1080", image.Pt(775, 840)}}

// photograph mirrors the blurred sample out to 6000 × 4000.
func photograph(b *testing.B) (*grid.Grid, recon.Settings) {
	b.Helper()
	sample, err := recon.Simulate(nil, recon.Settings{Task: "blur"})
	if err != nil {
		b.Fatal(err)
	}
	small := sample.Input.Data
	g := grid.New(1, small.Channels, 4000, 6000)
	fold := func(i, n int) int { return min(i%(2*n), 2*n-1-i%(2*n)) }
	for i := range g.Re {
		c, y, x := i/g.Cols/g.Rows, i/g.Cols%g.Rows, i%g.Cols
		g.Re[i] = small.Re[(c*small.Rows+fold(y, small.Rows))*small.Cols+fold(x, small.Cols)]
	}
	return g, sample.Settings
}

// BenchmarkPreview24MP goes from a change of the strength to the finished preview at 100%, drawn.
// It includes the wait for a further change.
func BenchmarkPreview24MP(b *testing.B) {
	g, settings := photograph(b)
	path := filepath.Join(b.TempDir(), "photograph.npy")
	if _, err := imageio.Write(path, &imageio.File{Grid: g}); err != nil {
		b.Fatal(err)
	}
	st, edits := state.New(recon.Run), 0
	defer st.Close()
	await := func(condition func(state.Snapshot) bool) state.Snapshot {
		for ; ; <-st.Changed() {
			if now := st.Snapshot(); now.Problem != "" {
				b.Fatal(now.Problem)
			} else if condition(now) {
				return now
			}
		}
	}
	st.Open(path)
	opened := await(func(now state.Snapshot) bool { return now.Source != nil })
	st.Cancel()
	for _, w := range windows {
		b.Run(w.name, func(b *testing.B) {
			s, dst := New(), image.NewRGBA(image.Rectangle{Max: w.pane})
			s.Show(opened)
			s.Viewport.Screen = w.pane
			s.Viewport.ZoomTo(1, s.Viewport.Middle())
			st.SetVisibleArea(opened.Source, s.Viewport.Visible())
			preview := func() {
				edits++
				settings.Values["strength"] = strconv.FormatFloat(1+float64(edits)/1000, 'g', -1, 64)
				st.Edit(opened.Source, settings)
				s.Show(await(func(now state.Snapshot) bool { return now.Progress == nil }))
				s.Draw(dst, 1)
			}
			for preview(); b.Loop(); {
				preview()
			}
		})
	}
}

// BenchmarkPan24MP draws both panes after a step of a drag. Zooming costs the same, as nothing is kept between frames.
func BenchmarkPan24MP(b *testing.B) {
	g, _ := photograph(b)
	now := snapshot(picture.New(g), picture.New(g))
	for _, w := range windows {
		for _, zoom := range []float64{0.2, 0.6, 1, 4} {
			b.Run(w.name+"/"+strconv.Itoa(int(100*zoom))+"%", func(b *testing.B) {
				s, dst := New(), image.NewRGBA(image.Rectangle{Max: w.pane})
				s.Show(now)
				s.Viewport.Screen = w.pane
				s.Viewport.ZoomTo(zoom, s.Viewport.Middle())
				for i := 0; b.Loop(); i++ {
					s.Drag(0, picture.Point{}, picture.Point{X: float64(i/20%2*40 - 20)}, false)
					s.Draw(dst, 0)
					s.Draw(dst, 1)
				}
			})
		}
	}
}
