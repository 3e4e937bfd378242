package controls

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/picture"
	"resolvent/recon"
	"resolvent/recon/grid"
)

const previewSide = 72

// preview is the picture of a spec, such as the PSF.
type preview struct {
	form  *form.Form
	name  string
	image *canvas.Image

	busy, stale bool
}

func (p *Panel) newPreview(field *form.Field) fyne.CanvasObject {
	v := &preview{form: p.form, name: field.Name, image: &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScalePixels}}
	v.image.SetMinSize(fyne.NewSquareSize(previewSide))
	p.previews = append(p.previews, v)
	p.onResult = append(p.onResult, func(result *recon.Result) {
		if used := result.Grids[field.Name]; used != nil {
			v.show(used)
		}
	})
	return container.NewCenter(container.NewStack(canvas.NewRectangle(image.Black), v.image))
}

// update asks the engine for a new picture. Edits made meanwhile merge into one more request.
func (v *preview) update() {
	if v.busy {
		v.stale = true
		return
	}
	v.busy, v.stale = true, false
	settings := v.form.Settings()
	go func() {
		g, _ := recon.Illustrate(settings, v.name) // settings that cannot run have no picture, and the window says why
		fyne.Do(func() {
			v.show(g)
			v.busy = false
			if v.stale {
				v.update()
			}
		})
	}()
}

func (v *preview) show(g *grid.Grid) {
	if g == nil {
		v.image.Hide()
		return
	}
	v.image.Image = picture.Thumbnail(g)
	v.image.Show()
	v.image.Refresh()
}
