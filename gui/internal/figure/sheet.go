package figure

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"strings"

	"resolvent/gui/internal/picture"
)

// Panel is one picture of a sheet. It shows the whole of its viewport's bounds.
type Panel struct {
	Title, Caption string
	Score          string // against the reference; without one the panel has no error map
	Curve          Curve  // its colour, if it has a trace, marks the title
	Viewport       picture.Viewport
	Stack          picture.Stack
	Look           picture.Look
}

// Sheet is panels of one size on white paper, with their error maps beneath them and one plot of their curves.
type Sheet struct {
	Panels []Panel
	Errors *picture.Look // of the error maps; nil for none
	Scale  bool          // the pictures get a colour bar too
	Note   string
}

const (
	maxAcross = 5
	// leastSide has room for a label. A smaller picture is enlarged by a whole factor.
	leastSide = 200
)

// sheetLayout is in pixels.
type sheetLayout struct {
	across, text int
	picture      image.Point
	label, row   int // heights; a row is labels, pictures and error maps
}

func (l sheetLayout) cell(i int) image.Rectangle {
	return image.Rectangle{Max: l.picture}.Add(image.Pt(l.text+i%l.across*(l.picture.X+l.text/2), l.text+l.label+i/l.across*l.row))
}

func (l sheetLayout) beneath(r image.Rectangle) image.Rectangle {
	return r.Add(image.Pt(0, l.picture.Y+l.text/2))
}

// Draw returns the sheet.
func (s Sheet) Draw() *image.RGBA {
	var curves []Curve
	for _, panel := range s.Panels {
		if len(panel.Curve.Trace) > 0 {
			curves = append(curves, panel.Curve)
		}
	}
	cells, first := len(s.Panels)+min(len(curves), 1), s.Panels[0].Viewport
	rows := (cells + maxAcross - 1) / maxAcross
	l := sheetLayout{across: (cells + rows - 1) / rows, picture: first.SizeAt(math.Ceil(leastSide / float64(first.SizeAt(1).X)))}
	l.text = max(13, l.picture.X/28)
	l.label = 2*l.text + s.captionLines(newPen(nil, 0.9*float64(l.text), color.Black), l.picture.X)*l.text*6/5
	l.row = l.label + l.picture.Y + l.text
	if s.Errors != nil {
		l.row += l.picture.Y + l.text/2
	}
	right := l.cell(l.across - 1).Max.X
	width := right + l.text
	if s.Scale || s.Errors != nil {
		width += 6 * l.text
	}
	grey := color.Gray{Y: 0x40}
	notes := wrap(newPen(nil, 0.9*float64(l.text), grey), s.Note+".", width-2*l.text)
	sheet := image.NewRGBA(image.Rect(0, 0, width, l.text+rows*l.row+(len(notes)+1)*l.text*6/5))
	draw.Draw(sheet, sheet.Rect, image.White, image.Point{}, draw.Src)

	for i, panel := range s.Panels {
		r := l.cell(i)
		panel.label(sheet, r.Min.Sub(image.Pt(0, l.label)), l)
		panel.paint(sheet, r, panel.Look)
		if s.Errors != nil && panel.Score != "" {
			panel.paint(sheet, l.beneath(r), *s.Errors)
		}
		bar := image.Rect(right+l.text/2, r.Min.Y, right+l.text*3/2, r.Max.Y)
		if i%l.across == 0 && s.Scale {
			ColourBar(sheet, bar, s.Panels[0].Look, 0.9*float64(l.text), grey)
		}
		if i%l.across == 0 && s.Errors != nil {
			ColourBar(sheet, l.beneath(bar), *s.Errors, 0.9*float64(l.text), grey)
		}
	}
	if curves != nil {
		Plot(sheet.SubImage(l.cell(len(s.Panels))).(*image.RGBA), curves, 0.9*float64(l.text), grey)
	}
	for line, words := range notes {
		newPen(sheet, 0.9*float64(l.text), grey).write(words, l.text, l.text+rows*l.row+line*l.text*6/5)
	}
	return sheet
}

func (s Sheet) captionLines(p *pen, width int) (most int) {
	for _, panel := range s.Panels {
		most = max(most, len(panel.lines(p, width)))
	}
	return most
}

func (panel Panel) lines(p *pen, width int) []string {
	return slices.Concat(wrap(p, panel.Score, width), wrap(p, panel.Caption, width))
}

func (panel Panel) label(sheet *image.RGBA, at image.Point, l sheetLayout) {
	x, y := at.X, at.Y+l.text
	if len(panel.Curve.Trace) > 0 {
		draw.Draw(sheet, image.Rect(x, y-l.text/3, x+l.text, y+l.text/3), image.NewUniform(panel.Curve.Colour), image.Point{}, draw.Src)
		x += l.text * 3 / 2
	}
	newPen(sheet, 1.15*float64(l.text), color.Black).write(panel.Title, x, y)
	small := newPen(sheet, 0.9*float64(l.text), color.Gray{Y: 0x30})
	for line, words := range panel.lines(small, l.picture.X) {
		small.write(words, at.X, y+(line+1)*l.text*6/5+l.text/5)
	}
}

func (panel Panel) paint(sheet *image.RGBA, r image.Rectangle, look picture.Look) {
	if len(panel.Stack) == 0 {
		return
	}
	pixels, v := image.NewRGBA(image.Rectangle{Max: r.Size()}), panel.Viewport
	v.Screen = r.Size()
	picture.Draw(pixels, v, panel.Stack, look)
	draw.Draw(sheet, r, pixels, image.Point{}, draw.Src)
}

// wrap breaks text into lines of at most a width.
func wrap(p *pen, text string, width int) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && p.width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
