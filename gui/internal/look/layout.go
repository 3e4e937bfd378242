package look

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// Inset is the room that a widget leaves around its text.
const Inset = 6

// TitleWidth lines the controls up.
const TitleWidth = 114

// Sized gives content a least size.
func Sized(width, height float32, content ...fyne.CanvasObject) *fyne.Container {
	strut := canvas.NewRectangle(color.Transparent)
	strut.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(append([]fyne.CanvasObject{strut}, content...)...)
}

// Padded leaves room around content. A negative amount takes away a widget's own.
func Padded(vertical, horizontal float32, content fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), content)
}

// Column stacks objects with a gap, which may be negative.
func Column(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(gap), objects...)
}

// Row gives middle the room that before and after leave. Unlike in a border, Tab goes from left to right. Any may be nil.
func Row(before, middle, after fyne.CanvasObject) *fyne.Container {
	return inOrder(layout.NewBorderLayout(nil, nil, before, after), before, middle, after)
}

// FilledColumn is like Row, from top to bottom and without gaps.
func FilledColumn(above, middle, below fyne.CanvasObject) *fyne.Container {
	return inOrder(filledColumn{middle}, above, middle, below)
}

func inOrder(l fyne.Layout, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(l, slices.DeleteFunc(objects, func(o fyne.CanvasObject) bool { return o == nil })...)
}

type filledColumn struct{ stretched fyne.CanvasObject }

func (filledColumn) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return layout.NewCustomPaddedVBoxLayout(0).MinSize(objects)
}

func (t filledColumn) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	spare, y := size.Height-t.MinSize(objects).Height, float32(0)
	for _, o := range objects {
		if !o.Visible() {
			continue
		}
		height := o.MinSize().Height
		if o == t.stretched {
			height += spare
		}
		o.Move(fyne.NewPos(0, y))
		o.Resize(fyne.NewSize(size.Width, height))
		y += height
	}
}

// Titled puts a title before a control, in line with the others.
func Titled(title string, control fyne.CanvasObject) *fyne.Container {
	return Row(Sized(TitleWidth, 0, widget.NewLabel(title)), control, nil)
}

// Holds reports whether object is within a tree of containers.
func Holds(tree fyne.CanvasObject, object any) bool {
	_, found := locate(tree, object)
	return found
}

func locate(tree fyne.CanvasObject, object any) (at fyne.Position, found bool) {
	if c, ok := tree.(*fyne.Container); ok {
		for _, child := range c.Objects {
			if at, found = locate(child, object); found {
				return at.Add(child.Position()), true
			}
		}
	}
	return fyne.Position{}, any(tree) == object
}

// Reveal scrolls to an object, if it is among what scroll holds.
func Reveal(scroll *container.Scroll, object any) {
	if near, found := locate(scroll.Content, object); found {
		far := near.Add(object.(fyne.CanvasObject).Size()).Subtract(scroll.Size())
		scroll.ScrollToOffset(fyne.NewPos(min(max(scroll.Offset.X, far.X), near.X), min(max(scroll.Offset.Y, far.Y), near.Y)))
	}
}
