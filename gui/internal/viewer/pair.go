package viewer

import (
	"fmt"
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/stage"
	"resolvent/gui/internal/state"
)

// pair is the two panes, each under a menu of what it can show.
type pair struct {
	content          fyne.CanvasObject
	viewer           *Viewer
	panes            [2]*pane
	menus            [2]*look.Button
	headings         [2]fyne.CanvasObject
	statuses, scores [2]*widget.Label
}

func (v *Viewer) newPair() *pair {
	p, headings, row := &pair{viewer: v}, container.NewGridWithRows(1), container.NewGridWithRows(1)
	for i := range p.panes {
		p.panes[i], p.scores[i] = v.newPane(i), look.Caption("")
		p.menus[i] = look.Dropdown("", func() []*fyne.MenuItem { return v.choices(i) })
		p.scores[i].Alignment = fyne.TextAlignTrailing
		p.statuses[i] = &widget.Label{SizeName: theme.SizeNameCaptionText, TextStyle: fyne.TextStyle{Bold: true}}
		p.headings[i] = look.Row(p.menus[i], look.Padded(2, 0, look.Row(p.statuses[i], p.scores[i], nil)), nil)
		headings.Add(p.headings[i])
		row.Add(p.panes[i])
	}
	p.content = look.FilledColumn(headings, row, nil)
	return p
}

// choices returns a menu of what a pane can show.
func (v *Viewer) choices(pane int) (items []*fyne.MenuItem) {
	now := v.now
	for _, view := range now.Views() {
		item := fyne.NewMenuItem(view.Title, func() { v.state.Show(now.Source, pane, view.Key) })
		if view.Caption != "" {
			item.Label = fmt.Sprintf("%s: %.60s", view.Title, view.Caption)
		}
		item.Checked = view.Key == v.stage.View(pane).Key
		items = append(items, item)
	}
	return items
}

func (p *pair) render() {
	s := p.viewer.stage
	for i := range p.panes {
		view := s.View(i)
		look.SetLabel(p.menus[i], view.Title)
		look.SetText(p.scores[i], view.Score)
		p.statuses[i].Importance = importance(view.Status)
		look.SetText(p.statuses[i], view.Status)
	}
	look.SetVisible(p.headings[0], s.Arrangement() != stage.Single)
	look.SetVisible(p.panes[1], s.Arrangement() == stage.SideBySide)
}

func importance(status string) widget.Importance {
	switch {
	case status == state.Final:
		return widget.SuccessImportance
	case strings.HasSuffix(status, state.Failed):
		return widget.DangerImportance
	}
	return widget.WarningImportance
}

// prompt says what to draw, over the top of the pictures.
type prompt struct {
	content fyne.CanvasObject
	text    *canvas.Text
}

func newPrompt() *prompt {
	p := &prompt{text: canvas.NewText("", color.White)}
	background := &canvas.Rectangle{FillColor: color.NRGBA{A: 0xc8}, CornerRadius: 14}
	p.content = look.Column(0, look.Sized(0, 42), container.NewCenter(container.NewStack(background, look.Padded(6, 14, p.text))))
	p.content.Hide()
	return p
}

func (p *prompt) set(text string) {
	p.text.Text = text
	p.content.Refresh()
}
