package viewer

import (
	"image/color"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/state"
)

const labelHeight = 36

// comparison is a labelled pane for each choice of a menu.
type comparison struct {
	content fyne.CanvasObject
	viewer  *Viewer
	heading *widget.Label
	table   *fyne.Container
	cells   []*cell
}

type cell struct {
	pane                 *pane
	time, score, refusal *widget.Label
}

func (v *Viewer) newComparison() *comparison {
	g := &comparison{viewer: v, heading: &widget.Label{Truncation: fyne.TextTruncateEllipsis}, table: container.New(tiling{})}
	back := look.NewFlatButton("Close", theme.CancelIcon(), func() { v.state.EndComparison(v.now.Source) })
	g.content = look.FilledColumn(look.Row(nil, g.heading, back), g.table, nil)
	g.content.Hide()
	return g
}

func (g *comparison) render(before *state.Comparison, now state.Snapshot) {
	c := now.Comparison
	if c == nil || before == nil || c.Menu.Name != before.Menu.Name || len(c.Cells) != len(before.Cells) {
		g.cells, g.table.Objects = nil, nil
	}
	if c != nil && g.cells == nil {
		g.heading.SetText("Every " + strings.ToLower(c.Menu.Title) + " on the visible region. Click one to use it.")
		for i := range c.Cells {
			g.table.Objects = append(g.table.Objects, g.newCell(c, i, now.Reference != nil))
		}
		g.table.Refresh()
	}
	for i, view := range now.Shown()[:len(g.cells)] {
		look.SetText(g.cells[i].time, c.Cells[i].Time)
		look.SetText(g.cells[i].score, strings.TrimPrefix(view.Score, "PSNR "))
		look.SetText(g.cells[i].refusal, c.Cells[i].Refusal)
	}
	look.SetVisible(g.content, c != nil)
}

func (g *comparison) newCell(c *state.Comparison, i int, scored bool) fyne.CanvasObject {
	v, title := g.viewer, look.Caption(c.Cells[i].Title)
	shown := &cell{pane: v.newPane(i), time: look.Hint(""), score: look.Caption(""), refusal: look.Hint("")}
	g.cells = append(g.cells, shown)
	title.Importance, title.TextStyle.Bold, shown.time.Wrapping = widget.MediumImportance, true, fyne.TextWrapOff
	shown.refusal.Alignment, shown.refusal.Truncation, shown.score.Hidden = fyne.TextAlignCenter, fyne.TextTruncateEllipsis, !scored

	swatch := &canvas.Rectangle{FillColor: color.Transparent, CornerRadius: 2}
	swatch.SetMinSize(fyne.NewSize(0, 3))
	var label fyne.CanvasObject = look.Padded(2-look.Inset, 0, look.Column(1-2*look.Inset, look.Row(nil, title, shown.time), shown.score))
	if i > 0 {
		swatch.FillColor = c.Curves()[i].Colour
		shown.pane.tapped = func() { v.state.Restore(v.now.Source, c.Cells[i].Choice) }
		label = look.Card(label, shown.pane.tapped)
	}
	label = look.Sized(0, labelHeight, label)
	refusal := container.NewThemeOverride(shown.refusal, look.Theme(look.Dark)) // it lies on the dark surround
	return look.FilledColumn(nil, container.NewStack(shown.pane, refusal), look.Column(0, swatch, label))
}

// tiling lays cells out in the rows and columns that leave the largest square for a picture.
type tiling struct{}

func (tiling) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSquareSize(200) }

func (tiling) Layout(cells []fyne.CanvasObject, size fyne.Size) {
	const gap = 4
	floor := func(x float32) float32 { return float32(math.Floor(float64(x))) }
	columns, best := 1, fyne.Size{}
	for n := 1; n <= len(cells); n++ {
		rows := (len(cells) + n - 1) / n
		each := fyne.NewSize(floor((size.Width+gap)/float32(n)-gap), floor(size.Height/float32(rows)))
		if n == 1 || min(each.Width, each.Height-labelHeight) > min(best.Width, best.Height-labelHeight) {
			columns, best = n, each
		}
	}
	for i, c := range cells {
		c.Move(fyne.NewPos(float32(i%columns)*(best.Width+gap), float32(i/columns)*best.Height))
		c.Resize(best)
	}
}
