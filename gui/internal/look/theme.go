// Package look is the window's theme, and the few pieces of styling that its views share.
package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// Surround is what pictures are shown on. It is neutral and the same in both variants, so as not to tint them.
var Surround = color.Gray{Y: 0x38}

// OnSurround is the colour of text on Surround.
var OnSurround = color.Gray{Y: 0xc8}

// Theme returns Fyne's theme, a little denser and in the icon's colour. It follows the system's light or dark variant.
func Theme() fyne.Theme { return custom{theme.DefaultTheme()} }

type custom struct{ fyne.Theme }

func (c custom) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch name {
	case theme.ColorNamePrimary:
		return color.NRGBA{R: 0x1f, G: 0x7a, B: 0xd1, A: 0xff}
	case theme.ColorNameDisabled: // also that of help text, which Fyne's is too faint for
		if variant == theme.VariantLight {
			return color.Gray{Y: 0x70}
		}
		return color.Gray{Y: 0x94}
	}
	return c.Theme.Color(name, variant)
}

func (c custom) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return 13
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameLineSpacing:
		return 2
	case theme.SizeNameInlineIcon:
		return 18
	}
	return c.Theme.Size(name)
}
