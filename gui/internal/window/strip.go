package window

import (
	"image"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/figure"
	"resolvent/gui/internal/look"
	"resolvent/gui/internal/state"
)

const (
	stripHeight, comparedHeight = 84, 150
	cardWidth, plotWidth        = 222, 240
)

// strip holds a card for every run, and the plot of the objective. In a comparison the plot has it all.
type strip struct {
	content *fyne.Container
	window  *window
	scroll  *container.Scroll
	row     *fyne.Container
	cards   map[*state.Run]*card
	plot    *canvas.Raster
	curves  []figure.Curve
}

type card struct {
	content fyne.CanvasObject
	outline *canvas.Rectangle
	score   *widget.Label
}

func (w *window) newStrip() *strip {
	s := &strip{window: w, row: container.NewHBox()}
	s.scroll, s.plot = container.NewHScroll(s.row), canvas.NewRaster(s.drawPlot)
	s.content = container.NewStack()
	s.arrange(false)
	return s
}

func (s *strip) arrange(comparing bool) {
	next := look.Row(nil, s.scroll, s.plot)
	s.plot.SetMinSize(fyne.NewSize(plotWidth, stripHeight))
	if comparing {
		next = container.NewStack(s.plot)
		s.plot.SetMinSize(fyne.NewSize(plotWidth, comparedHeight))
	}
	s.content.Layout, s.content.Objects = next.Layout, next.Objects
	s.content.Refresh()
}

func (s *strip) render(before, now state.Snapshot) {
	if comparing := now.Comparison != nil; comparing != (before.Comparison != nil) {
		s.arrange(comparing)
	}
	curves := []figure.Curve{{Trace: now.Trace(), Colour: figure.Colour(0)}}
	if now.Comparison != nil {
		curves = now.Comparison.Curves()
	}
	if !slices.EqualFunc(curves, s.curves, func(a, b figure.Curve) bool { return slices.Equal(a.Trace, b.Trace) }) {
		s.curves = curves
		s.plot.Refresh()
	}

	if !slices.Equal(before.Runs, now.Runs) {
		s.setCards(now.Runs)
	}
	for run, c := range s.cards {
		look.SetText(c.score, now.Scores[run.Picture])
		look.SetVisible(c.outline, run == now.Current())
	}
	if c := s.cards[now.Current()]; c != nil && now.Current() != before.Current() {
		look.Reveal(s.scroll, c.content)
	}
}

// setCards gives each run a card, and keeps those that there are.
func (s *strip) setCards(runs []*state.Run) {
	cards := map[*state.Run]*card{}
	s.row.Objects = nil
	for _, run := range runs {
		if cards[run] = s.cards[run]; cards[run] == nil {
			cards[run] = s.newCard(run)
		}
		s.row.Objects = append(s.row.Objects, cards[run].content)
	}
	s.cards = cards
	s.row.Refresh()
	s.scroll.Refresh()
}

func (s *strip) newCard(run *state.Run) *card {
	c := &card{score: look.Caption("")}
	c.outline = &canvas.Rectangle{FillColor: color.Transparent, StrokeColor: theme.Color(theme.ColorNamePrimary), StrokeWidth: 1.5, CornerRadius: 6}
	thumbnail := &canvas.Image{Image: run.Thumbnail, ScaleMode: canvas.ImageScaleFastest, FillMode: canvas.ImageFillContain}
	thumbnail.SetMinSize(fyne.NewSquareSize(56))
	heading, settings := look.Caption(run.Title()+" · "+run.Time()), look.Hint(run.Caption)
	heading.Importance, heading.TextStyle.Bold, settings.Truncation = widget.MediumImportance, true, fyne.TextTruncateEllipsis
	text := look.FilledColumn(look.Padded(-look.Inset, 0, heading), look.Padded(-look.Inset, 0, settings), look.Padded(-look.Inset, 0, c.score))
	face := look.Row(container.NewCenter(thumbnail), look.Padded(0, -4, text), nil)
	restore := func() { s.window.state.Restore(s.window.now.Source, run.Choice()) }
	c.content = look.Padded(5, 1, look.Sized(cardWidth, 0, look.Card(look.Padded(6, 8, face), restore), c.outline))
	return c
}

func (s *strip) drawPlot(width, height int) image.Image {
	dst := image.NewRGBA(image.Rect(0, 0, width, height))
	figure.Plot(dst, s.curves, 10.5*float64(width)/float64(max(s.plot.Size().Width, 1)), theme.Color(theme.ColorNameDisabled))
	return dst
}
