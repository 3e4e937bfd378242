package controls

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/gui/internal/picture"
	"resolvent/recon"
	"resolvent/recon/grid"
)

const previewSide = 56

// preview is the pictures of a spec, such as the PSF: as it was given and, where that differs, as the run found it.
// They have one scale.
type preview struct {
	content *fyne.Container
	form    *form.Form
	name    string

	grids       [2]*grid.Grid
	tiles       [2]fyne.CanvasObject
	rasters     [2]*canvas.Raster
	busy, stale bool
}

const (
	given = iota
	found
)

func newPreview(f *form.Form, field *form.Field) *preview {
	v := &preview{form: f, name: field.Name}
	for i, title := range []string{given: "Given", found: "Found"} {
		v.rasters[i] = canvas.NewRaster(func(width, height int) image.Image { return v.draw(v.grids[i], image.Pt(width, height)) })
		v.rasters[i].SetMinSize(fyne.NewSquareSize(previewSide))
		caption := look.Caption(title)
		caption.Alignment = fyne.TextAlignCenter
		v.tiles[i] = look.Column(0, v.rasters[i], look.Padded(1-look.Inset, -look.Inset, caption))
	}
	v.content = look.Padded(look.Inset, look.Inset, container.NewHBox(v.tiles[:]...))
	v.show()
	return v
}

// update asks the engine for a new picture. Edits made meanwhile merge into one more request.
func (v *preview) update() {
	if v.stale = v.busy; v.busy {
		return
	}
	v.busy = true
	settings := v.form.Settings()
	go func() {
		g, _ := recon.Illustrate(settings, v.name) // settings that cannot run have no picture, and the window says why
		fyne.Do(func() {
			v.busy = false
			if !same(g, v.grids[given]) {
				v.grids = [2]*grid.Grid{given: g}
				v.show()
			}
			if v.stale {
				v.update()
			}
		})
	}()
}

func (v *preview) showResult(result *recon.Result) {
	v.grids[found] = result.Grids[v.name]
	if k := result.Grids["kernels"]; k != nil { // a blur that varies is shown as it is in the middle
		v.grids[found] = &grid.Grid{Frames: 1, Channels: 1, Rows: k.Rows, Cols: k.Cols, Re: k.Plane(k.Frames/2, k.Channels/2)}
	}
	v.show()
}

func (v *preview) show() {
	has := v.grids[given] != nil
	look.SetVisible(v.tiles[given], has)
	look.SetVisible(v.tiles[found], !has || v.grids[found] != nil && v.form.Refines() && !same(v.grids[found], v.grids[given]))
	v.content.Refresh()
}

func (v *preview) draw(g *grid.Grid, size image.Point) image.Image {
	if g == nil {
		g = grid.New(1, 1, 1, 1)
	}
	g = g.Frame(g.Frames / 2) // of a volume, the plane in focus
	side := 7
	for _, shown := range v.grids {
		if shown != nil {
			side = max(side, 2*visibleRadius(shown.Frame(shown.Frames/2))+3)
		}
	}
	p, dst := picture.NewAt(g, 0, image.Pt(side/2-g.Cols/2, side/2-g.Rows/2)), image.NewRGBA(image.Rectangle{Max: size})
	picture.Draw(dst, picture.Viewport{Bounds: image.Rect(0, 0, side, side), Screen: size}, picture.Stack{p}, picture.Look{Tone: p.Range()})
	return dst
}

// visibleRadius returns how far from its centre a picture has values that can be seen.
func visibleRadius(g *grid.Grid) (radius int) {
	visible := slices.Max(g.Re) / 200
	for i, value := range g.Re {
		if x, y := i%g.Cols-g.Cols/2, i/g.Cols%g.Rows-g.Rows/2; value > visible {
			radius = max(radius, x, -x, y, -y)
		}
	}
	return radius
}

func same(a, b *grid.Grid) bool {
	return a == b || a != nil && b != nil && a.Cols == b.Cols && slices.Equal(a.Re, b.Re)
}
