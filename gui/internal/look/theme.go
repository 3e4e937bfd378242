// Package look is the window's theme, and the widgets and pieces of styling that its views share.
package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// The names of the variants. Any other follows the system.
const (
	Light = "light"
	Dark  = "dark"
)

// Theme returns Fyne's theme, a little denser, in greys that tint no picture and with the icon's blue.
func Theme(variant string) fyne.Theme { return custom{theme.DefaultTheme(), variant} }

type custom struct {
	fyne.Theme
	variant string
}

// nearlyOpaque makes the menus' shortcuts legible: for them Fyne keeps only the low byte of 0.95 times the text's alpha.
const nearlyOpaque = 0xff76

// greys holds the light and the dark one.
var greys = map[fyne.ThemeColorName][2]uint8{
	theme.ColorNameBackground:        {0xf8, 0x22},
	theme.ColorNameOverlayBackground: {0xfc, 0x2a},
	theme.ColorNameMenuBackground:    {0xff, 0x30},
	theme.ColorNameButton:            {0xe2, 0x3a},
	theme.ColorNameDisabledButton:    {0xee, 0x2a},
	theme.ColorNameInputBackground:   {0xe9, 0x36},
	theme.ColorNameInputBorder:       {0xb4, 0x60},
	theme.ColorNameSeparator:         {0xd8, 0x14},
	theme.ColorNameForeground:        {0x20, 0xea},
	theme.ColorNameDisabled:          {0x6c, 0x98}, // also that of help text
	theme.ColorNamePlaceHolder:       {0x6c, 0x98},
}

func (c custom) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch c.variant {
	case Light:
		variant = theme.VariantLight
	case Dark:
		variant = theme.VariantDark
	}
	if grey, ok := greys[name]; ok {
		y := 0x101 * uint16(grey[1])
		if variant == theme.VariantLight {
			y = 0x101 * uint16(grey[0])
		}
		if name == theme.ColorNameForeground {
			return color.RGBA64{R: y, G: y, B: y, A: nearlyOpaque}
		}
		return color.Gray16{Y: y}
	}
	blue := color.NRGBA{R: 0x1f, G: 0x7a, B: 0xd1, A: 0xff}
	switch name {
	case theme.ColorNamePrimary:
	case theme.ColorNameSelection:
		blue.A = 0x50
	case theme.ColorNameFocus: // paler, to show on a blue button too
		return color.NRGBA{R: 0x78, G: 0xb8, B: 0xf5, A: 0x68}
	case theme.ColorNameForegroundOnPrimary, theme.ColorNameForegroundOnError:
		return color.White
	case theme.ColorNameError:
		if variant == theme.VariantLight {
			return color.NRGBA{R: 0xc4, G: 0x2b, B: 0x22, A: 0xff}
		}
		return color.NRGBA{R: 0xff, G: 0x86, B: 0x7c, A: 0xff}
	case theme.ColorNameSuccess:
		if variant == theme.VariantLight {
			return color.NRGBA{R: 0x1b, G: 0x73, B: 0x36, A: 0xff}
		}
		return color.NRGBA{R: 0x6f, G: 0xcf, B: 0x8b, A: 0xff}
	case theme.ColorNameWarning:
		if variant == theme.VariantLight {
			return color.NRGBA{R: 0x94, G: 0x58, B: 0x00, A: 0xff}
		}
		return color.NRGBA{R: 0xf2, G: 0xb8, B: 0x4b, A: 0xff}
	case theme.ColorNameShadow:
		return color.NRGBA{A: 0x48}
	default:
		return c.Theme.Color(name, variant)
	}
	return blue
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText:           13,
	theme.SizeNameCaptionText:    11,
	theme.SizeNameSubHeadingText: 17,
	theme.SizeNameInnerPadding:   Inset,
	theme.SizeNameLineSpacing:    1,
	theme.SizeNameInlineIcon:     18,
	theme.SizeNameScrollBar:      8,
}

func (c custom) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return c.Theme.Size(name)
}
