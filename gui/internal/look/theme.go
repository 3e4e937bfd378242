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
	theme.ColorNameBackground:          {0xf8, 0x22},
	theme.ColorNameOverlayBackground:   {0xfc, 0x2a},
	theme.ColorNameMenuBackground:      {0xff, 0x30},
	theme.ColorNameButton:              {0xe2, 0x3a},
	theme.ColorNameDisabledButton:      {0xee, 0x2a},
	theme.ColorNameInputBackground:     {0xe9, 0x36},
	theme.ColorNameInputBorder:         {0xb4, 0x60},
	theme.ColorNameSeparator:           {0xd8, 0x14},
	theme.ColorNameForeground:          {0x20, 0xea},
	theme.ColorNameForegroundOnPrimary: {0xff, 0xff},
	theme.ColorNameForegroundOnError:   {0xff, 0xff},
	theme.ColorNameDisabled:            {0x6c, 0x98}, // also that of help text
	theme.ColorNamePlaceHolder:         {0x6c, 0x98},
}

// colours holds the light and the dark one too.
var colours = map[fyne.ThemeColorName][2]color.NRGBA{
	theme.ColorNamePrimary:   {{0x1f, 0x7a, 0xd1, 0xff}, {0x1f, 0x7a, 0xd1, 0xff}},
	theme.ColorNameSelection: {{0x1f, 0x7a, 0xd1, 0x50}, {0x1f, 0x7a, 0xd1, 0x50}},
	theme.ColorNameFocus:     {{0x78, 0xb8, 0xf5, 0x68}, {0x78, 0xb8, 0xf5, 0x68}}, // paler, to show on a blue button too
	theme.ColorNameError:     {{0xc4, 0x2b, 0x22, 0xff}, {0xff, 0x86, 0x7c, 0xff}},
	theme.ColorNameSuccess:   {{0x1b, 0x73, 0x36, 0xff}, {0x6f, 0xcf, 0x8b, 0xff}},
	theme.ColorNameWarning:   {{0x94, 0x58, 0x00, 0xff}, {0xf2, 0xb8, 0x4b, 0xff}},
	theme.ColorNameShadow:    {{A: 0x48}, {A: 0x48}},
}

func (c custom) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch c.variant {
	case Light:
		variant = theme.VariantLight
	case Dark:
		variant = theme.VariantDark
	}
	dark := 1
	if variant == theme.VariantLight {
		dark = 0
	}
	if grey, ok := greys[name]; ok {
		y := 0x101 * uint16(grey[dark])
		if name == theme.ColorNameForeground {
			return color.RGBA64{R: y, G: y, B: y, A: nearlyOpaque}
		}
		return color.Gray16{Y: y}
	}
	if pair, ok := colours[name]; ok {
		return pair[dark]
	}
	return c.Theme.Color(name, variant)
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
