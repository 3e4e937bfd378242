package figure

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"strings"

	"resolvent/gui/internal/picture"
)

// Panel is one picture of a sheet.
type Panel struct {
	Title, Caption string
	Curve          Curve // its colour, if it has a trace, marks the title
	Viewport       picture.Viewport
	Stack          picture.Stack
	Tone           picture.Tone
}

// Sheet returns the panels in a grid on white paper, with one plot of their curves.
// Each shows the whole of its viewport's bounds.
func Sheet(panels []Panel) *image.RGBA {
	var curves []Curve
	for _, panel := range panels {
		if len(panel.Curve.Trace) > 0 {
			curves = append(curves, panel.Curve)
		}
	}
	cells := len(panels) + min(len(curves), 1)
	across := max(min(cells, 3), int(math.Ceil(math.Sqrt(float64(cells)))))
	size := panelSize(panels[0].Viewport)
	text := max(14, size.X/36)
	step := size.Add(image.Pt(text, 6*text))
	sheet := image.NewRGBA(image.Rect(0, 0, across*step.X+text, (cells+across-1)/across*step.Y+text))
	draw.Draw(sheet, sheet.Rect, image.White, image.Point{}, draw.Src)
	cell := func(i int) image.Rectangle {
		return image.Rectangle{Max: size}.Add(image.Pt(text+i%across*step.X, text+i/across*step.Y))
	}

	title, caption := newPen(sheet, 1.15*float64(text), color.Black), newPen(sheet, 0.9*float64(text), color.Gray{Y: 0x50})
	for i, panel := range panels {
		r, v := cell(i), panel.Viewport
		if len(panel.Stack) > 0 {
			pixels := image.NewRGBA(image.Rectangle{Max: size})
			v.Screen = size
			v.Fit()
			picture.Draw(pixels, v, panel.Stack, panel.Tone)
			draw.Draw(sheet, r, pixels, image.Point{}, draw.Src)
		}
		x, y := r.Min.X, r.Max.Y+text
		if len(panel.Curve.Trace) > 0 {
			draw.Draw(sheet, image.Rect(x, y-text/3, x+text, y+text/3), image.NewUniform(panel.Curve.Colour), image.Point{}, draw.Src)
			x += text * 3 / 2
		}
		title.write(panel.Title, x, y, 0)
		for line, words := range wrap(caption, panel.Caption, size.X) {
			caption.write(words, r.Min.X, y+(line+1)*text*6/5+text/5, 0)
		}
	}
	if curves != nil {
		Plot(sheet.SubImage(cell(len(panels))).(*image.RGBA), curves, 0.9*float64(text), color.Gray{Y: 0x30})
	}
	return sheet
}

// panelSize enlarges a small picture by a whole factor, and shrinks only a very large one.
func panelSize(v picture.Viewport) image.Point {
	const least, most = 400, 1600
	width, height := float64(v.Bounds.Dx())*v.Shape().X, float64(v.Bounds.Dy())*v.Shape().Y
	zoom := min(math.Ceil(least/width), most/max(width, height))
	return image.Pt(max(int(zoom*width), least), max(int(zoom*height), least/2))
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
