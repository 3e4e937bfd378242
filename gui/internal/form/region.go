package form

import (
	"fmt"
	"image"

	"resolvent/recon"
)

// Region returns the rectangle of a field of KindRegion, which is empty while it is left to the engine.
func (f *Field) Region() image.Rectangle {
	var x, y, width, height int
	if _, err := fmt.Sscanf(f.Value, "%d,%d,%d,%d", &x, &y, &width, &height); err != nil {
		return image.Rectangle{}
	}
	return image.Rect(x, y, x+width, y+height)
}

// SetRegion is the inverse of Region.
func (f *Field) SetRegion(r image.Rectangle) {
	f.Value = f.Default
	if !r.Empty() {
		f.Value = fmt.Sprintf("%d,%d,%d,%d", r.Min.X, r.Min.Y, r.Dx(), r.Dy())
	}
}

// Region returns the rectangle that the settings are judged in, which is empty if there is none.
func (f *Form) Region() image.Rectangle {
	for _, field := range f.Active() {
		if field.Kind == recon.KindRegion && f.WhyUnused(field) == "" {
			return field.Region()
		}
	}
	return image.Rectangle{}
}
